import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { formatTerm } from '../../../kb/query/query';
import { linkedIds } from '../../../model/mention';
import { counted, shorten } from '../../../util/strings';
import { describeConcept } from '../../ui/describeConcept';
import { showFailure } from '../../ui/messages';
import type { Services } from '../../state/services';
import { mentionAtCursor } from './cursor';
import { Debouncer } from '../../../util/scheduler';
import { Tree, type Presenter, type Row } from '../../ui/tree';

const DELAY_MS = 200;
const PAGE_NAME_LENGTH = 18;

interface Entry {
  knowledgeBase: KnowledgeBase;
  index: number;
}

const PRESENTER: Presenter<Entry> = {
  keyOf: ({ index }) => String(index),
  itemOf,
  tooltipOf: ({ knowledgeBase, index }) =>
    new vscode.MarkdownString(
      describeConcept(knowledgeBase.conceptAt(index).id, knowledgeBase),
      true,
    ),
  childrenOf: ({ knowledgeBase, index }) => sorted(knowledgeBase, childrenOf(knowledgeBase, index)),
  pageOf: (entries) => ({
    label: [entries[0], entries[entries.length - 1]]
      .map((entry) => shorten(nameOf(entry), PAGE_NAME_LENGTH))
      .join(' – '),
    description: counted(entries.length, 'concept'),
  }),
};

export function registerConcepts(services: Services): void {
  const { extensionContext, projects, texts } = services;
  let project = projects.active;
  let shown: KnowledgeBase | undefined;
  const roots = () => (shown ? sorted(shown, shown.graph.roots()) : []);
  const tree = new Tree('referent.concepts', () => ({ values: roots(), presenter: PRESENTER }));

  const follow = new Debouncer(DELAY_MS, () => {
    const mention = tree.view.visible ? mentionAtCursor(texts) : undefined;
    const [id] = mention ? linkedIds(mention) : [];
    const index = id === undefined ? undefined : shown?.indexOf(shown.find(id)?.id ?? id);
    if (shown && index !== undefined) {
      void tree.reveal(
        shown.graph.pathFromRoot(index).map((step) => (entry) => entry.index === step),
      );
    }
  });

  function review(): void {
    project = projects.active;
    const knowledgeBase = project?.vocabulary?.knowledgeBase;
    const lack =
      project?.state === 'loading' ? 'Loading the knowledge base…' : 'No knowledge base is loaded.';
    tree.view.message = knowledgeBase ? undefined : lack;
    if (knowledgeBase !== shown) {
      shown = knowledgeBase;
      tree.refresh();
    }
    follow.request();
  }

  async function findMentions(row?: Row<Entry>): Promise<void> {
    if (project && row) {
      const [{ knowledgeBase, index }] = row.values;
      const query = `?(${formatTerm(knowledgeBase.conceptAt(index).id)})`;
      await vscode.commands.executeCommand('_referent.runQuery', project, query);
    }
  }

  extensionContext.subscriptions.push(
    tree,
    follow,
    projects.onDidChange(review),
    vscode.window.onDidChangeActiveTextEditor((editor) => editor && review()),
    vscode.window.onDidChangeTextEditorSelection(() => follow.request()),
    texts.onDidStore(() => follow.request()),
    tree.view.onDidChangeVisibility(follow.request),
    vscode.commands.registerCommand('referent.findConceptMentions', (row?: Row<Entry>) =>
      findMentions(row).catch(showFailure),
    ),
  );
}

function childrenOf({ graph }: KnowledgeBase, index: number): number[] {
  return graph.childrenOf(index).filter((child) => child !== index);
}

function sorted(knowledgeBase: KnowledgeBase, indexes: number[]): Entry[] {
  return [...knowledgeBase.sortedByName(indexes)].map((index) => ({ knowledgeBase, index }));
}

function nameOf({ knowledgeBase, index }: Entry): string {
  const { name, id } = knowledgeBase.conceptAt(index);
  return name || id;
}

function itemOf({ knowledgeBase, index }: Entry): vscode.TreeItem {
  const { id, obsolete } = knowledgeBase.conceptAt(index);
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  return {
    label: nameOf({ knowledgeBase, index }),
    description: obsolete ? `${id} · obsolete` : id,
    collapsibleState: childrenOf(knowledgeBase, index).length > 0 ? Collapsed : None,
    contextValue: 'concept',
  };
}
