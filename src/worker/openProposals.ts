// What a linker thread knows of the suggesters' answers, which may be for earlier versions of the texts.
import { deserializeValue, serializeValue, type Serialized } from '../io/serialized';
import type { Proposals } from '../link/outside/proposals';
import { moveMentions } from '../model/moveMentions';

/** So much changed text is aligned while the user types. More waits for the linking of the whole text. */
const MAX_QUICKLY_ALIGNED = 20_000;

export interface TextProposals extends Proposals {
  isChat: boolean;
  /** The version of the text that the mentions are in. */
  text: string;
}

export class OpenProposals {
  private readonly byPath = new Map<string, TextProposals[]>();

  set(path: string, proposals: Serialized<TextProposals[]> | undefined): void {
    if (proposals) {
      this.byPath.set(path, deserializeValue(proposals));
    } else {
      this.byPath.delete(path);
    }
  }

  /** Moves a text's proposals to its present version. `moved` is for the other thread, which then need not. */
  follow(path: string, text: string, { isQuick }: { isQuick: boolean }) {
    const known = this.byPath.get(path) ?? [];
    if (known.every((one) => one.text === text)) {
      return { proposals: known };
    }
    const limit = isQuick ? MAX_QUICKLY_ALIGNED : undefined;
    const proposals = known.map((one) => {
      return { ...one, text, mentions: moveMentions(one.mentions, one.text, text, limit) };
    });
    this.byPath.set(path, proposals);
    return { proposals, moved: isQuick ? undefined : serializeValue(proposals) };
  }
}
