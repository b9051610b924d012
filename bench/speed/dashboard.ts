// How soon the dashboard shows its first scores, and a fix's new score, in the real workbench.
import assert from 'node:assert/strict';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { referent } from '../../src/formats/referent';
import { seededRandom } from '../../src/util/random';
import { openWorkbench, type Workbench } from '../../test/support/workbench';
import { timeKey } from './dashboard/timeKey';
import { median, percentile } from './measure';
import { generateCorpora, writeSides } from './measuresCorpus';
import type { Benchmark, Row } from './row';

const MENTIONS = 100_000;
const ROUNDS = 12;
const PAUSE_MS = [100, 700];
/** Every third round begins after a pause in which a full report starts. */
const LONG_PAUSE_MS = 3000;
const PATIENCE_MS = 180_000;
/** Two runs of the same work differ by about this much. */
const NOISE = 1.2;

export const benchmark: Benchmark = async function* ({ scratch }) {
  const write = (name: string, mentions: number, perDocument?: number) =>
    writeSides(generateCorpora(mentions, perDocument), referent, path.join(scratch, name));
  const settings = { 'referent.author': 'annotator' };
  const [short, long] = [write('short', MENTIONS), write('long', MENTIONS, MENTIONS)];
  const largest = write('largest', 10 * MENTIONS);
  const workbench = await openWorkbench({ folder: scratch, settings, lean: true });
  try {
    await workbench.runCommand('Referent: Open Dashboard');
    await workbench.webview().getByText('No evaluation yet').waitFor();
    const many = yield* rowsOfMany(workbench, short);
    yield* rowsOfOne(workbench, long, many);
    const first = await timeFirstScores(workbench, largest);
    yield { work: `${FIRST}, 1,000,000 mentions`, unit: 's', ours: first, ...within(20) };
  } finally {
    await workbench.close();
  }
};

const FIRST = 'First scores and errors';
const within = (atMost: number) => ({ budget: { atMost } });

/** Returns the figures that one long document is compared with. */
async function* rowsOfMany(workbench: Workbench, files: string[]) {
  const first = await timeFirstScores(workbench, files);
  yield { work: `${FIRST}, 100,000 mentions`, unit: 's', ours: first, ...within(3) };
  const full = await timeFullReport(workbench);
  yield { work: 'Then the full report', unit: 's', ours: full };
  const edits = await timeEdits(workbench);
  yield* rowsOfEdits(edits);
  return { first, full, fix: median(edits.fixes) };
}

async function* rowsOfOne(
  workbench: Workbench,
  files: string[],
  many: Record<'first' | 'full' | 'fix', number>,
): AsyncGenerator<Row> {
  const beside = (value: number) => ({
    peer: { name: '5,000 documents', value },
    ...within(NOISE),
  });
  const first = await timeFirstScores(workbench, files);
  yield {
    work: `${FIRST}, the same in one document`,
    unit: 's',
    ours: first,
    ...beside(many.first),
  };
  const full = await timeFullReport(workbench);
  yield { work: 'Then the full report', unit: 's', ours: full, ...beside(many.full) };
  const edits = await timeEdits(workbench);
  yield* rowsOfEdits(edits);
  const fix = median(edits.fixes);
  yield { work: 'A fix or an undo, median', unit: 'ms', ours: fix, ...beside(many.fix) };
}

function rowsOfEdits({ fixes, reviews }: Record<'fixes' | 'reviews', number[]>): Row[] {
  const rowOf = (work: string, times: number[]) => {
    const remark = `median: ${Math.round(median(times))} ms`;
    return { work, unit: 'ms', ours: percentile(times, 0.95), remark, ...within(100) };
  };
  return [rowOf('A fix or an undo, p95', fixes), rowOf('A review, p95', reviews)];
}

/** In seconds, from the command until the page has the scores. The errors come in the same message. */
async function timeFirstScores(workbench: Workbench, [gold, system]: string[]) {
  const page = workbench.webview();
  const start = performance.now();

  await workbench.driver.start('referent.evaluate', { gold, systems: [system] });
  await page.locator('body').evaluate(
    (body, { name, patience }) =>
      new Promise<void>((resolve, reject) => {
        setTimeout(() => reject(new Error(`No scores came for ${name}.`)), patience);
        const check = () =>
          body.querySelector('h1')?.textContent === name && body.querySelector('.score')
            ? resolve()
            : requestAnimationFrame(check);
        check();
      }),
    { name: path.basename(gold), patience: PATIENCE_MS },
  );
  const seconds = (performance.now() - start) / 1000;
  await page.getByRole('tab', { name: 'Errors' }).click();
  await page.locator('.case').first().waitFor();
  return seconds;
}

/** In seconds, from the first scores. */
async function timeFullReport(workbench: Workbench) {
  const page = workbench.webview();
  const start = performance.now();
  await page.locator('.pending').waitFor({ state: 'detached', timeout: PATIENCE_MS });
  const full = (performance.now() - start) / 1000;
  assert.match(await page.locator('.bar h2').innerText(), /^4\d,\d{3} errors$/);
  return full;
}

async function timeEdits(workbench: Workbench) {
  const page = workbench.webview();
  const random = seededRandom(1);
  const list = page.locator('#errors');
  const press = async (keys: string[], watched: string) => {
    await delay(PAUSE_MS[0] + random() * (PAUSE_MS[1] - PAUSE_MS[0]));
    return list.evaluate(timeKey, { keys, watched });
  };
  const [fixes, reviews] = [new Array<number>(), new Array<number>()];
  for (let round = 0; round < ROUNDS; round++) {
    await delay(round % 3 === 2 ? LONG_PAUSE_MS : 0);
    // Taking the system's answer, removing the gold's, declaring two ids the same, and undoing.
    for (const keys of [['1', '3'], ['3', '1'], ['4', '1', '3'], ['z']]) {
      await list.press('PageDown');
      fixes.push(await press(keys, '.status > .muted'));
    }
    for (let review = 0; review < 2; review++) {
      await list.press('PageDown');
      reviews.push(await press(['c'], '.bar > .muted'));
    }
  }
  return { fixes, reviews };
}
