import * as vscode from 'vscode';
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import { anchorProblemsIn, type AnchorProblem } from '../../../annotations/anchorProblems';
import { spellingSimilarity, placesInPassage } from '../../../annotations/lostPlaces';
import { hasLeftOrphan } from '../../../workspace/corpus/renameCandidates';
import { isCorpusFile } from '../../../workspace/tasks/projectIndex';
import { quote } from '../../../text/span';
import { shorten } from '../../../util/strings';
import { inertLabel, inform, showFailure } from '../../ui/messages';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import { readAsEditor } from '../../state/textEncoding';
import { describeAnchorProblem } from '../../ui/describeDecisions';
import { annotatedTexts, offerRenameCandidates } from './moves';
import { Offer, repairsFor, selectedPlace, type Search, type Selected } from './repairs';

/** Goes through the anchor problems of the active text, or else of the workspace, until the user stops. */
export async function repairAll(services: Services): Promise<void> {
  const { active } = services.texts;
  const selection = selectedPlace(services);
  await active?.opened;
  if (active && anchorProblemsIn(active.file).length > 0) {
    await repairText(services, active, selection);
    return;
  }
  let found = false;
  for (const path of await annotatedTexts()) {
    if (await hasLeftOrphan(path)) {
      found = true;
      await offerRenameCandidates(services, path);
      continue;
    }
    const text = await openIfItHasProblems(services, path).catch(showFailure);
    found ||= text !== undefined;
    if (text && !(await repairText(services, text, selection))) {
      return;
    }
  }
  if (!found) {
    inform('No decision needs repair.');
  }
}

async function openIfItHasProblems({ texts, projects }: Services, path: string) {
  const uri = vscode.Uri.file(path);
  if (!projects.covers(uri) || anchorProblemsIn(await texts.fileAt(path)).length === 0) {
    return undefined;
  }
  const text = texts.of((await vscode.window.showTextDocument(uri)).document);
  await text?.opened;
  return text;
}

/** Returns false if the user stopped. */
async function repairText(
  services: Services,
  text: OpenText,
  selection?: Selected,
): Promise<boolean> {
  const search = { selection, others: await textsWithLostPassages(services, text) };
  const skipped = new Set<unknown>();
  for (;;) {
    const problems = anchorProblemsIn(text.file).filter(
      ({ mentions }) => !skipped.has(mentions[0]),
    );
    if (problems.length === 0) {
      return true;
    }
    const problem = nextProblem(problems, selection);
    const row = await chooseRepair(text, problem, search, problems.length);
    if (!row) {
      return false;
    }
    if (row.offer) {
      await row.offer.take(services);
    } else {
      skipped.add(problem.mentions[0]);
    }
  }
}

/** If the user has selected words, starts with the problem whose words are most similar. */
function nextProblem(problems: AnchorProblem[], selection: Selected | undefined): AnchorProblem {
  if (!selection || selection.file.storedAt(selection.spans).length > 0) {
    return problems[0];
  }
  const words = shorten(quote(selection.text, selection.spans));
  const scores = problems.map(({ mentions }) => spellingSimilarity(mentions[0].words, words));
  return problems[scores.indexOf(scores.reduce((a, b) => Math.max(a, b)))];
}

/** The project's other texts that hold the passage of a lost decision, as after cut and paste. */
async function textsWithLostPassages(
  { texts }: Services,
  { file, project }: OpenText,
): Promise<AnnotatedFile[]> {
  const lost = file.stored.filter(({ isPlaced }) => !isPlaced);
  const found: AnnotatedFile[] = [];
  for (const path of lost.length > 0 ? await project.textPaths() : []) {
    // An unreadable text is reported when it is opened.
    const text =
      texts.at(path)?.file.currentText ??
      (await readAsEditor(vscode.Uri.file(path), project.config?.encoding).catch(() => ''));
    const holdsPassage = lost.some((stored) => placesInPassage(stored, text).length > 0);
    if (path !== file.textPath && holdsPassage && !isCorpusFile(text)) {
      await texts.fileAt(path).then((other) => found.push(other), showFailure);
    }
  }
  return found;
}

interface Row extends vscode.QuickPickItem {
  offer?: Offer;
}

function chooseRepair(text: OpenText, problem: AnchorProblem, search: Search, left: number) {
  const editor = vscode.window.visibleTextEditors.find(
    ({ document }) => document === text.document,
  );
  const rows = repairsFor(text, problem, search).map((repair): Row => {
    return { label: inertLabel(repair.title), offer: new Offer(text.file, problem, repair) };
  });
  // Enter must not discard a decision, or give it to words that nobody has chosen.
  const preferred = rows.filter(({ offer }) => offer?.repair.isPreferred);
  rows.splice(preferred.length, 0, { label: 'Skip' });
  return vscode.window.showQuickPick(rows, {
    title: `${inertLabel(describeAnchorProblem(text.project, problem))} (${left} left)`,
    placeHolder: 'Choose a repair. For other words, select them first and run this command again.',
    onDidSelectItem({ offer }: Row) {
      const place = offer?.repair.place;
      const range = text.rangeOf(place?.file === text.file ? place.spans[0] : problem.span);
      editor?.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    },
  });
}
