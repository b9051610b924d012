import type { AnnotatedFile } from '../../annotations/annotatedFile';
import { rangeOf } from '../../annotations/suggestions';
import type { EditRun } from '../../text/editRun';
import { mapSpan } from '../../text/edits';
import type { Span } from '../../text/span';
import { Debouncer, type Scheduler } from '../../util/scheduler';
import type { Suggester } from './suggester';

/** Long enough to let a fast typist finish a word. */
const TYPING_DELAY_MS = 150;
/** An edit that reaches further than this cannot be linked quickly, so the whole text is linked. */
const MAX_EDITED_LENGTH = 2000;
/** After a decision, so much on each side of the next term is linked again. It takes in a whole abstract. */
const DECISION_REACH = 2000;

interface UpdaterOptions {
  suggester: Suggester;
  scheduler: Scheduler;
  isVisible(): boolean;
}

/**
 * Keeps the suggestions of an open text up to date, in the same way for any length: the words around
 * an edit or a decision are linked at once, and the whole text when the user pauses.
 */
export class SuggestionUpdater {
  /**
   * How good the suggestions are. Commands wait while they are `unusable`. `stale` ones may lack the
   * effects of edits and decisions elsewhere in the text.
   */
  private state: 'unusable' | 'stale' | 'current' = 'unusable';
  /** What has been edited and not linked yet. */
  private edited?: Span;
  private running?: { controller: AbortController; done: Promise<void> };
  private readonly typing = new Debouncer(TYPING_DELAY_MS, () => void this.whenUsable());
  private isDisposed = false;

  constructor(
    private readonly file: AnnotatedFile,
    private readonly options: UpdaterOptions,
  ) {
    void this.whenUsable();
  }

  /** Links what has just been typed, and waits for suggestions that are missing. */
  async whenUsable(): Promise<void> {
    while (!this.isDisposed && (this.state === 'unusable' || this.edited)) {
      await (this.running?.done ?? this.link(this.state === 'unusable' ? undefined : this.edited));
    }
  }

  /** Call this after each edit. */
  edit(runs: EditRun[]): void {
    for (const run of runs) {
      const earlier = this.edited ? [run.edits.reduce(mapSpan, this.edited)] : [];
      this.edited = rangeOf([...earlier, ...run.written]);
    }
    const isLarge = this.edited && this.edited.end - this.edited.start > MAX_EDITED_LENGTH;
    this.state = isLarge || this.state === 'unusable' ? 'unusable' : 'stale';
    this.cancel();
    this.typing.request();
    this.options.scheduler.afterPause(this.linkIfStale);
  }

  /** Call this when the knowledge base or its curations have changed. */
  reset(): void {
    this.state = 'unusable';
    this.cancel();
    if (this.options.isVisible()) {
      void this.whenUsable();
    }
  }

  /** Call this when the suggester has learnt something. A hidden text is linked only when it is next used. */
  markStale(): void {
    if (this.state === 'unusable' || !this.options.isVisible()) {
      this.reset();
    } else {
      this.state = 'stale';
      this.cancel();
      this.options.scheduler.afterPause(this.linkIfStale);
    }
  }

  /** Applies what has been learnt to the text around an offset. */
  async relinkAround(offset: number): Promise<void> {
    await this.whenUsable();
    if (this.state === 'stale' && !this.isDisposed) {
      await this.link({
        start: Math.max(0, offset - DECISION_REACH),
        end: offset + DECISION_REACH,
      });
    }
  }

  private readonly linkIfStale = async (): Promise<void> => {
    await this.whenUsable();
    if (this.state === 'stale' && !this.isDisposed) {
      await this.link();
    }
  };

  /** Replaces the request that is under way. The old suggestions stay on show until the answer comes. */
  private link(near?: Span): Promise<void> {
    this.cancel();
    const controller = new AbortController();
    const done = this.options.scheduler.now(this.ask(near, controller.signal));
    this.running = { controller, done };
    return done;
  }

  private async ask(near: Span | undefined, signal: AbortSignal): Promise<void> {
    const { file, state } = this;
    const { suggester } = this.options;
    const { textPath: path, currentText: text, version } = file;
    try {
      const mentions = await suggester.suggest({ path, text, near }, signal);
      signal.throwIfAborted();
      this.finish(near);
      if (mentions) {
        // Only this answer comes unasked, while the user may be looking at the term in focus.
        const keepsFocus = state === 'stale' && !near;
        file.suggest({ version, mentions, near, nested: suggester.nested, keepsFocus });
      } else {
        file.clearSuggestions();
      }
    } catch (error) {
      if (!signal.aborted) {
        // Commands go on with the suggestions that there are.
        this.finish(undefined);
        throw error;
      }
    }
  }

  private finish(near: Span | undefined): void {
    this.running = this.edited = undefined;
    if (near) {
      this.options.scheduler.afterPause(this.linkIfStale);
    } else {
      this.state = 'current';
    }
  }

  private cancel(): void {
    this.running?.controller.abort();
    this.running = undefined;
  }

  dispose(): void {
    this.isDisposed = true;
    this.cancel();
    this.typing.cancel();
    this.file.clearSuggestions();
  }
}
