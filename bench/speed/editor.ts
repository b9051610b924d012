// What keys, long work and starting cost the extension host, in the real workbench.
import assert from 'node:assert/strict';
import { appendFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readConfig } from '../../src/workspace/config/config';
import { loadVocabulary } from '../../src/workspace/vocabulary/vocabulary';
import { openWorkbench, type Workbench } from '../../test/support/workbench';
import { makeFolder } from '../../test/support/workspace';
import { MEDIC, readAbstracts } from './abstracts';
import { giveWayToHost } from './editor/givingWay';
import { timeCancelling } from './editor/cancelling';
import { Probe } from './editor/probe';
import { blockRow, keyRow, pauseRow } from './editor/rows';
import { Session, SETTINGS, type Burst } from './editor/session';
import { richAbstracts, sampleOf, type SampleText } from './editor/texts';
import type { Benchmark, Row } from './row';

const REPLACED = 900;
const QUIET = { report: () => undefined, progress: () => undefined };

const SIZES = [
  { name: '10 KB', length: 1e4, bursts: 4 },
  { name: '200 KB', length: 2e5, bursts: 5 },
  { name: '1 MB', length: 1e6, bursts: 1 },
];
/** Keys have a budget in texts up to this length. Longer texts only must not block the host. */
const MAX_BUDGETED_LENGTH = 2e5;

async function repeat(times: number, burst: () => Promise<Burst>): Promise<Burst[]> {
  const bursts: Burst[] = [];
  while (bursts.length < times) {
    bursts.push(await burst());
  }
  return bursts;
}

/** Opens a text, decides terms in it and types in it. */
async function measureKeys(session: Session, sample: SampleText, isDecided: boolean) {
  const count = (await session.open(sample, isDecided)).toLocaleString('en');
  const text = `${sample.name} with ${count} ${isDecided ? 'decisions' : 'suggestions'}`;
  const decisions = await repeat(sample.bursts, () => session.decide());
  await session.train();
  const keystrokes = await repeat(sample.bursts, () => session.type());
  const hasBudget = sample.length <= MAX_BUDGETED_LENGTH;
  return [
    keyRow(`A decision in ${text}`, decisions, { hasBudget }),
    keyRow(`A keystroke in ${text}`, keystrokes, { hasBudget }),
    pauseRow(text, [...decisions, ...keystrokes]),
    blockRow('from its opening on', await session.takeBlocks()),
  ];
}

/** For the text that is open. */
async function measureLongWork(session: Session, config: string): Promise<Row[]> {
  await session.save();
  const saving = blockRow(
    'while the text is saved and all decisions move',
    await session.takeBlocks(),
  );
  const edits = await session.replaceAll(REPLACED);
  await session.undo();
  const replacing = blockRow(
    `in Replace All with ${edits} edits, and its undo`,
    await session.takeBlocks(),
  );
  appendFileSync(config, '\n');
  await session.quiet();
  return [
    saving,
    replacing,
    blockRow('while the knowledge base reloads', await session.takeBlocks()),
  ];
}

async function measureTexts(session: Session, samples: SampleText[], config: string) {
  // The first round only warms up, so that no text pays for compiling the code.
  await session.open(samples[0], false);
  await session.warmUp();
  await session.calibrate();
  await session.checkProbe();
  // What the same keys cost without Referent's work.
  const control = await session.typeOutside({ ...samples[1], bursts: 2 });
  const rows = [
    keyRow(`A keystroke in ${samples[1].name} outside the project`, control, { hasBudget: false }),
  ];
  await session.takeBlocks();
  for (const sample of samples) {
    rows.push(...(await measureKeys(session, sample, false)));
    rows.push(...(await measureKeys(session, sample, true)));
  }
  return [...rows, ...(await measureLongWork(session, config))];
}

/** VS Code's own figure, which includes loading the code. */
async function activationMs(workbench: Workbench, session: Session): Promise<number> {
  // The list draws only the rows that fit above the panel.
  await session.run('workbench.action.closePanel');
  await session.run('workbench.action.showRuntimeExtensions');
  const name = workbench.page.getByText(/^(Referent|referent\.referent)$/);
  const row = workbench.page.locator('.runtime-extensions-editor .extension', { has: name });
  const ms = /(\d+)ms/.exec(await row.locator('.activation-time').innerText())?.[1];
  assert.ok(ms, 'VS Code shows no activation time');
  return Number(ms);
}

export const benchmark: Benchmark = async function* ({ data, scratch }) {
  process.env.REFERENT_CACHE = path.join(scratch, 'cache');
  const folder = makeFolder({
    'referent.json': JSON.stringify({
      knowledgeBases: [{ path: 'medic.txt' }],
      include: ['texts/*'],
    }),
    'medic.txt': readFileSync(path.join(data, MEDIC)),
    'texts/.keep': '',
  });
  const config = path.join(folder, 'referent.json');
  const { vocabulary } = await readConfig(config, QUIET.report);
  const cancelling = Math.max(
    await timeCancelling(vocabulary, /^Reading/),
    await timeCancelling(vocabulary, /^Indexing/),
  );
  const { linker } = await loadVocabulary(vocabulary, QUIET);
  const abstracts = richAbstracts(await readAbstracts(data), linker);
  const samples = SIZES.map((size) => sampleOf(abstracts, size, linker));

  const probe = await Probe.create(path.join(scratch, 'probe'));
  const workbench = await openWorkbench({
    folder,
    settings: SETTINGS,
    otherExtension: probe.folder,
  });
  try {
    await giveWayToHost(workbench);
    const session = new Session(workbench, probe, folder);
    await session.run('workbench.view.extension.referent');
    yield* await measureTexts(session, samples, config);
    const activation = await activationMs(workbench, session);
    const { featuresMs } = await session.sample();
    assert.ok(featuresMs, 'The features have not been timed');
    yield* [
      { work: 'Activation', unit: 'ms', ours: activation, budget: { atMost: 100 } },
      {
        work: 'Then, in a project: loading and starting the features',
        unit: 'ms',
        ours: featuresMs,
      },
      {
        work: 'Cancel a job, until its thread ends',
        unit: 'ms',
        ours: cancelling,
        budget: { atMost: 1000 },
      },
    ];
  } catch (error) {
    console.error(`See ${await workbench.screenshot('bench-failure')}`);
    throw error;
  } finally {
    await workbench.close();
  }
};
