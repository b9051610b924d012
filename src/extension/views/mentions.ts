import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Mention } from '../../model/mention';
import type { MovingMention } from '../../model/movingMention';
import { shiftSpan } from '../../text/edits';
import { contains, extent, spansKey, type Span } from '../../text/span';
import { counted, shorten } from '../../text/strings';
import { showFailure } from '../messages';
import type { OpenText } from '../openText';
import type { MentionPlace } from '../place';
import type { Services } from '../services';
import { STATUS_NAMES } from '../statusNames';
import { activeText, mentionAtCursor } from './cursor';
import { labelOf } from './labels';
import { Soon } from '../soon';
import { Tree, type Presenter } from './tree';

const DELAY_MS = 150;
/** Made on first use, as the first collator takes milliseconds. */
let sameWords: Intl.Collator | undefined;

/** A long text has thousands, so it holds little. Only the rows that are shown spell it out. */
interface Entry extends Span {
  text: OpenText;
  moving: MovingMention;
  /** How many before it have the same spans. */
  repeat: number;
  outer: Entry | undefined;
  inner: Entry[] | undefined;
}

const PRESENTER: Presenter<Entry> = {
  keyOf: (entry) => `${spansKey(spansOf(entry))} ${entry.repeat}`,
  itemOf,
  childrenOf: ({ inner = [] }) => inner,
  pageOf(entries) {
    const lineOf = ({ text, start }: Entry) => text.document.positionAt(start).line + 1;
    const open = entries.filter(({ moving }) => !moving.isDecided).length;
    const label = `Lines ${lineOf(entries[0])}–${lineOf(entries[entries.length - 1])}`;
    return { label, description: `${open} open` };
  },
};

export function registerMentions({ context, texts }: Services): void {
  let entries: Entry[] = [];
  const roots = () => {
    const text = activeText(texts);
    entries = text ? nest(text) : [];
    return entries.filter(({ outer }) => !outer);
  };
  const tree = new Tree('referent.mentions', roots, PRESENTER);

  async function revealAtCursor(): Promise<void> {
    const mention = tree.view.visible && !refresh.isDue ? mentionAtCursor(texts) : undefined;
    if (mention) {
      // After a refresh, this is what fills `entries`.
      await tree.getChildren();
      const entry = entries.find((one) => isEntryOf(mention, one));
      await tree.reveal(pathDownTo(entry).map((step) => (one) => one === step));
    }
  }
  const follow: Soon = new Soon(DELAY_MS, () => void revealAtCursor().catch(showFailure));
  const refresh = new Soon(DELAY_MS, () => {
    const text = activeText(texts);
    tree.view.description = text && basename(text.file.textPath);
    tree.view.message = explainEmpty(text);
    tree.refresh();
    follow.request();
  });
  refresh.request();

  context.subscriptions.push(
    tree,
    follow,
    refresh,
    texts.onDidChange((document) => {
      if (document === vscode.window.activeTextEditor?.document) {
        refresh.requestFor(texts.of(document));
      }
    }),
    vscode.window.onDidChangeActiveTextEditor(refresh.request),
    // A refresh ends by following the cursor.
    vscode.window.onDidChangeTextEditorSelection(() => refresh.isDue || follow.request()),
    tree.view.onDidChangeVisibility(follow.request),
    vscode.commands.registerCommand('_referent.selectMention', (place: MentionPlace) =>
      select(place).catch(showFailure),
    ),
  );
}

function explainEmpty(text: OpenText | undefined): string | undefined {
  if (!text) {
    return "Open one of the project's texts to see its mentions.";
  }
  if (text.shown.all.length > 0) {
    return undefined;
  }
  const isAwaited = !text.suggester.hasLinked && text.project.state !== 'failed';
  return isAwaited ? 'Finding terms…' : 'This text has no mentions.';
}

/** Puts each mention under the nearest one around it. */
function nest(text: OpenText): Entry[] {
  let previous: Entry | undefined;
  return text.shown.all.map((moving) => {
    const { start, end } = moving;
    const entry: Entry = { text, moving, start, end, repeat: 0, outer: previous, inner: undefined };
    while (entry.outer && !isInside(entry, entry.outer)) {
      entry.outer = entry.outer.outer;
    }
    const { outer } = entry;
    if (outer) {
      entry.repeat = spansKey(spansOf(outer)) === spansKey(spansOf(entry)) ? outer.repeat + 1 : 0;
      (outer.inner ??= []).push(entry);
    }
    previous = entry;
    return entry;
  });
}

/** As they were when the list was made. The mention may have moved since, or lost its words. */
function spansOf({ moving, start, end }: Entry): Span[] {
  const spans = moving.parts > 1 ? moving.spans : undefined;
  return spans?.map((span) => shiftSpan(span, start - moving.start)) ?? [{ start, end }];
}

function isInside(inner: Entry, outer: Entry): boolean {
  return (
    contains(outer, inner) &&
    spansOf(inner).every((span) => spansOf(outer).some((part) => contains(part, span)))
  );
}

function isEntryOf({ spans, className }: Mention, entry: Entry): boolean {
  return (
    entry.start === spans[0].start &&
    spansKey(spansOf(entry)) === spansKey(spans) &&
    entry.moving.reading.className === className
  );
}

function pathDownTo(entry: Entry | undefined): Entry[] {
  return entry ? [...pathDownTo(entry.outer), entry] : [];
}

function itemOf(entry: Entry): vscode.TreeItem & { place: MentionPlace } {
  const { text, moving, inner } = entry;
  const spans = spansOf(entry);
  const mention = { ...moving.reading, spans };
  const { status, note } = mention;
  const place = { uri: text.document.uri.toString(), spans };
  const { name, icon, color } = STATUS_NAMES[status];
  const parts = spans.map(({ start, end }) => text.file.slice(start, end));
  const label = shorten(parts.join(' … '));
  const description = describeMeaning(mention, text, label);
  const { Expanded, None } = vscode.TreeItemCollapsibleState;
  const line = text.rangeOf(extent(spans)).start.line + 1;
  return {
    label,
    description,
    tooltip: [`${name}, line ${line}`, description, note].filter(Boolean).join('\n'),
    accessibilityInformation: { label: `${label}, ${name}, ${description}` },
    iconPath: new vscode.ThemeIcon(icon, new vscode.ThemeColor(color)),
    collapsibleState: inner ? Expanded : None,
    contextValue: 'mention',
    command: { title: 'Select', command: '_referent.selectMention', arguments: [place] },
    place,
  };
}

function describeMeaning(mention: Mention, text: OpenText, words: string): string {
  if (mention.status === 'REJECTED') {
    return 'rejected';
  }
  if (!mention.link) {
    return mention.meanings.length > 0 ? counted(mention.meanings.length, 'candidate') : '';
  }
  const knowledgeBase = text.project.vocabulary?.knowledgeBase;
  const name = labelOf(mention, 'name', knowledgeBase);
  const id = labelOf(mention, 'id', knowledgeBase);
  sameWords ??= new Intl.Collator('en', { sensitivity: 'base', ignorePunctuation: true });
  return name === id || sameWords.compare(name, words) === 0 ? id : `${name} · ${id}`;
}

async function select({ uri, spans }: MentionPlace): Promise<void> {
  const editor = await vscode.window.showTextDocument(vscode.Uri.parse(uri));
  const { document } = editor;
  const selections = spans.map(
    ({ start, end }) => new vscode.Selection(document.positionAt(start), document.positionAt(end)),
  );
  editor.selections = selections;
  editor.revealRange(selections[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
