import * as vscode from 'vscode';
import type { Mention } from '../model/mention';
import { withSuggestions } from '../model/merge';
import type { AnnotationFile } from '../project/annotationFile';
import { changes, mapSpan, type Edit } from '../text/edits';
import { extent, spansKey, touches, type Span } from '../text/span';
import { documentOf, type Project } from './project';

/** Long enough to let a fast typist finish a word. */
const SUGGEST_DELAY_MS = 150;
/** Linking a longer text again after each decision would hold up the next key, so it waits for a pause. */
const MAX_RELINKED_AT_ONCE = 20_000;
const PAUSE_MS = 1000;

/** A text of a project that is open in the editor: its stored mentions and the suggestions. */
export class OpenText implements vscode.Disposable {
  private suggestions?: Mention[];
  private shown?: Mention[];
  private preparing?: AbortController;
  private timer?: NodeJS.Timeout;
  private pause?: NodeJS.Timeout;
  /** The `spansKey` of the term that the next key will decide. */
  private focusKey?: string;
  /** The suggestion in focus, as it was before the linker learnt something. */
  private held?: Mention;

  constructor(
    readonly document: vscode.TextDocument,
    readonly project: Project,
    readonly file: AnnotationFile,
    /** Settles once the sidecar has been read. */
    readonly opened: Promise<void>,
    private readonly onChange: (text: OpenText) => void,
  ) {
    this.suggestAgain();
  }

  /** In text order. */
  get mentions(): Mention[] {
    this.suggestions ??= this.project.suggest(this.file, { quick: this.preparing !== undefined });
    this.shown ??= this.project.mentionsOf(this.file, this.withHeld(this.suggestions ?? []));
    return this.shown;
  }

  private withHeld(suggestions: Mention[]): Mention[] {
    const matching = this.project.config?.vocabulary.matching ?? {};
    return this.held ? withSuggestions([this.held], suggestions, matching) : suggestions;
  }

  /** Learning leaves the term in focus as it is, so that a key decides what the person has seen. */
  focusOn(mention: Mention | undefined): void {
    this.focusKey = mention && spansKey(mention.spans);
    if (this.held && spansKey(this.held.spans) !== this.focusKey) {
      this.held = undefined;
      this.changed();
    }
  }

  /** Takes in what the linker has learnt. */
  relink(): void {
    clearTimeout(this.pause);
    const isShort = this.file.currentText.length <= MAX_RELINKED_AT_ONCE;
    if (isShort) {
      this.renewAroundFocus();
    }
    if (!isShort || this.project.linker?.resources.similarity.catchUp) {
      this.relinkAfterPause();
    }
  }

  /** A text that is out of sight waits until it is back. */
  private relinkAfterPause(): void {
    this.pause = setTimeout(() => {
      if (vscode.window.visibleTextEditors.some(({ document }) => document === this.document)) {
        void this.prepare(() => this.renewAroundFocus());
      } else {
        this.relinkAfterPause();
      }
    }, PAUSE_MS);
  }

  private renewAroundFocus(): void {
    if (this.focusKey !== undefined) {
      this.held ??= this.suggestions?.find(({ spans }) => spansKey(spans) === this.focusKey);
    }
    this.suggestions = undefined;
    this.changed();
  }

  /** The mentions at a position, the innermost first. One that only ends there comes last. */
  mentionsAt(position: vscode.Position): Mention[] {
    const offset = this.document.offsetAt(position);
    const point = { start: offset, end: offset };
    const endsHere = ({ spans }: Mention) => Number(spans.some(({ end }) => end === offset));
    const length = ({ spans }: Mention) => extent(spans).end - extent(spans).start;
    return this.mentions
      .filter(({ spans }) => spans.some((span) => touches(span, point)))
      .sort((a, b) => endsHere(a) - endsHere(b) || length(a) - length(b));
  }

  rangeOf({ start, end }: Span): vscode.Range {
    return new vscode.Range(this.document.positionAt(start), this.document.positionAt(end));
  }

  followEdits({ contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const edits = contentChanges.map(({ rangeOffset, rangeLength, text }): Edit => {
      return { start: rangeOffset, end: rangeOffset + rangeLength, text };
    });
    // A change that leaves the document clean is a revert, or a reload from the disk.
    if (reason === vscode.TextDocumentChangeReason.Undo || !this.document.isDirty) {
      this.file.restore(edits);
    } else {
      this.file.edit(edits);
    }
    this.held = undefined;
    // Until the matcher runs again, the old suggestions move along, so that nothing flickers.
    this.suggestions &&= edits.reduce(moveSuggestions, this.suggestions);
    const actual = this.document.getText();
    if (this.file.currentText !== actual) {
      // The API promises no order of changes. The whole text is the one sure account.
      this.file.replaceText(actual);
      this.suggestions = undefined;
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.suggestAgain(), SUGGEST_DELAY_MS);
    this.changed();
  }

  suggestAgain(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    void this.prepare(() => {
      this.held = undefined;
      this.suggestions = undefined;
      this.changed();
    });
  }

  /** The suggestions that are there stay on show until the slow ones are ready. */
  private async prepare(show: () => void): Promise<void> {
    this.preparing?.abort();
    this.preparing = undefined;
    const { linker } = this.project;
    if (linker?.needsPreparing) {
      const { signal } = (this.preparing = new AbortController());
      this.changed();
      await linker.prepare(documentOf(this.file), signal);
      if (signal.aborted) {
        return;
      }
      this.preparing = undefined;
    }
    show();
  }

  /** Waits for the knowledge base and the sidecar, and takes in the latest typing. */
  async settle(): Promise<void> {
    // While a newer vocabulary is compiled, the one that is there will do.
    await Promise.all([this.project.vocabulary ?? this.project.loaded, this.opened]);
    if (this.timer) {
      this.suggestAgain();
    }
  }

  changed(): void {
    this.shown = undefined;
    this.onChange(this);
  }

  dispose(): void {
    this.preparing?.abort();
    clearTimeout(this.timer);
    clearTimeout(this.pause);
  }
}

function moveSuggestions(suggestions: Mention[], edit: Edit): Mention[] {
  return suggestions
    .filter(({ spans }) => !changes(edit, extent(spans)))
    .map((mention) => ({ ...mention, spans: mention.spans.map((span) => mapSpan(span, edit)) }));
}
