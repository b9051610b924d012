import * as vscode from 'vscode';
import type { Mention } from '../model/mention';
import type { MovingMention } from '../model/movingMention';
import { ShownMentions } from '../model/shownMentions';
import type { AnnotationFile } from '../project/annotationFile';
import { moveSuggestions, replaceSuggestions, Suggestion } from '../project/suggestions';
import { EditRun } from '../text/editRun';
import { mapSpan, type Edit } from '../text/edits';
import { extent, spansKey, union, type Span } from '../text/span';
import { showFailure } from './messages';
import { documentOf, isLong } from './linking';
import type { Project } from './project';
import { Soon } from './soon';

/** Long enough to let a fast typist finish a word. */
const SUGGEST_DELAY_MS = 150;
/** Where more of a long text than this has been edited, linking only that part is not worth it. */
const MAX_PATCH_LENGTH = 2000;

/**
 * Keeps the suggestions of an open text up to date. A short text is linked here, when it is asked
 * for. A long one is linked in a worker whenever the keys pause, and until then only what is typed.
 */
export class Suggester implements vscode.Disposable {
  /** In text order. Absent if a short text is to be linked again. */
  private suggestions?: Suggestion[];
  private withHeld?: readonly MovingMention[];
  /** The slow part of linking a short text, or all of linking a long one. */
  private running?: AbortController;
  /** Settles when that has ended, well or not. */
  private linked: Promise<void> = Promise.resolve();
  /** A long text lacks suggestions that a command should wait for. */
  private isIncomplete = false;
  /** What has been edited since the last linking. */
  private edited?: Span;
  private typing?: NodeJS.Timeout;
  private readonly pause = new Soon(0, () => this.catchUp());
  /** The `spansKey` of the term that the next key will decide. */
  private focusKey?: string;
  /** The suggestion in focus, as it was before the linker learnt something. */
  private held?: Suggestion;

  constructor(
    private readonly document: vscode.TextDocument,
    private readonly project: Project,
    private readonly file: AnnotationFile,
    private readonly onChange: () => void,
  ) {}

  /** In text order. It is the same list until one of them changes. */
  get current(): readonly MovingMention[] {
    this.suggestions ??= isLong(this.file) ? [] : this.linkHere();
    this.withHeld ??= this.held
      ? new ShownMentions([this.held], this.suggestions, this.project.matching).all
      : this.suggestions;
    return this.withHeld;
  }

  private linkHere(): Suggestion[] {
    return this.project.linking
      .suggest(this.file, { quick: this.running !== undefined })
      .map(suggestionOf);
  }

  /** Learning leaves the term in focus as it is, so that a key decides what the person has seen. */
  focusOn(mention: Mention | undefined): void {
    this.focusKey = mention && spansKey(mention.spans);
    if (this.held && !this.isInFocus(this.held)) {
      this.held = undefined;
      this.show(this.suggestions);
    }
  }

  private isInFocus({ start, spans = [] }: Suggestion): boolean {
    return this.focusKey?.startsWith(`${start}-`) === true && spansKey(spans) === this.focusKey;
  }

  /** Takes in what the linker has learnt. */
  relink(): void {
    if (!isLong(this.file)) {
      this.showAroundFocus(undefined);
    }
    if (isLong(this.file) || this.project.linker?.resources.similarity.catchUp) {
      this.pause.requestAfterPause();
    }
  }

  /** Until the linker runs again, the old suggestions move along, so that nothing flickers. */
  follow(edits: readonly Edit[]): void {
    for (const run of EditRun.split(edits)) {
      this.suggestions &&= moveSuggestions(this.suggestions, run);
      const before = this.edited ? [run.edits.reduce(mapSpan, this.edited)] : [];
      this.edited = extent(union([...before, ...run.written]));
    }
    this.held = this.withHeld = undefined;
    // What a worker finds would be for the text as it was.
    if (isLong(this.file)) {
      this.stop();
    }
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.takeInTyping(), SUGGEST_DELAY_MS);
  }

  private takeInTyping(): void {
    const { edited, suggestions, project, file } = this;
    const isSmall = edited && edited.end - edited.start <= MAX_PATCH_LENGTH;
    if (!isLong(file) || !isSmall || !suggestions) {
      this.suggestAgain();
      return;
    }
    this.forgetTyping();
    const found = project.linking.suggestAt(file, edited).map(suggestionOf);
    const patched = replaceSuggestions(suggestions, edited, found);
    if (patched !== suggestions) {
      this.show(patched);
    }
    this.pause.requestAfterPause();
  }

  private forgetTyping(): void {
    clearTimeout(this.typing);
    this.typing = this.edited = undefined;
  }

  /** Starts afresh. The suggestions that are there stay on show until the new ones are ready. */
  suggestAgain(): void {
    this.forgetTyping();
    this.isIncomplete = isLong(this.file);
    this.linked = this.link((suggestions) => {
      this.held = undefined;
      this.isIncomplete = false;
      this.show(suggestions);
    });
  }

  /** A text that is out of sight waits until it is back, and a worker is not overtaken. */
  private catchUp(): void {
    const isVisible = vscode.window.visibleTextEditors.some(
      ({ document }) => document === this.document,
    );
    if (this.running || !(isVisible || this.isIncomplete)) {
      this.pause.requestAfterPause();
    } else if (this.isIncomplete) {
      this.suggestAgain();
    } else {
      this.linked = this.link((suggestions) => this.showAroundFocus(suggestions));
    }
  }

  /** `show` gets nothing for a short text, which is quickly linked once it has been prepared. */
  private async link(show: (suggestions?: Suggestion[]) => void): Promise<void> {
    this.stop();
    const { file, project } = this;
    const { linker } = project;
    if (!linker || !(isLong(file) || linker.needsPreparing)) {
      show();
      return;
    }
    const { signal } = (this.running = new AbortController());
    let suggestions: Suggestion[] | undefined;
    if (isLong(file)) {
      suggestions = await project.linking.suggestInWorker(file, signal).catch((error: unknown) => {
        showFailure(error);
        return this.suggestions;
      });
    } else {
      this.onChange();
      await linker.prepare(documentOf(file), signal);
    }
    if (!signal.aborted) {
      this.running = undefined;
      show(suggestions);
    }
  }

  private showAroundFocus(suggestions: Suggestion[] | undefined): void {
    // Typing seldom changes what is far away, and then the views need not be made again.
    if (areEqual(this.suggestions, suggestions)) {
      return;
    }
    this.held ??= this.suggestions?.find((suggestion) => this.isInFocus(suggestion));
    this.show(suggestions);
  }

  private show(suggestions: Suggestion[] | undefined): void {
    this.suggestions = suggestions;
    this.withHeld = undefined;
    this.onChange();
  }

  /** Takes in the latest typing, and waits for suggestions that are missing. */
  async settle(): Promise<void> {
    if (this.typing) {
      this.takeInTyping();
    }
    while (this.isIncomplete) {
      if (!this.running) {
        this.suggestAgain();
      }
      await this.linked;
    }
  }

  private stop(): void {
    this.running?.abort();
    this.running = undefined;
    this.pause.cancel();
  }

  dispose(): void {
    this.stop();
    this.forgetTyping();
    this.isIncomplete = false;
  }
}

function areEqual(a: Suggestion[] | undefined, b: Suggestion[] | undefined): boolean {
  return a !== undefined && a.length === b?.length && a.every((one, at) => one.equals(b[at]));
}

function suggestionOf({ spans, ...reading }: Mention): Suggestion {
  return new Suggestion(spans, reading);
}
