import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isErrorReport } from '../evaluate/causes/errorReport';
import type { Place } from '../evaluate/places';
import type { SystemReport } from '../evaluate/report';
import { inBatches } from '../io/byteBatch';
import { PAGE_END, PAGE_TITLE, pageStart } from './html';
import { jsonParts } from './jsonParts';
import { OFFLINE_STATE_ID, type DashboardState } from './protocol';

/** Exports the dashboard as one self-contained HTML file. `distFolder` holds the built page. */
export async function offlineHtml(
  state: DashboardState,
  distFolder: string,
): Promise<AsyncIterable<Buffer>> {
  const [script, styles] = await Promise.all(
    ['dashboard.js', 'dashboard.css'].map((name) => readFile(join(distFolder, name), 'utf8')),
  );
  return inBatches(pageParts(withoutPaths(state), script, styles));
}

/** Whether a file that starts with `head` is an exported dashboard or a CSV error report. */
export function isReport(head: string): boolean {
  return head.includes(PAGE_TITLE) || isErrorReport(head);
}

function* pageParts(state: DashboardState, script: string, styles: string): Generator<string> {
  const head = `<style>${styles}</style>`;
  yield pageStart({ scriptSource: hashOf(script), styleSource: hashOf(styles), head });
  yield `<script type="application/json" id="${OFFLINE_STATE_ID}">`;
  for (const part of jsonParts(state)) {
    // Escape "<", so that user text cannot close the script element or start a comment.
    yield part.replaceAll('<', '\\u003c');
  }
  yield `</script>\n<script>${script}</script>${PAGE_END}`;
}

function hashOf(content: string): string {
  return `'sha256-${createHash('sha256').update(content).digest('base64')}'`;
}

/** Removes file paths, because the export is meant to be shared and paths reveal user names. */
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
    // Scores from before the latest change mean nothing to a reader of the file.
    previous: undefined,
    evaluation: { ...state.evaluation, systems, suspects, problems, goldTexts: undefined },
  };
}

function withoutPlaces(system: SystemReport): SystemReport {
  return { ...system, cases: system.cases?.map(withoutPlace) };
}

function withoutPlace<Item extends { place?: Place }>(item: Item): Item {
  return { ...item, place: undefined };
}
