import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { formatTerm } from '../../../kb/query/query';
import { linkedIds } from '../../../model/mention';
import { counted, shorten } from '../../../util/strings';
import { describeConcept, dotted } from '../../ui/describeConcept';
import type { Services } from '../../state/services';
import { mentionAtCursor } from '../../state/cursor';
import { followCursor } from './cursor';
import { Tree, type Presenter, type Row } from '../../ui/tree';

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
  const { commands, extensionContext, projects, scheduler, texts } = services;
  let project = projects.active;
  let shown: KnowledgeBase | undefined;
  const roots = () => (shown ? sorted(shown, shown.graph.roots()) : []);
  const tree = new Tree('referent.concepts', () => ({ values: roots(), presenter: PRESENTER }));

  async function revealAtCursor(): Promise<void> {
    const mention = tree.view.visible ? mentionAtCursor(texts) : undefined;
    const [id] = mention ? linkedIds(mention) : [];
    const index = id === undefined ? undefined : shown?.indexOf(shown.find(id)?.id ?? id);
    if (shown && index !== undefined) {
      await tree.reveal(
        shown.graph.pathFromRoot(index).map((step) => (entry) => entry.index === step),
      );
    }
  }

  function followProject(): void {
    project = projects.active;
    const knowledgeBase = project?.vocabulary?.knowledgeBase;
    const lack =
      project?.state === 'loading' ? 'Loading the knowledge base…' : 'No knowledge base is loaded.';
    tree.view.message = knowledgeBase ? undefined : lack;
    if (knowledgeBase !== shown) {
      shown = knowledgeBase;
      tree.refresh();
    }
    scheduler.afterPause(revealAtCursor);
  }

  async function findMentions(row?: Row<Entry>): Promise<void> {
    if (project && row) {
      const [{ knowledgeBase, index }] = row.values;
      const query = `?(${formatTerm(knowledgeBase.conceptAt(index).id)})`;
      await vscode.commands.executeCommand('_referent.runQuery', project, query);
    }
  }

  commands.register('referent.findConceptMentions', findMentions);
  extensionContext.subscriptions.push(
    tree,
    followCursor(services, tree.view, revealAtCursor),
    projects.onDidChange(followProject),
    vscode.window.onDidChangeActiveTextEditor((editor) => editor && followProject()),
    texts.onDidStore(() => scheduler.afterPause(revealAtCursor)),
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
  const { branches } = knowledgeBase;
  const isLeftOut = branches !== undefined && !branches.includes(index);
  const { Collapsed, None } = vscode.TreeItemCollapsibleState;
  return {
    label: nameOf({ knowledgeBase, index }),
    description: dotted([id, obsolete ? 'obsolete' : '', isLeftOut ? 'not suggested' : '']),
    collapsibleState: childrenOf(knowledgeBase, index).length > 0 ? Collapsed : None,
    contextValue: branches?.isExcepted(index) ? 'exceptedConcept' : 'concept',
  };
}
