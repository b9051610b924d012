import * as vscode from 'vscode';
import type { Mention } from '../../model/mention';
import type { MovingMention } from '../../annotations/movingMention';
import { ShownMentions } from '../../annotations/shownMentions';
import type { AnnotationFile } from '../../annotations/annotationFile';
import {
  moveSuggestions,
  packSuggestions,
  unpackSuggestions,
  replaceSuggestions,
  type Suggestion,
} from '../../annotations/suggestions';
import { EditRun } from '../../text/editRun';
import { mapSpan, type Edit } from '../../text/edits';
import { extent, spansKey, union, type Span } from '../../text/span';
import { showFailure } from '../ui/messages';
import { inSlices } from '../../util/slices';
import type { Project } from './project';
import { Debouncer } from './debouncer';

/** Long enough to let a fast typist finish a word. */
const SUGGEST_DELAY_MS = 150;
/** Where more of a long text than this has been edited, linking only that part is not worth it. */
const MAX_PATCH_LENGTH = 2000;

export function isLong({ currentText }: AnnotationFile): boolean {
  return currentText.length > 20_000;
}

/**
 * Keeps the suggestions of an open text up to date. A short text is linked again after each change.
 * A long one is linked whenever the keys pause, and until then only what is typed.
 */
export class Suggester implements vscode.Disposable {
  /** In text order. Absent until there is a vocabulary, and the text has been linked. */
  private suggestions?: readonly Suggestion[];
  private withHeld?: readonly MovingMention[];
  private running?: AbortController;
  /** Settles when the latest linking has ended, well or not. */
  private linked: Promise<void> = Promise.resolve();
  /** All of the text is to be linked before a command goes on. */
  private isOutdated = true;
  /** Only learning spares the term in focus, and only in a text that is in sight. */
  private mayChangeFocus = true;
  /** What has been edited since the last linking. */
  private edited?: Span;
  private typing?: NodeJS.Timeout;
  private readonly pause = new Debouncer(0, () => this.catchUp());
  /** The spans of the term that the next key will decide. */
  private focus?: Span[];
  /** The suggestion in focus, as it was before the linker learnt something. */
  private held?: Suggestion;
  private readonly learning: vscode.Disposable;
  private followed: { vocabulary: Project['vocabulary']; pending: Project['pending']['all'] };

  constructor(
    private readonly document: vscode.TextDocument,
    private readonly project: Project,
    private readonly file: AnnotationFile,
    private readonly onChange: () => void,
  ) {
    this.followed = { vocabulary: project.vocabulary, pending: project.pending.all };
    this.learning = project.linking.onDidLearn(() => this.relink());
  }

  /** In text order. It is the same list until one comes or goes. */
  get current(): readonly MovingMention[] {
    const { held, suggestions = [] } = this;
    this.withHeld ??= held
      ? new ShownMentions([held], suggestions, this.project.matching).all
      : suggestions;
    return this.withHeld;
  }

  get hasLinked(): boolean {
    return this.suggestions !== undefined;
  }

  /** Learning leaves the term in focus as it is, so that a key decides what the person has seen. */
  focusOn(mention: Mention | undefined): void {
    this.focus = mention?.spans;
    if (this.held && !this.isInFocus(this.held)) {
      this.held = undefined;
      this.show(this.suggestions);
    }
  }

  private isInFocus(suggestion: Suggestion): boolean {
    const { focus } = this;
    return (
      focus?.[0].start === suggestion.start && spansKey(focus) === spansKey(suggestion.spans ?? [])
    );
  }

  /** Takes in what the linker has learnt. */
  relink(): void {
    if (isLong(this.file)) {
      this.pause.requestAfterPause();
    } else {
      this.linkWhenDue();
    }
  }

  /** Takes in another vocabulary, or a person's correction of it. */
  followVocabulary(): void {
    const { vocabulary } = this.project;
    const pending = this.project.pending.all;
    // A load that has only begun changes nothing yet, and neither does another folder's.
    if (
      vocabulary &&
      vocabulary === this.followed.vocabulary &&
      pending === this.followed.pending
    ) {
      return;
    }
    this.followed = { vocabulary, pending };
    this.mayChangeFocus = true;
    this.linkWhenDue();
  }

  /** A text that is out of sight lets the others go first. */
  private linkWhenDue(): void {
    this.isOutdated = true;
    this.stop();
    if (this.isVisible) {
      this.linkAll();
    } else {
      this.mayChangeFocus = true;
      this.pause.requestAfterPause();
    }
  }

  /** For a text that is new, or that has come into sight. */
  linkIfOutdated(): void {
    if (this.isOutdated && !this.running) {
      this.linkAll();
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
    // What the linker finds would be for the text as it was.
    this.stop();
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.takeInTyping(), SUGGEST_DELAY_MS);
  }

  private takeInTyping(): void {
    const { edited, suggestions, file } = this;
    const isSmall = edited && edited.end - edited.start <= MAX_PATCH_LENGTH;
    if (!isLong(file) || !isSmall || !suggestions) {
      this.linkAll();
      return;
    }
    clearTimeout(this.typing);
    this.start(
      () => this.link(undefined, edited),
      (found) => {
        this.edited = undefined;
        const patched = found ? replaceSuggestions(suggestions, edited, found) : suggestions;
        if (patched !== suggestions) {
          this.show(patched);
        }
        this.pause.requestAfterPause();
      },
    );
  }

  /** The suggestions that are there stay on show until the new ones are ready. */
  private linkAll(): void {
    clearTimeout(this.typing);
    this.mayChangeFocus ||= this.edited !== undefined;
    this.edited = undefined;
    this.isOutdated = true;
    this.start(
      (signal) => this.link(signal),
      (found) => this.takeInAll(found ?? this.suggestions ?? []),
    );
  }

  private takeInAll(found: readonly Suggestion[]): void {
    const { mayChangeFocus, project } = this;
    this.isOutdated = this.mayChangeFocus = false;
    if (mayChangeFocus) {
      this.held = undefined;
      this.show(project.vocabulary && found);
    } else {
      this.showAroundFocus(found);
    }
  }

  /** The slow linking that no command waits for. A text that is out of sight waits until it is back. */
  private catchUp(): void {
    if (this.running || !(this.isVisible || this.isOutdated)) {
      this.pause.requestAfterPause();
    } else if (this.isOutdated) {
      this.linkAll();
    } else {
      this.start(
        (signal) => this.link(signal),
        (found) => found && this.showAroundFocus(found),
      );
    }
  }

  private async link(signal?: AbortSignal, near?: Span): Promise<readonly Suggestion[]> {
    const request = { path: this.file.textPath, text: this.file.currentText, near };
    const mentions = await this.project.linking.suggest(request, signal);
    return inSlices(unpackSuggestions(packSuggestions(mentions), near ? [] : this.suggestions));
  }

  private get isVisible(): boolean {
    return vscode.window.visibleTextEditors.some(({ document }) => document === this.document);
  }

  /** Takes the place of the linking that is under way. `end` gets nothing if this one fails. */
  private start(
    link: (signal: AbortSignal) => Promise<readonly Suggestion[]>,
    end: (found: readonly Suggestion[] | undefined) => void,
  ): void {
    this.stop();
    const { signal } = (this.running = new AbortController());
    this.linked = link(signal)
      .catch((error: unknown) => void showFailure(error))
      .then((found) => {
        if (!signal.aborted) {
          this.running = undefined;
          end(found);
        }
      });
  }

  private showAroundFocus(suggestions: readonly Suggestion[]): void {
    // Typing seldom changes what is far away, and then the views need not be made again.
    if (suggestions !== this.suggestions) {
      this.held ??= this.suggestions?.find((suggestion) => this.isInFocus(suggestion));
      this.show(suggestions);
    }
  }

  private show(suggestions: readonly Suggestion[] | undefined): void {
    this.suggestions = suggestions;
    this.withHeld = undefined;
    this.onChange();
  }

  /** Takes in the latest typing, and waits for suggestions that are missing. */
  async settle(): Promise<void> {
    while (this.edited || this.isOutdated) {
      if (!this.running && this.isOutdated) {
        this.linkAll();
      } else if (!this.running) {
        this.takeInTyping();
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
    this.learning.dispose();
    this.stop();
    clearTimeout(this.typing);
    this.edited = undefined;
    this.isOutdated = false;
  }
}
