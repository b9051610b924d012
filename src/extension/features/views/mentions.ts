import { basename } from 'node:path';
import * as vscode from 'vscode';
import { isDecided, type Mention } from '../../../model/mention';
import { Nesting } from '../../../annotations/nesting';
import { extent, spansKey } from '../../../text/span';
import { counted, shorten } from '../../../util/strings';
import { showFailure } from '../../ui/messages';
import type { OpenText } from '../../state/openText';
import type { MentionPlace } from '../../ui/place';
import type { Services } from '../../state/services';
import { STATUS_NAMES } from '../../ui/statusNames';
import { activeText, mentionAtCursor } from './cursor';
import { labelOf } from './labels';
import { Debouncer } from '../../../util/scheduler';
import { Tree, type Presenter } from '../../ui/tree';

const DELAY_MS = 150;
/** Made on first use, as the first collator takes milliseconds. */
let sameWords: Intl.Collator | undefined;

function presenterOf(text: OpenText, nesting: Nesting): Presenter<Mention> {
  const lineOf = ({ spans }: Mention) => text.document.positionAt(spans[0].start).line + 1;
  return {
    keyOf: (moving) => spansKey(moving.spans),
    itemOf: (moving) => itemOf(moving, text, nesting.within(moving).length > 0),
    childrenOf: (moving) => nesting.within(moving),
    pageOf(mentions) {
      const open = mentions.filter((one) => !isDecided(one)).length;
      const label = `Lines ${lineOf(mentions[0])}–${lineOf(mentions[mentions.length - 1])}`;
      return { label, description: `${open} open` };
    },
  };
}

export function registerMentions({ extensionContext, scheduler, texts }: Services): void {
  let nesting = new Nesting([]);
  const tree = new Tree<Mention>('referent.mentions', () => {
    const text = activeText(texts);
    nesting = new Nesting(text?.file.shown ?? []);
    return text && { values: nesting.outermost, presenter: presenterOf(text, nesting) };
  });

  async function revealAtCursor(): Promise<void> {
    const mention = tree.view.visible && !refresh.isPending ? mentionAtCursor(texts) : undefined;
    if (mention) {
      // After a refresh, this is what renews `nesting`.
      await tree.getChildren();
      const moving = nesting.all.find((one) => isSame(mention, one));
      await tree.reveal(nesting.pathTo(moving).map((step) => (one) => one === step));
    }
  }
  const follow: Debouncer = new Debouncer(DELAY_MS, () => void revealAtCursor().catch(showFailure));
  const refresh = new Debouncer(DELAY_MS, () => {
    const text = activeText(texts);
    tree.view.description = text && basename(text.file.textPath);
    tree.view.message = explainEmpty(text);
    tree.refresh();
    follow.request();
  });
  refresh.request();

  extensionContext.subscriptions.push(
    tree,
    follow,
    refresh,
    texts.onDidChange(({ document }) => {
      if (document === vscode.window.activeTextEditor?.document) {
        scheduler.afterPause(refresh.request);
      }
    }),
    vscode.window.onDidChangeActiveTextEditor(refresh.request),
    // A refresh ends by following the cursor.
    vscode.window.onDidChangeTextEditorSelection(() => refresh.isPending || follow.request()),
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
  if (text.file.shown.length > 0) {
    return undefined;
  }
  if (text.project.state === 'failed') {
    return 'No knowledge base is loaded, so no terms are suggested.';
  }
  return text.file.hasLinked ? 'This text has no mentions.' : 'Finding terms…';
}

function isSame({ spans, className }: Mention, moving: Mention): boolean {
  return (
    moving.spans[0].start === spans[0].start &&
    spansKey(moving.spans) === spansKey(spans) &&
    moving.className === className
  );
}

function itemOf(
  moving: Mention,
  text: OpenText,
  hasInner: boolean,
): vscode.TreeItem & { place: MentionPlace } {
  const spans = moving.spans;
  const mention = moving;
  const { status, note } = mention;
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
    collapsibleState: hasInner ? Expanded : None,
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
