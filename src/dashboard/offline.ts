import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Place } from '../evaluate/report';
import { pageHtml } from './html';
import { OFFLINE_STATE_ID, type DashboardState } from './protocol';

/** The dashboard as one file that needs no network and can load nothing. `distFolder` has the built page. */
export async function offlineHtml(state: DashboardState, distFolder: string): Promise<string> {
  const [script, styles] = await Promise.all(
    ['dashboard.js', 'dashboard.css'].map((name) => readFile(join(distFolder, name), 'utf8')),
  );
  const hashOf = (content: string) =>
    `'sha256-${createHash('sha256').update(content).digest('base64')}'`;
  // Without any "<", no text of the user's can end the element or start a comment.
  const data = JSON.stringify(withoutPaths(state)).replaceAll('<', '\\u003c');
  return pageHtml({
    scriptSource: hashOf(script),
    styleSource: hashOf(styles),
    head: `<style>${styles}</style>`,
    body: `<script type="application/json" id="${OFFLINE_STATE_ID}">${data}</script>\n<script>${script}</script>`,
  });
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
  const systems = state.evaluation.systems.map((system) => ({
    ...system,
    cases: system.cases?.map(withoutPlace),
  }));
  const suspects = state.evaluation.suspects?.map(withoutPlace);
  return {
    ...state,
    canCurate: false,
    evaluation: { ...state.evaluation, systems, suspects, problems, goldTexts: undefined },
  };
}

function withoutPlace<Item extends { place?: Place }>(item: Item): Item {
  return { ...item, place: undefined };
}
