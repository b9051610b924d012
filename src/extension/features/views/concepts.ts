import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { formatTerm } from '../../../kb/query/query';
import { linkedIds } from '../../../model/mention';
import { counted, shorten } from '../../../util/strings';
import { describeConcept, dotted, type ConceptRow } from '../../ui/describeConcept';
import type { Services } from '../../state/services';
import { mentionAtCursor } from '../../state/cursor';
import { followCursor } from './cursor';
import { Tree, type Presenter } from '../../ui/tree';

const PAGE_NAME_LENGTH = 18;

interface Entry {
  knowledgeBase: KnowledgeBase;
  index: number;
}

/** Its values are bare indexes, as a level may have millions of concepts. */
function presenterOf(knowledgeBase: KnowledgeBase): Presenter<number> {
  return {
    keyOf: String,
    itemOf: (index): vscode.TreeItem & ConceptRow => ({
      ...itemOf({ knowledgeBase, index }),
      conceptId: knowledgeBase.conceptAt(index).id,
    }),
    tooltipOf: (index) =>
      new vscode.MarkdownString(
        describeConcept(knowledgeBase.conceptAt(index).id, knowledgeBase),
        true,
      ),
    childrenOf: (index) => knowledgeBase.sortedByName(childrenOf(knowledgeBase, index)),
    pageOf: (indexes) => ({
      label: [indexes[0], indexes[indexes.length - 1]]
        .map((index) => shorten(nameOf({ knowledgeBase, index }), PAGE_NAME_LENGTH))
        .join(' – '),
      description: counted(indexes.length, 'concept'),
    }),
  };
}

export function registerConcepts(services: Services): void {
  const { commands, extensionContext, projects, scheduler, texts } = services;
  let project = projects.active;
  let shown: KnowledgeBase | undefined;
  const tree = new Tree(
    'referent.concepts',
    () =>
      shown && { values: shown.sortedByName(shown.graph.roots()), presenter: presenterOf(shown) },
  );

  async function revealAtCursor(): Promise<void> {
    const mention = tree.view.visible ? mentionAtCursor(texts) : undefined;
    const [id] = mention ? linkedIds(mention) : [];
    const index = id === undefined ? undefined : shown?.indexOf(shown.find(id)?.id ?? id);
    if (shown && index !== undefined) {
      await tree.reveal(shown.graph.pathFromRoot(index).map((step) => (other) => other === step));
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

  async function findMentions(row?: ConceptRow): Promise<void> {
    if (project && row) {
      const query = `?(${formatTerm(row.conceptId)})`;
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
