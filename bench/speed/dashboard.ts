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
const PAUSE_MS = [200, 1000];
/** Every third round begins after a pause in which a full report starts. */
const LONG_PAUSE_MS = 3000;
const PATIENCE_MS = 180_000;
/** Two runs of the same work differ by about this much. */
const NOISE = 1.2;

export const benchmark: Benchmark = async ({ scratch }) => {
  const write = (name: string, mentions: number, perDocument?: number) =>
    writeSides(generateCorpora(mentions, perDocument), referent, path.join(scratch, name));
  const settings = { 'referent.author': 'annotator' };
  const [short, long] = [write('short', MENTIONS), write('long', MENTIONS, MENTIONS)];
  const largest = write('largest', 10 * MENTIONS);
  const workbench = await openWorkbench({ folder: scratch, settings, lean: true });
  try {
    await workbench.runCommand('Referent: Open Dashboard');
    await workbench.webview().getByText('No evaluation yet').waitFor();
    const [many, one] = [await measure(workbench, short), await measure(workbench, long)];
    return rowsOf(many, one, await timeFirstScores(workbench, largest));
  } finally {
    await workbench.close();
  }
};

type Times = Awaited<ReturnType<typeof measure>>;

function rowsOf(many: Times, one: Times, largest: number): Row[] {
  const p95 = (times: number[]) => percentile(times, 0.95);
  const beside = (value: number) => ({
    peer: { name: '5,000 documents', value },
    budget: { atMost: NOISE },
  });
  const within = (atMost: number) => ({ budget: { atMost } });
  return [
    {
      work: 'First scores and errors, 100,000 mentions',
      unit: 's',
      ours: many.first,
      ...within(3),
    },
    { work: 'The same in one document', unit: 's', ours: one.first, ...beside(many.first) },
    { work: 'The same for 1,000,000 mentions', unit: 's', ours: largest, ...within(20) },
    { work: 'Then the full report, 100,000 mentions', unit: 's', ours: many.full },
    { work: 'The same in one document', unit: 's', ours: one.full, ...beside(many.full) },
    { work: 'A fix or an undo, p95', unit: 'ms', ours: p95(many.fixes), ...within(100) },
    { work: 'The same in one document', unit: 'ms', ours: p95(one.fixes), ...within(100) },
    {
      work: 'The same, median',
      unit: 'ms',
      ours: median(one.fixes),
      ...beside(median(many.fixes)),
    },
    { work: 'A review, p95', unit: 'ms', ours: p95(many.reviews), ...within(100) },
    { work: 'The same in one document', unit: 'ms', ours: p95(one.reviews), ...within(100) },
  ];
}

/** In seconds, from the command until the page has the scores. The errors come in the same message. */
async function timeFirstScores(workbench: Workbench, [gold, system]: string[]) {
  const page = workbench.webview();
  const start = performance.now();

  await workbench.driver.start('referent.evaluate', { gold, systems: [system] });
  await page.locator('body').evaluate(
    (body, name) =>
      new Promise<void>((resolve) => {
        const check = () =>
          body.querySelector('h1')?.textContent === name && body.querySelector('.score')
            ? resolve()
            : requestAnimationFrame(check);
        check();
      }),
    path.basename(gold),
  );
  const seconds = (performance.now() - start) / 1000;
  await page.getByRole('tab', { name: 'Errors' }).click();
  await page.locator('.case').first().waitFor({ timeout: 3000 });
  return seconds;
}

async function measure(workbench: Workbench, files: string[]) {
  const page = workbench.webview();
  const first = await timeFirstScores(workbench, files);
  const start = performance.now();
  await page.locator('.pending').waitFor({ state: 'detached', timeout: PATIENCE_MS });
  const full = (performance.now() - start) / 1000;
  assert.match(await page.locator('.bar h2').innerText(), /^4\d,\d{3} errors$/);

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
  return { first, full, fixes, reviews };
}
