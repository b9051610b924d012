// Works in the real workbench with a knowledge base that is in the cache, and while it compiles anew.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { openWorkbench, type Workbench } from '../../../test/support/workbench';
import { eventually } from '../../../test/support/workspace';
import { giveWayToHost } from '../editor/givingWay';
import { Probe } from '../editor/probe';
import { blockRow, keyRow } from '../editor/rows';
import { Session, SETTINGS } from '../editor/session';
import { MEGABYTE } from '../measure';
import type { Row } from '../row';
import { rowOf } from './size';

const PLANTED_NAMES = 50;
const BURSTS = 3;
const MAX_CANCEL_MS = 1000;
const MAX_WAIT_MS = 60_000;

interface Trial {
  /** A project whose texts are in `texts`. */
  folder: string;
  /** Holds the cache. */
  scratch: string;
  texts: string[];
  /** Names of its concepts, which must be suggested. */
  names: string[];
}

export async function measureInEditor(trial: Trial, maxMegabytes: number): Promise<Row[]> {
  const { folder, scratch } = trial;
  const probe = await Probe.create(path.join(scratch, 'probe'));
  const workbench = await openWorkbench({
    folder,
    settings: SETTINGS,
    cache: path.join(scratch, 'cache'),
    otherExtension: probe.folder,
  });
  try {
    await giveWayToHost(workbench);
    const session = new Session(workbench, probe, folder);
    return [
      ...(await annotate(session, trial, maxMegabytes)),
      ...(await typeWhileCompiling(session, workbench, folder)),
    ];
  } catch (error) {
    console.error(`See ${await workbench.screenshot('bench-failure')}`);
    throw error;
  } finally {
    await workbench.close();
  }
}

async function annotate(session: Session, { texts, names }: Trial, maxMegabytes: number) {
  const planted = names.slice(0, PLANTED_NAMES).map((name) => `We saw ${name}.`);
  const text = [...texts, ...planted].join('\n\n');
  await session.run('workbench.view.extension.referent');
  const sample = { name: '', length: text.length, bursts: 1, text, sidecar: '', decided: 0 };
  assert.ok((await session.open(sample, false)) >= PLANTED_NAMES, 'Names were not suggested');
  await session.warmUp();
  await session.calibrate();
  const decisions = await session.decide();
  const { residentBytes } = await session.sample();
  return [
    keyRow('In the editor: a decision', [decisions]),
    rowOf('Resident memory of the extension host', residentBytes / MEGABYTE, 'MB', maxMegabytes),
  ];
}

async function typeWhileCompiling(session: Session, { page }: Workbench, folder: string) {
  const jobs = (count: number) =>
    eventually(async () => assert.equal((await session.sample()).jobs, count), MAX_WAIT_MS);
  await session.train();
  const curation = { action: 'linkOnly', text: 'patients' };
  writeFileSync(path.join(folder, 'referent.curations.jsonl'), `${JSON.stringify(curation)}\n`);
  const notification = page.locator('.notification-toast', { hasText: 'Reading' });
  await notification.waitFor({ timeout: MAX_WAIT_MS });
  await session.takeBlocks();
  const bursts = await session.typeDuringJob(BURSTS);
  const blocks = await session.takeBlocks();

  await page.locator('.notification-toast').getByRole('button', { name: 'Cancel' }).click();
  const cancelledAt = performance.now();
  await jobs(0);
  return [
    keyRow('A keystroke while they compile anew', bursts),
    blockRow('under those keys', blocks),
    rowOf(
      'Cancel that, until its thread ends',
      performance.now() - cancelledAt,
      'ms',
      MAX_CANCEL_MS,
    ),
  ];
}
