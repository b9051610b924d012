import type { Mention } from '../model/mention';
import { messageOf } from '../util/problems';
import { quote } from '../text/span';
import { dropBlocked } from './blocks';
import { newDraft, sortDrafts, toMention, UNREAD } from './drafts';
import type { Prescan } from './prescan';
import { Memory } from './learning/memory';
import type { Model } from './learning/model';
import { regionsOf, type LinkedText } from './regions';
import { STEP_NAMES, type StepName } from './stepNames';
import { STEPS } from './steps/registry';
import { ngramSimilarity } from './strategies/similarity';
import type { Resources, Work } from './work';

export interface SuggestOptions {
  /** Links these mentions' spans, and finds no others. Their classes are kept. */
  given?: readonly Pick<Mention, 'spans' | 'className'>[];
  /** The document's leads, if they have been found ahead. */
  prescan?: Prescan;
  /** Hears of a step that failed. The others still run. Without this, the failure is thrown. */
  onFailure?: (message: string) => void;
}

/** Suggests mentions and their meanings, by running a document through the steps. */
export class Linker {
  readonly resources: Resources;

  constructor(resources: Omit<Resources, 'blocks' | 'similarity' | 'memory'> & Partial<Resources>) {
    const { blocks } = resources.knowledgeBase.compiled.curation;
    this.resources = { blocks, similarity: ngramSimilarity, memory: new Memory(), ...resources };
  }

  /** A linker like this one, with other resources. */
  with(changes: Partial<Resources>): Linker {
    return new Linker({ ...this.resources, ...changes });
  }

  /** A linker that has learnt this, and has a memory of its own. */
  withModel(model: Model): Linker {
    return this.with({ model, memory: new Memory(model.trainingExamples) });
  }

  /** The machine's mentions, in text order. Those that the document already has play no part. */
  suggest(document: LinkedText, options: SuggestOptions = {}): Mention[] {
    return this.run(document, options).drafts.map(toMention);
  }

  /** The same with all the embeddings that it needs. Only a run shows which those are. */
  async suggestWithEmbeddings(
    document: LinkedText,
    options: SuggestOptions = {},
  ): Promise<Mention[]> {
    const { onFailure } = options;
    for (;;) {
      const failures: string[] = [];
      const collect = onFailure && ((failure: string) => failures.push(failure));
      const mentions = this.suggest(document, { ...options, onFailure: collect });
      if (!(await this.resources.similarity.fetchMissing?.())) {
        failures.forEach((failure) => onFailure?.(failure));
        return mentions;
      }
    }
  }

  /** The work as it stands after the last step, or before the step `until`. */
  run(document: LinkedText, { given, prescan, onFailure }: SuggestOptions, until?: StepName): Work {
    const { text = '' } = document;
    const drafts = (given ?? []).map(({ spans, className }) =>
      newDraft(spans, quote(text, spans), { ...UNREAD, className }),
    );
    sortDrafts(drafts);
    const work: Work = {
      text,
      regions: regionsOf(document),
      drafts,
      hasGivenSpans: given !== undefined,
      labelSearch: this.resources.labelSearch,
      prescan,
      tokens: undefined,
      definitions: undefined,
    };
    for (const name of this.resources.settings.steps ?? STEP_NAMES) {
      if (name === until) {
        break;
      }
      if (name === 'merge') {
        // Blocked words must not crowd out a mention that overlaps them.
        dropBlocked(work, this.resources);
      }
      try {
        STEPS[name](work, this.resources);
      } catch (error) {
        if (!onFailure) {
          throw error;
        }
        onFailure(`the step "${name}" failed, and is left out: ${messageOf(error)}`);
      }
      sortDrafts(work.drafts);
    }
    // Not a step, as no list of steps may leave it out.
    dropBlocked(work, this.resources);
    return work;
  }
}
