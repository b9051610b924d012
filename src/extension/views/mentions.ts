import { basename } from 'node:path';
import * as vscode from 'vscode';
import { isDecided, type Mention } from '../../model/mention';
import { contains, extent, spansKey } from '../../text/span';
import { counted, shorten } from '../../text/strings';
import { showFailure } from '../messages';
import type { OpenText } from '../openText';
import type { MentionPlace } from '../place';
import type { Services } from '../services';
import { STATUS_NAMES } from '../statusNames';
import { activeText, mentionAtCursor } from './cursor';
import { labelOf } from './labels';
import { Soon } from './soon';
import { Tree, type Presenter } from './tree';

const DELAY_MS = 150;
const sameWords = new Intl.Collator('en', { sensitivity: 'base', ignorePunctuation: true });

interface Entry {
  text: OpenText;
  mention: Mention;
  key: string;
  outer?: Entry;
  inner: Entry[];
}

const PRESENTER: Presenter<Entry> = {
  keyOf: ({ key }) => key,
  itemOf,
  childrenOf: ({ inner }) => inner,
  pageOf(entries) {
    const lineOf = ({ text, mention }: Entry) => text.rangeOf(mention.spans[0]).start.line + 1;
    const open = entries.filter(({ mention }) => !isDecided(mention)).length;
    const label = `Lines ${lineOf(entries[0])}–${lineOf(entries[entries.length - 1])}`;
    return { label, description: `${open} open` };
  },
};

export function registerMentions({ context, texts }: Services): void {
  let entries = new Map<Mention, Entry>();
  const roots = () => {
    const text = activeText(texts);
    entries = text ? nest(text) : new Map<Mention, Entry>();
    return [...entries.values()].filter(({ outer }) => !outer);
  };
  const tree = new Tree('referent.mentions', roots, PRESENTER);

  const follow = new Soon(DELAY_MS, () => {
    const mention = tree.view.visible ? mentionAtCursor(texts) : undefined;
    if (mention) {
      // After a refresh, this is what fills `entries`.
      tree.getChildren();
      void tree.reveal(keysDownTo(entries.get(mention)));
    }
  });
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
        refresh.request();
      }
    }),
    vscode.window.onDidChangeActiveTextEditor(refresh.request),
    vscode.window.onDidChangeTextEditorSelection(follow.request),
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
  return text.mentions.length === 0 ? 'This text has no mentions.' : undefined;
}

/** Puts each mention under the nearest one around it. */
function nest(text: OpenText): Map<Mention, Entry> {
  const entries = new Map<Mention, Entry>();
  const repeats = new Map<string, number>();
  let outer: Entry | undefined;
  for (const mention of text.mentions) {
    while (outer && !isInside(mention, outer.mention)) {
      outer = outer.outer;
    }
    const spans = spansKey(mention.spans);
    const repeat = repeats.get(spans) ?? 0;
    repeats.set(spans, repeat + 1);
    const entry: Entry = { text, mention, key: `${spans} ${repeat}`, outer, inner: [] };
    outer?.inner.push(entry);
    entries.set(mention, entry);
    outer = entry;
  }
  return entries;
}

function isInside(inner: Mention, outer: Mention): boolean {
  return inner.spans.every((span) => outer.spans.some((part) => contains(part, span)));
}

function keysDownTo(entry: Entry | undefined): string[] {
  return entry ? [...keysDownTo(entry.outer), entry.key] : [];
}

function itemOf({ text, mention, inner }: Entry): vscode.TreeItem & { place: MentionPlace } {
  const { spans, status, note } = mention;
  const place = { uri: text.document.uri.toString(), spans };
  const { name, icon, color } = STATUS_NAMES[status];
  const parts = spans.map(({ start, end }) => text.file.currentText.slice(start, end));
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
    collapsibleState: inner.length > 0 ? Expanded : None,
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
