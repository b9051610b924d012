import type { Mention } from '../model/mention';
import { messageOf } from '../util/problems';
import { quote } from '../text/span';
import { dropBlocked } from './blocks';
import { newDraft, sortDrafts, toMention, UNINTERPRETED } from './drafts';
import type { Prescan } from './prescan';
import { Memory } from './learning/memory';
import type { Model } from './learning/model';
import { regionsOf, type LinkedText } from './regions';
import { STEP_NAMES, type StepName } from './stepNames';
import { assignConfidence } from './steps/confidence';
import { STEPS } from './steps/registry';
import { ngramSimilarity } from './strategies/similarity';
import type { Resources, Step, Work } from './work';
import { linkXml } from './xmlSources';

export interface SuggestOptions {
  /** Links only these spans instead of detecting mentions. Their classes are kept. */
  given?: readonly Pick<Mention, 'spans' | 'className'>[];
  /** The document's prescan, if another thread has computed it. */
  prescan?: Prescan;
  /**
   * Called when a step throws, after which the other steps still run. If absent, the error
   * propagates.
   */
  onFailure?: (message: string) => void;
}

/**
 * The entity linking pipeline: it runs a document through the steps to suggest mentions and links.
 */
export class Linker {
  readonly resources: Resources;

  constructor(resources: Omit<Resources, 'blocks' | 'similarity' | 'memory'> & Partial<Resources>) {
    const { blocks } = resources.knowledgeBase.compiled.curation;
    this.resources = { blocks, similarity: ngramSimilarity, memory: new Memory(), ...resources };
  }

  /** Returns a copy of this linker with some resources replaced. */
  with(changes: Partial<Resources>): Linker {
    return new Linker({ ...this.resources, ...changes });
  }

  /** Returns a copy that uses the model, with a fresh memory of the model's examples. */
  withModel(model: Model): Linker {
    return this.with({ model, memory: new Memory(model.trainingExamples) });
  }

  /** Returns suggested mentions in text order. The document's existing mentions are ignored. */
  suggest(document: LinkedText, options: SuggestOptions = {}): Mention[] {
    const link = (text: LinkedText, own: SuggestOptions) =>
      this.run(text, own).drafts.map(toMention);
    const { given, onFailure } = options;
    return (
      linkXml(document, given, (running, spans) => link(running, { given: spans, onFailure })) ??
      link(document, options)
    );
  }

  /**
   * Like `suggest`, but fetches the embeddings that the run lacked and repeats it until none are
   * missing.
   */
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

  /** Runs the steps and returns their state, stopping before the step `until` if given. */
  run(document: LinkedText, { given, prescan, onFailure }: SuggestOptions, until?: StepName): Work {
    const { text = '' } = document;
    const drafts = (given ?? []).map(({ spans, className }) =>
      newDraft(spans, quote(text, spans), { ...UNINTERPRETED, className }),
    );
    sortDrafts(drafts);
    const work: Work = {
      text,
      regions: regionsOf(document),
      drafts,
      hasGivenSpans: given !== undefined,
      labelSearch: this.resources.labelSearch,
      prescan,
      stepsDone: 0,
      tagged: undefined,
      tokens: undefined,
      definitions: undefined,
    };
    return this.advance(work, until, onFailure);
  }

  /** Goes on with a copy of a state that `run` or `resume` has returned. */
  resume(work: Work, until: StepName): Work {
    return this.advance({ ...work, drafts: work.drafts.map((draft) => ({ ...draft })) }, until);
  }

  private advance(work: Work, until?: StepName, onFailure?: SuggestOptions['onFailure']): Work {
    const attempt = (name: string, step: Step) => {
      try {
        step(work, this.resources);
      } catch (error) {
        if (!onFailure) {
          throw error;
        }
        onFailure(`the step "${name}" failed, and is left out: ${messageOf(error)}`);
      }
      sortDrafts(work.drafts);
    };
    const steps = this.resources.settings.steps ?? STEP_NAMES;
    // If `until` is not among the steps, the run stops where it would usually be.
    const last = until === undefined ? STEP_NAMES.length : STEP_NAMES.indexOf(until);
    for (const name of steps.slice(work.stepsDone)) {
      if (name === until || (until && !steps.includes(until) && STEP_NAMES.indexOf(name) > last)) {
        break;
      }
      if (name === 'merge') {
        // Blocks apply before merging, so that a blocked draft cannot displace one that overlaps
        // it.
        dropBlocked(work, this.resources);
        attempt('confidence', assignConfidence);
      }
      attempt(name, STEPS[name]);
      work.stepsDone++;
    }
    // Blocking is not a configurable step, so that it cannot be turned off.
    dropBlocked(work, this.resources);
    if (until === undefined && !steps.includes('merge')) {
      attempt('confidence', assignConfidence);
    }
    return work;
  }
}
