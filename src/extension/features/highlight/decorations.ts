import * as vscode from 'vscode';
import { isDecided, type Mention, type Status } from '../../../model/mention';
import { shownStatus, type Scheme } from '../../../model/scheme';
import { concatMap, groupBy, memoizeWeakly } from '../../../util/collections';
import { extent, touches, type Span } from '../../../text/span';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import { layOut, type Layout } from './layout';
import type { TextChange } from '../../state/openTexts';

/** Only mentions this near the view are painted, because painting all would slow typing. */
const PAINTED_MARGIN = 4000;
/** The ruler is about this many pixels high, so more marks would not show. */
const RULER_MARKS = 1000;
/** An edit this soon after painting may have reached the window first, and misplaced the paint. */
const CROSSING_MS = 100;

type DecorationType = vscode.TextEditorDecorationType;
type Places = vscode.Range[] | vscode.DecorationOptions[];

interface Mark {
  side: 'before' | 'after';
  start: number;
  contentText: string;
}

function underline(name: string, borderStyle: string): vscode.DecorationRenderOptions {
  return {
    borderColor: new vscode.ThemeColor(`referent.${name}`),
    backgroundColor: new vscode.ThemeColor(`referent.${name}Background`),
    borderStyle,
    borderWidth: '0 0 2px 0',
  };
}

/** Each status has a shape of its own, so none depends on telling colours apart. */
function styles(): Record<Status, vscode.DecorationRenderOptions> {
  return {
    TO_DISAMBIGUATE: underline('toDisambiguate', 'dotted'),
    SELECTED: underline('selected', 'dashed'),
    REVIEWED: underline('reviewed', 'solid'),
    NOT_SURE: { ...underline('notSure', 'dashed'), borderWidth: '1px', borderRadius: '3px' },
    REJECTED: { textDecoration: 'line-through', opacity: '0.7' },
  };
}

/** The line shows the status, and the background the class: stronger once a person has decided. */
function styleOf(status: Status, color: string | undefined): vscode.DecorationRenderOptions {
  const opacity = status === 'REVIEWED' ? '55' : '26';
  return { ...styles()[status], ...(color && { backgroundColor: color + opacity }) };
}

export function registerDecorations({
  extensionContext,
  projects,
  scheduler,
  texts,
}: Services): void {
  const create = (options: vscode.DecorationRenderOptions) => {
    const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
    const type = vscode.window.createTextEditorDecorationType({ ...options, rangeBehavior });
    extensionContext.subscriptions.push(type);
    return type;
  };
  /** By status and colour. Each is made when it is first needed. */
  const lineTypes = new Map<string, DecorationType>();
  function lineTypeOf(mention: Mention, scheme: Scheme | undefined): DecorationType {
    const status = shownStatus(mention, scheme);
    const classes = status === 'REJECTED' ? [] : scheme?.classes;
    const color = classes?.find(({ name }) => name === mention.className)?.color;
    const key = status + (color ?? '');
    const type = lineTypes.get(key) ?? create(styleOf(status, color));
    lineTypes.set(key, type);
    return type;
  }
  const markType = create({});
  const rulerType = create({
    overviewRulerColor: new vscode.ThemeColor('referent.toDisambiguate'),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });

  const looksIn = memoizeWeakly<vscode.TextEditor, Map<DecorationType, string>>(() => new Map());
  /** Setting decorations sends a message to the window, so a type that has not changed is skipped. */
  function decorate<Item>(
    editor: vscode.TextEditor,
    type: DecorationType,
    items: Item[],
    placesOf: (items: Item[], text: OpenText) => Places,
  ): void {
    const text = texts.of(editor.document);
    const look = items.length > 0 ? JSON.stringify([editor.document.version, items]) : '';
    if (look !== (looksIn(editor).get(type) ?? '')) {
      looksIn(editor).set(type, look);
      editor.setDecorations(type, text ? placesOf(items, text) : []);
    }
  }

  const paintedAt = new WeakMap<vscode.TextEditor, number>();

  function paint(editor: vscode.TextEditor): void {
    const text = texts.of(editor.document);
    paintedAt.set(editor, performance.now());
    const layout = layOut(text ? text.file.shownNear(paintedSpan(editor)) : []);
    const scheme = text?.project.config?.scheme;
    const byType = groupBy(layout.lines, ({ mention }) => lineTypeOf(mention, scheme));
    for (const type of lineTypes.values()) {
      const spans = concatMap(byType.get(type) ?? [], (line) => line.spans);
      decorate(editor, type, spans, rangesOf);
    }
    decorate(editor, markType, marksOf(layout), placeMarks);
  }

  /** The ruler stands for the whole text, so it waits for a pause. */
  function paintWithRulers(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const text = texts.of(editor.document);
      decorate(editor, rulerType, text ? rulerMarks(text) : [], rangesOf);
      paint(editor);
    }
  }

  /** Most keys only shift mentions, and the window moves their decorations by itself. */
  function followChange({ document, range }: TextChange): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const mayBeDisplaced = performance.now() - (paintedAt.get(editor) ?? 0) < CROSSING_MS;
      const hasChanged = range ? touches(range, paintedSpan(editor)) : mayBeDisplaced;
      if (editor.document === document && hasChanged) {
        paint(editor);
      }
    }
    scheduler.afterPause(paintWithRulers);
  }

  extensionContext.subscriptions.push(
    texts.onDidChange(followChange),
    projects.onDidChange(() => scheduler.afterPause(paintWithRulers)),
    vscode.window.onDidChangeVisibleTextEditors((editors) => {
      editors.forEach(paint);
      scheduler.afterPause(paintWithRulers);
    }),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
      if (texts.of(textEditor.document)) {
        paint(textEditor);
      }
    }),
  );
}

function rangesOf(spans: Span[], text: OpenText): vscode.Range[] {
  return spans.map((span) => text.rangeOf(span));
}

/** Returns one mark for each position, because the editor shows only one there. */
function marksOf(layout: Layout): Mark[] {
  return (['before', 'after'] as const).flatMap((side) =>
    [...layout[side]].map(([start, contentText]) => ({ side, start, contentText })),
  );
}

function placeMarks(marks: Mark[], text: OpenText): vscode.DecorationOptions[] {
  const color = new vscode.ThemeColor('textLink.foreground');
  return marks.map(({ side, start, contentText }) => ({
    range: text.rangeOf({ start, end: start + 1 }),
    renderOptions: { [side]: { contentText, color, fontWeight: 'bold' } },
  }));
}

function rulerMarks(text: OpenText): Span[] {
  const step = text.file.currentText.length / RULER_MARKS;
  const open = text.file.shown.filter((one) => !isDecided(one)).map(({ spans }) => extent(spans));
  const markOf = ({ start }: Span) => Math.floor(start / step);
  return open.filter(
    (mention, index) => index === 0 || markOf(mention) !== markOf(open[index - 1]),
  );
}

function paintedSpan({ document, visibleRanges }: vscode.TextEditor): Span {
  const first = visibleRanges.at(0)?.start;
  const last = visibleRanges.at(-1)?.end;
  return {
    start: (first ? document.offsetAt(first) : 0) - PAINTED_MARGIN,
    end: (last ? document.offsetAt(last) : 0) + PAINTED_MARGIN,
  };
}
