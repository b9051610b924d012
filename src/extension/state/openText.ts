import * as vscode from 'vscode';
import type { AnnotatedFile } from '../../annotations/annotatedFile';
import type { Mention } from '../../model/mention';
import { editBetween, type Edit } from '../../text/edits';
import { extent, touches, type Span } from '../../text/span';
import type { Scheduler } from '../../util/scheduler';
import { SuggestionUpdater } from '../../workspace/tasks/suggestionUpdater';
import type { Project } from './project';
import { rangeIn } from '../ui/ranges';

/** A project's text that is open in the editor. It joins VS Code's document to the store's file. */
export class OpenText implements vscode.Disposable {
  readonly suggestions: SuggestionUpdater;
  private readonly listeners: vscode.Disposable;
  private linkedWith: { vocabulary: unknown; overrides: unknown };
  private isGoingBack = false;

  constructor(
    readonly document: vscode.TextDocument,
    readonly project: Project,
    readonly file: AnnotatedFile,
    /** Resolves once the sidecar has been read. */
    readonly opened: Promise<void>,
    scheduler: Scheduler,
  ) {
    const isVisible = () =>
      vscode.window.visibleTextEditors.some((editor) => editor.document === document);
    const suggester = project.linking;
    this.suggestions = new SuggestionUpdater(file, { suggester, scheduler, isVisible });
    const markStale = () => this.suggestions.markStale();
    this.listeners = vscode.Disposable.from(
      suggester.onDidLearn(markStale),
      suggester.suggesters.follow(file, markStale),
    );
    this.linkedWith = { vocabulary: project.vocabulary, overrides: project.pending.all };
  }

  /** The mentions at a position, the innermost first. One that only ends there comes last. */
  mentionsAt(position: vscode.Position): Mention[] {
    const offset = this.document.offsetAt(position);
    const point = { start: offset, end: offset };
    const endsHere = ({ spans }: Mention) => Number(spans.some(({ end }) => end === offset));
    const length = ({ spans }: Mention) => extent(spans).end - extent(spans).start;
    return this.file
      .shownNear(point)
      .filter(({ spans }) => spans.some((span) => touches(span, point)))
      .sort((a, b) => endsHere(a) - endsHere(b) || length(a) - length(b));
  }

  /** Asks the linker what some words mean that the user has selected. */
  readMarked(spans: Span[]) {
    return this.project.linking.readMarked(this.file.currentText, spans);
  }

  rangeOf(span: Span): vscode.Range {
    return rangeIn(this.document, span);
  }

  /** Links the text again if its project has another knowledge base, or other curations. */
  followProject(): void {
    const [vocabulary, overrides] = [this.project.vocabulary, this.project.pending.all];
    if (vocabulary !== this.linkedWith.vocabulary || overrides !== this.linkedWith.overrides) {
      this.linkedWith = { vocabulary, overrides };
      this.suggestions.reset();
    }
  }

  followEdits({ contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const { document, file } = this;
    const edits = contentChanges.map(({ rangeOffset, rangeLength, text }): Edit => {
      return { start: rangeOffset, end: rangeOffset + rangeLength, text };
    });
    // A change that leaves the document clean is a revert, or a reload from the disk.
    const isUndo = reason === vscode.TextDocumentChangeReason.Undo || this.isGoingBack;
    if (isUndo || !document.isDirty) {
      file.restore(edits);
    } else {
      file.edit(edits);
    }
    // The API promises no order of the changes, so the result is checked against the whole text.
    const length = document.offsetAt(new vscode.Position(document.lineCount, 0));
    if (edits.length > 1 || file.currentText.length !== length) {
      file.replaceText(document.getText());
    }
  }

  /** Edits the document into an earlier text. The mentions go back with it, as in an undo. */
  async goBackTo(earlier: string): Promise<void> {
    const difference = editBetween(this.document.getText(), earlier);
    const edit = new vscode.WorkspaceEdit();
    edit.replace(this.document.uri, this.rangeOf(difference), difference.text);
    this.isGoingBack = true;
    try {
      await vscode.workspace.applyEdit(edit);
    } finally {
      this.isGoingBack = false;
    }
  }

  /** Waits for the knowledge base, the sidecar and the suggestions, including those for the latest typing. */
  async whenReady(): Promise<void> {
    // While a newer knowledge base is compiled, the loaded one will do.
    await Promise.all([this.project.vocabulary ?? this.project.loaded, this.opened]);
    await this.suggestions.whenUsable();
  }

  dispose(): void {
    this.listeners.dispose();
    this.suggestions.dispose();
  }
}
