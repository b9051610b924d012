// Leaves a branch of the hierarchy out of the suggestions, by `except` in referent.json.
import * as vscode from 'vscode';
import { linkedIds } from '../../../model/mention';
import { counted } from '../../../util/strings';
import { editExcepted } from '../../../workspace/config/exceptedBranches';
import { loadedProject } from '../../state/activeProject';
import { mentionAtCursor } from '../../state/cursor';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { pickConcept } from '../../ui/conceptPicker';
import type { ConceptRow } from '../../ui/describeConcept';
import { inertLabel, inform } from '../../ui/messages';

/** A concept's id, or its row in the Concepts view. */
export type ConceptArgument = string | ConceptRow;

/** A concept of the UMLS can have thousands of ancestors, and counting each branch takes time. */
const MAX_ANCESTORS = 30;

function idOf(argument: ConceptArgument): string {
  return typeof argument === 'string' ? argument : argument.conceptId;
}

export async function neverSuggestBranch(services: Services, given?: ConceptArgument) {
  const loaded = await loadedProject(services);
  const id = loaded && (given ? idOf(given) : await askForBranch(services, loaded.vocabulary));
  if (!loaded || id === undefined) {
    return;
  }
  const { project, vocabulary } = loaded;
  const { knowledgeBase } = vocabulary;
  const index = knowledgeBase.indexOf(id);
  const sources = project.config?.vocabulary.knowledgeBases ?? [];
  if (index === undefined || sources.length === 0) {
    return;
  }
  const name = `“${knowledgeBase.conceptAt(index).name || id}”`;
  if (sources.some(({ except }) => except?.includes(id))) {
    inform(`${name} and the concepts under it are left out already.`);
    return;
  }
  // A concept from the curations has no entry of its own, and `except` holds for all sources.
  const { path } = sources.at(knowledgeBase.sourceOf(index)) ?? sources[0];
  const label = `never suggesting the branch ${name}`;
  const effect = { apply: () => except(project, path, id), revert: () => allow(project, path, id) };
  await services.store.apply({ label, effect });
  const under = knowledgeBase.graph.withDescendants(index).size - 1;
  const subject =
    under > 0 ? `${name} and ${counted(under, 'concept')} under it are` : `${name} is`;
  inform(`${subject} no longer suggested. See "except" in referent.json.`);
}

export async function suggestBranch(services: Services, given: ConceptArgument) {
  const loaded = await loadedProject(services);
  if (!loaded) {
    return;
  }
  const { project, vocabulary } = loaded;
  const concept = vocabulary.knowledgeBase.find(idOf(given));
  const listed = (project.config?.vocabulary.knowledgeBases ?? []).flatMap(
    ({ path, except = [] }) =>
      except
        .filter((id) => vocabulary.knowledgeBase.find(id)?.id === concept?.id)
        .map((id) => ({ path, id })),
  );
  const forEach = (edit: typeof allow) => async () => {
    for (const { path, id } of listed) {
      await edit(project, path, id);
    }
  };
  if (concept && listed.length > 0) {
    const label = `suggesting the branch “${concept.name || concept.id}” again`;
    await services.store.apply({
      label,
      effect: { apply: forEach(allow), revert: forEach(except) },
    });
  }
}

async function except(project: Project, sourcePath: string, id: string): Promise<void> {
  await editExcepted(project.configPath, sourcePath, (ids) => [...new Set([...ids, id])]);
  await project.reload();
}

async function allow(project: Project, sourcePath: string, id: string): Promise<void> {
  await editExcepted(project.configPath, sourcePath, (ids) => ids.filter((one) => one !== id));
  await project.reload();
}

/** Offers the concept at the cursor and those above it, or else a search. */
async function askForBranch(
  { texts }: Services,
  vocabulary: NonNullable<Project['vocabulary']>,
): Promise<string | undefined> {
  const { knowledgeBase } = vocabulary;
  const title = 'Never Suggest This Branch';
  const mention = mentionAtCursor(texts);
  const id = mention && (linkedIds(mention).at(0) ?? mention.meanings.at(0)?.id);
  const start = id === undefined ? undefined : knowledgeBase.indexOf(id);
  if (start === undefined) {
    return (await pickConcept(vocabulary, { title, value: '' }))?.concept.id;
  }
  const { graph } = knowledgeBase;
  const rows = [...graph.withAncestors(start)].slice(0, MAX_ANCESTORS).map((index) => {
    const { id, name } = knowledgeBase.conceptAt(index);
    const size = counted(graph.withDescendants(index).size, 'concept');
    return { id, label: inertLabel(name || id), description: `${inertLabel(id)} · ${size}` };
  });
  const placeHolder = 'Choose the top of the branch: this concept, or one above it';
  return (await vscode.window.showQuickPick(rows, { title, placeHolder }))?.id;
}
