import { keyOf } from '../../text/words';
import { allowsCase, isFoundInTexts } from '../sense';
import type { Entry, Lexicon } from './lexicon';

/** Words that a `linkOnly` override keeps from being suggested, whether they are a label or not. */
export interface Block {
  /** As the override has it. */
  text: string;
  /** That text, and the labels and variants that it is about. */
  spellings: string[];
  /** The concepts that the words are not suggested for. Without them, they are not suggested at all. */
  ids?: string[];
}

/** `concepts` are those that the override is limited to, if it is. */
export function blockOf(
  text: string,
  entries: readonly Entry[],
  concepts: readonly number[] | undefined,
  lexicon: Lexicon,
): Block {
  return {
    text,
    spellings: [...new Set([text, ...entries.map((entry) => entry.text)])],
    ids: concepts?.map((concept) => lexicon.concepts[concept].id),
  };
}

/** Without the spellings that a later override has made a label again, or that are another's. */
export function stillBlocked(block: Block, lexicon: Lexicon): Block {
  const isFound = (spelling: string) =>
    lexicon
      .withKey(keyOf(spelling))
      .some(
        (entry) =>
          isFoundInTexts(entry) &&
          allowsCase(entry, spelling) &&
          (block.ids?.includes(lexicon.concepts[entry.concept].id) ?? true),
      );
  return { ...block, spellings: block.spellings.filter((spelling) => !isFound(spelling)) };
}
