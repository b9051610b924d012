import * as vscode from 'vscode';
import type { Mention } from '../../model/mention';
import { mentionsOf } from '../../annotations/movingMention';
import { ShownMentions } from '../../annotations/shownMentions';
import type { AnnotationFile } from '../../annotations/annotationFile';
import type { MarkedWords } from '../../worker/linkerService';
import { editBetween, type Edit } from '../../text/edits';
import { extent, touches, type Span } from '../../text/span';
import type { Project } from './project';
import { isLong, Suggester } from './suggester';

/** A text of a project that is open in the editor: its stored mentions and the suggestions. */
export class OpenText implements vscode.Disposable {
  readonly suggester: Suggester;
  private merged?: { shown: ShownMentions; sortings: number; nested?: boolean };
  private isGoingBack = false;

  constructor(
    readonly document: vscode.TextDocument,
    readonly project: Project,
    readonly file: AnnotationFile,
    /** Settles once the sidecar has been read. */
    readonly opened: Promise<void>,
    readonly changed: () => void,
  ) {
    this.suggester = new Suggester(document, project, file, changed);
    this.suggester.linkIfOutdated();
  }

  get isLong(): boolean {
    return isLong(this.file);
  }

  get shown(): ShownMentions {
    const { placed, sortings } = this.file;
    const { current } = this.suggester;
    const { nested } = this.project.matching;
    if (this.merged?.sortings === sortings && this.merged.nested === nested) {
      this.merged.shown.update(placed, current);
    } else {
      this.merged = { shown: new ShownMentions(placed, current, { nested }), sortings, nested };
    }
    return this.merged.shown;
  }

  /** All of `shown`, spelt out. That is too slow for what happens at every key. */
  get mentions(): Mention[] {
    return mentionsOf(this.shown.all);
  }

  /** The mentions at a position, the innermost first. One that only ends there comes last. */
  mentionsAt(position: vscode.Position): Mention[] {
    const offset = this.document.offsetAt(position);
    const point = { start: offset, end: offset };
    const endsHere = ({ spans }: Mention) => Number(spans.some(({ end }) => end === offset));
    const length = ({ spans }: Mention) => extent(spans).end - extent(spans).start;
    return this.shown
      .near(point)
      .filter(({ spans }) => spans.some((span) => touches(span, point)))
      .sort((a, b) => endsHere(a) - endsHere(b) || length(a) - length(b));
  }

  readMarked(spans: Span[]): Promise<Required<MarkedWords>> {
    return this.project.linking.readMarked(this.file.currentText, spans);
  }

  rangeOf({ start, end }: Span): vscode.Range {
    return new vscode.Range(this.document.positionAt(start), this.document.positionAt(end));
  }

  followEdits({ contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const edits = contentChanges.map(({ rangeOffset, rangeLength, text }): Edit => {
      return { start: rangeOffset, end: rangeOffset + rangeLength, text };
    });
    // A change that leaves the document clean is a revert, or a reload from the disk.
    const isUndo = reason === vscode.TextDocumentChangeReason.Undo || this.isGoingBack;
    if (isUndo || !this.document.isDirty) {
      this.file.restore(edits);
    } else {
      this.file.edit(edits);
    }
    this.suggester.follow(edits);
    // The API promises no order of changes. The whole text is the one sure account.
    const { currentText } = this.file;
    const end = this.document.offsetAt(new vscode.Position(this.document.lineCount, 0));
    const actual =
      edits.length > 1 || currentText.length !== end ? this.document.getText() : currentText;
    if (actual !== currentText) {
      this.file.replaceText(actual);
      this.suggester.follow([{ start: 0, end: currentText.length, text: actual }]);
    }
    this.changed();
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

  /** Waits for the knowledge base and the sidecar, and takes in the latest typing. */
  async settle(): Promise<void> {
    // While a newer vocabulary is compiled, the one that is there will do.
    await Promise.all([this.project.vocabulary ?? this.project.loaded, this.opened]);
    await this.suggester.settle();
  }

  dispose(): void {
    this.suggester.dispose();
  }
}
