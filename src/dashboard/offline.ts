import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isErrorReport } from '../evaluate/causes/errorReport';
import type { Place, SystemReport } from '../evaluate/report';
import { inBatches } from '../io/byteBatch';
import { PAGE_END, PAGE_TITLE, pageStart } from './html';
import { jsonParts } from './jsonParts';
import { OFFLINE_STATE_ID, type DashboardState } from './protocol';

/** The dashboard as one file that needs no network and can load nothing. `distFolder` has the built page. */
export async function offlineHtml(
  state: DashboardState,
  distFolder: string,
): Promise<AsyncIterable<Buffer>> {
  const [script, styles] = await Promise.all(
    ['dashboard.js', 'dashboard.css'].map((name) => readFile(join(distFolder, name), 'utf8')),
  );
  return inBatches(pageParts(withoutPaths(state), script, styles));
}

/** Whether a file that starts like this is one of the two reports that an evaluation writes. */
export function isReport(head: string): boolean {
  return head.includes(PAGE_TITLE) || isErrorReport(head);
}

function* pageParts(state: DashboardState, script: string, styles: string): Generator<string> {
  const head = `<style>${styles}</style>`;
  yield pageStart({ scriptSource: hashOf(script), styleSource: hashOf(styles), head });
  yield `<script type="application/json" id="${OFFLINE_STATE_ID}">`;
  for (const part of jsonParts(state)) {
    // Without any "<", no text of the user's can end the element or start a comment.
    yield part.replaceAll('<', '\\u003c');
  }
  yield `</script>\n<script>${script}</script>${PAGE_END}`;
}

function hashOf(content: string): string {
  return `'sha256-${createHash('sha256').update(content).digest('base64')}'`;
}

/** The file is made to be passed on, and folder names say who made it and where. */
function withoutPaths(state: DashboardState): DashboardState {
  if (state.status !== 'finished') {
    return state;
  }
  const problems = state.evaluation.problems.map((problem) => ({
    ...problem,
    file: basename(problem.file),
  }));
  const systems = state.evaluation.systems.map(withoutPlaces);
  const suspects = state.evaluation.suspects?.map(withoutPlace);
  return {
    ...state,
    canCurate: false,
    // A reader of the file knows of no latest change.
    previous: undefined,
    keptRun: state.keptRun && withoutPlaces(state.keptRun),
    evaluation: { ...state.evaluation, systems, suspects, problems, goldTexts: undefined },
  };
}

function withoutPlaces<Run extends Pick<SystemReport, 'cases'>>(run: Run): Run {
  return { ...run, cases: run.cases?.map(withoutPlace) };
}

function withoutPlace<Item extends { place?: Place }>(item: Item): Item {
  return { ...item, place: undefined };
}
