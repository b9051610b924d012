import * as vscode from 'vscode';
import type { Answer, Case } from '../../../evaluate/causes/types';
import { isError } from '../../../evaluate/outcomes';
import type { Place } from '../../../evaluate/places';
import { placesIn } from '../../../workspace/corpus/goldSidecar';
import { extent, type Span } from '../../../text/span';
import { Debouncer } from '../../../util/scheduler';
import { shorten } from '../../../util/strings';
import { inertMarkdown } from '../../ui/messages';
import { uriOfFile } from '../../ui/packedFiles';
import { rangeIn, selectRanges, toRange } from '../../ui/ranges';
import type { Evaluator } from './evaluator';
import type { Panel } from './panel';
import { WRAPPED_TEXT } from '../../ui/wrappedText';

/** For the text of a document that lives inside a corpus file. */
const SCHEME = 'referent-document';

/** A fix's new score is sent to the page before a long document is painted again. */
const REPAINT_DELAY_MS = 150;

/** Mentions further from the view than this many characters are painted when they come nearer. */
const PAINTED_MARGIN = 20_000;

type Side = 'gold' | 'system';

/** Opens documents beside the dashboard, with a frame around the gold's mentions and a line under a system's. */
export class Viewer implements vscode.Disposable {
  private readonly contentChanged = new vscode.EventEmitter<vscode.Uri>();
  private readonly types: Record<Side, vscode.TextEditorDecorationType> = {
    // A line above the words would read as the underline of the line before.
    gold: sideType('referent.gold', { borderWidth: '1px', borderRadius: '3px' }),
    system: sideType('referent.system', { borderWidth: '0 0 3px 0' }),
  };
  /** What each document that we opened shows, by its URI. */
  private readonly shown = new Map<string, { documentId: string; system: string }>();
  private readonly listeners: vscode.Disposable;
  private readonly repaint = new Debouncer(REPAINT_DELAY_MS, () => this.paintAll());
  private readonly refresh = new Debouncer(REPAINT_DELAY_MS, () => {
    vscode.workspace.textDocuments
      .filter(({ uri }) => uri.scheme === SCHEME)
      .forEach(({ uri }) => this.contentChanged.fire(uri));
    this.paintAll();
  });

  constructor(
    private readonly evaluator: Evaluator,
    private readonly panel: Panel,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
        onDidChange: this.contentChanged.event,
        provideTextDocumentContent: ({ query }) =>
          this.textOf(query) ?? 'Open this document from the dashboard again.',
      }),
      evaluator.onDidChange(this.refresh.request),
      this.refresh,
      this.repaint,
      vscode.window.onDidChangeVisibleTextEditors(() => this.paintAll()),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor: { document } }) => {
        const { documentId = '' } = this.shown.get(document.uri.toString()) ?? {};
        if ((this.textOf(documentId)?.length ?? 0) > PAINTED_MARGIN) {
          this.repaint.request();
        }
      }),
      vscode.workspace.onDidChangeTextDocument(
        ({ document }) => document.uri.scheme === SCHEME && this.paintAll(),
      ),
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
        closed.forEach(
          ({ input }) =>
            input instanceof vscode.TabInputText && this.shown.delete(input.uri.toString()),
        );
      }),
    );
  }

  /** Shows spans in their document. If the text is missing, shows the annotation's line instead. */
  async open(
    subject: { documentId: string; spans: Span[]; place?: Place },
    system: string,
  ): Promise<void> {
    const { documentId, spans, place } = subject;
    if (this.textOf(documentId) === undefined) {
      await this.openPlace(place);
      return;
    }
    const path = this.evaluator.session?.finished.evaluation.goldTexts?.[documentId];
    const name = shorten(documentId).replace(/[/\\]/g, '∕');
    const uri =
      path === undefined
        ? vscode.Uri.from({ scheme: SCHEME, path: `/${name}.txt`, query: documentId })
        : vscode.Uri.file(path);
    const document = await vscode.workspace.openTextDocument(uri);
    if (path === undefined) {
      await vscode.languages.setTextDocumentLanguage(document, WRAPPED_TEXT);
    }
    const editor = await vscode.window.showTextDocument(document, {
      viewColumn: this.panel.neighbourColumn,
      preserveFocus: true,
    });
    this.shown.set(uri.toString(), { documentId, system });
    const [ranges = []] = this.rangesIn(
      editor.document,
      documentId,
      spans.length > 0 ? [spans] : [],
    );
    selectRanges(editor, ranges);
    this.paintAll();
  }

  /** Shows a place in a file that was read. */
  async openPlace(place: Place | undefined): Promise<void> {
    if (place) {
      const ranges = place.ranges.map(toRange);
      const options = { viewColumn: this.panel.neighbourColumn, selection: ranges[0] };
      selectRanges(await vscode.window.showTextDocument(uriOfFile(place.path), options), ranges);
    }
  }

  private textOf(documentId: string): string | undefined {
    const { texts = {} } = this.evaluator.session?.finished.evaluation ?? {};
    return Object.hasOwn(texts, documentId) ? texts[documentId] : undefined;
  }

  /** Maps spans to the editor's text, which may have other line endings or later edits. */
  private rangesIn(
    document: vscode.TextDocument,
    documentId: string,
    places: Span[][],
  ): vscode.Range[][] {
    const found = placesIn(document.getText(), this.textOf(documentId) ?? '', places);
    return found.map((spans = []) => spans.map((span) => rangeIn(document, span)));
  }

  private paintAll(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const shown = this.shown.get(editor.document.uri.toString());
      if (shown) {
        const system = this.evaluator.session?.finished.evaluation.systems.find(
          ({ name }) => name === shown.system,
        );
        const { start, end } = nearView(editor);
        const cases = (system?.cases ?? []).filter(
          ({ documentId, context }) =>
            documentId === shown.documentId && context.start >= start && context.start <= end,
        );
        this.paint(editor, 'gold', 'Gold', shown.documentId, cases);
        this.paint(editor, 'system', shown.system, shown.documentId, cases);
      }
    }
  }

  private paint(
    editor: vscode.TextEditor,
    side: Side,
    name: string,
    documentId: string,
    cases: Case[],
  ): void {
    const located = cases.filter(({ unlocated }) => side === 'gold' || !unlocated);
    const marked = located.flatMap((item) => (item[side] ? [{ item, answer: item[side] }] : []));
    marked.sort((a, b) => extent(a.answer.spans).start - extent(b.answer.spans).start);
    const ranges = this.rangesIn(
      editor.document,
      documentId,
      marked.map(({ answer }) => answer.spans),
    );
    const decorations = marked.flatMap(({ item, answer }, index) => {
      const hoverMessage = new vscode.MarkdownString(describe(name, answer, item, side));
      return ranges[index].map((range) => ({ range, hoverMessage }));
    });
    editor.setDecorations(this.types[side], decorations);
  }

  dispose(): void {
    vscode.Disposable.from(
      this.listeners,
      this.contentChanged,
      this.types.gold,
      this.types.system,
    ).dispose();
  }
}

function nearView({ document, selection, visibleRanges }: vscode.TextEditor): Span {
  const [first, last] = [visibleRanges.at(0), visibleRanges.at(-1)];
  return {
    start: document.offsetAt((first ?? selection).start) - PAINTED_MARGIN,
    end: document.offsetAt((last ?? selection).end) + PAINTED_MARGIN,
  };
}

function sideType(
  colour: string,
  border: vscode.DecorationRenderOptions,
): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    borderColor: new vscode.ThemeColor(colour),
    borderStyle: 'solid',
    ...border,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

function describe(
  name: string,
  { kind, concepts, className }: Answer,
  item: Case,
  side: Side,
): string {
  const link =
    concepts.map(({ id, name: concept }) => [concept, id].filter(Boolean).join(' ')).join(' + ') ||
    (kind === 'nil' ? 'NIL' : 'no link');
  const heading = `**${inertMarkdown(name)}** (${side === 'gold' ? 'frame' : 'underline'}): ${inertMarkdown([link, className].filter(Boolean).join(' · '))}`;
  // Where both sides mark the words, both hovers appear together, so only one gives the cause.
  const showsCause =
    item.cause && isError(item.outcome) && (side === 'system' || !item.system || item.shifted);
  return showsCause
    ? `${heading}\n\n${inertMarkdown(`${item.outcome} · ${item.cause?.name}: ${item.cause?.evidence}`)}`
    : heading;
}
