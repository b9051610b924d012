import { basename } from 'node:path';
import * as vscode from 'vscode';
import { Nesting } from '../../../annotations/nesting';
import { isDecided, type Mention } from '../../../model/mention';
import { plainWords } from '../../../text/runningText';
import { shownStatus } from '../../../model/scheme';
import { spansKey } from '../../../text/span';
import { memoizeWeakly } from '../../../util/collections';
import { counted, shorten } from '../../../util/strings';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import { dotted } from '../../ui/describeConcept';
import type { MentionPlace } from '../../ui/place';
import { rangeIn, selectRanges } from '../../ui/ranges';
import { STATUS_NAMES } from '../../ui/statusNames';
import { Tree, type Presenter } from '../../ui/tree';
import { mentionAtCursor } from '../../state/cursor';
import { followCursor } from './cursor';
import { labelOf, schemeLabelsOf } from './labels';

/** Made on first use, as the first collator takes milliseconds. */
let sameWords: Intl.Collator | undefined;

const nestingOf = memoizeWeakly((shown: readonly Mention[]) => new Nesting(shown));

export function registerMentions(services: Services): void {
  const { commands, extensionContext, projects, scheduler, texts } = services;
  const tree = new Tree<Mention>('referent.mentions', () => {
    const text = texts.active;
    return text && { values: nestingOf(text.file.shown).outermost, presenter: presenterOf(text) };
  });

  async function revealAtCursor(): Promise<void> {
    const text = texts.active;
    // A refresh ends by following the cursor.
    if (text && tree.view.visible && !scheduler.isWaiting(refresh)) {
      const path = nestingOf(text.file.shown).pathTo(mentionAtCursor(texts));
      await tree.reveal(path.map((step) => (mention) => mention === step));
    }
  }

  function refresh(): void {
    const text = texts.active;
    tree.view.description = text && basename(text.file.textPath);
    tree.view.message = explainEmpty(text);
    tree.refresh();
    scheduler.afterPause(revealAtCursor);
  }

  scheduler.afterPause(refresh);
  commands.register('_referent.selectMention', select);
  extensionContext.subscriptions.push(
    tree,
    followCursor(services, tree.view, revealAtCursor),
    texts.onDidChange(
      ({ document }) =>
        document === vscode.window.activeTextEditor?.document && scheduler.afterPause(refresh),
    ),
    projects.onDidChange(() => scheduler.afterPause(refresh)),
    vscode.window.onDidChangeActiveTextEditor(() => scheduler.afterPause(refresh)),
  );
}

function presenterOf(text: OpenText): Presenter<Mention> {
  const nesting = nestingOf(text.file.shown);
  return {
    keyOf: ({ spans }) => spansKey(spans),
    itemOf: (mention) => itemOf(mention, text, nesting.within(mention).length > 0),
    childrenOf: (mention) => nesting.within(mention),
    pageOf(mentions) {
      const open = mentions.filter((mention) => !isDecided(mention)).length;
      const [first, last] = [mentions[0], mentions[mentions.length - 1]];
      return {
        label: `Lines ${lineOf(first, text)}–${lineOf(last, text)}`,
        description: `${open} open`,
      };
    },
  };
}

function lineOf({ spans }: Mention, { document }: OpenText): number {
  return document.positionAt(spans[0].start).line + 1;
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

function itemOf(
  mention: Mention,
  text: OpenText,
  hasInner: boolean,
): vscode.TreeItem & { place: MentionPlace } {
  const { spans, status, note } = mention;
  const scheme = text.project.config?.scheme;
  const place = { uri: text.document.uri.toString(), spans };
  const { name, icon, color } = STATUS_NAMES[shownStatus(mention, scheme)];
  const parts = spans.map((span) => plainWords(text.file.currentText, [span]));
  const label = shorten(parts.join(' … '));
  const labels = status === 'REJECTED' ? [] : schemeLabelsOf(mention, scheme);
  const description = dotted([describeMeaning(mention, text, label), ...labels]);
  const { Expanded, None } = vscode.TreeItemCollapsibleState;
  return {
    label,
    description,
    tooltip: [`${name}, line ${lineOf(mention, text)}`, description, note]
      .filter(Boolean)
      .join('\n'),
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
  selectRanges(
    editor,
    spans.map((span) => rangeIn(editor.document, span)),
  );
}
