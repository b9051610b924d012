import * as vscode from 'vscode';
import type { Concept } from '../../../kb/concept';
import { formatTerm } from '../../../kb/query/query';
import { collapseSpace } from '../../../util/strings';
import { pickConcept } from '../../ui/conceptPicker';
import { inertLabel } from '../../ui/messages';
import type { Project } from '../../state/project';
import { loadedProject } from '../../state/activeProject';
import type { Services } from '../../state/services';

/** A longer selection is a passage, not a term. An address can be nearly this long. */
const MAX_SELECTION_LENGTH = 300;

export async function searchConcepts(services: Services): Promise<void> {
  const value = selectedWords();
  const loaded = await loadedProject(services);
  const row = loaded && (await pickConcept(loaded.vocabulary, { title: 'Search Concepts', value }));
  if (row) {
    await offerActions(loaded.project, row.concept);
  }
}

function selectedWords(): string {
  const editor = vscode.window.activeTextEditor;
  const selected = editor?.document.getText(editor.selection) ?? '';
  return selected.length > MAX_SELECTION_LENGTH ? '' : collapseSpace(selected);
}

async function offerActions(project: Project, { id, name }: Concept) {
  const term = formatTerm(id);
  const runQuery = (query: string) =>
    vscode.commands.executeCommand('_referent.runQuery', project, query);
  const actions = [
    {
      label: '$(search) Find its mentions',
      run: () => runQuery(`?(${term})`),
    },
    {
      label: '$(type-hierarchy-sub) Find mentions of everything under it',
      run: () => runQuery(`under ${term}`),
    },
    {
      label: '$(circle-slash) Never suggest this branch',
      run: () => vscode.commands.executeCommand('referent.neverSuggestBranch', id),
    },
    {
      label: '$(copy) Copy its id',
      description: inertLabel(id),
      run: () => vscode.env.clipboard.writeText(id),
    },
  ];
  const action = await vscode.window.showQuickPick(actions, {
    title: inertLabel(name ? `${name} · ${id}` : id),
    placeHolder: 'Choose what to do with this concept',
  });
  await action?.run();
}
