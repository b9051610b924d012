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
import { Rows, type Bursts } from './editor/rows';
import { Session } from './editor/session';
import { richAbstracts, sampleOf, type SampleText } from './editor/texts';
import type { Benchmark } from './row';

const REPLACED = 900;
const QUIET = { report: () => undefined, progress: () => undefined };

const SETTINGS = {
  'referent.author': 'annotator',
  'editor.wordBasedSuggestions': 'off',
  'editor.find.seedSearchStringFromSelection': 'never',
  // This built-in extension reads the whole text at each key, in the same host.
  'merge-conflict.decorators.enabled': false,
  'merge-conflict.codeLens.enabled': false,
};

const SHORT = { length: 1e4, bursts: 3 };
/** One full garbage collection slows about four keys, which would be the p95 of a smaller sample. */
const LONG = { length: 1e6, bursts: 10 };

async function useKeys(session: Session, sample: SampleText): Promise<Bursts> {
  const bursts: Bursts = { decision: [], keystroke: [] };
  for (let round = 0; round < sample.bursts; round++) {
    bursts.decision.push(await session.decide());
  }
  await session.train();
  for (let round = 0; round < sample.bursts; round++) {
    bursts.keystroke.push(await session.type());
  }
  return bursts;
}

async function measureTexts(session: Session, short: SampleText, long: SampleText, config: string) {
  // The first round only warms up, so that the short text does not pay for compiling the code.
  await session.open(short, false);
  await session.warmUp();
  await session.calibrate();
  await session.checkProbe();
  const rows = new Rows();
  // What the same keys cost without Referent's work, and so what no change of ours can take away.
  rows.addControl(await session.typeOutside(long), await session.takeBlocks());
  const noteBlocked = async (when: string) => rows.addBlocks(when, await session.takeBlocks());
  for (const isDecided of [false, true]) {
    await session.open(short, isDecided);
    const inShort = await useKeys(session, short);
    await noteBlocked(
      `while 10 KB with ${isDecided ? 'decisions' : 'suggestions'} opens, and under its keys`,
    );
    const mentions = await session.open(long, isDecided);
    assert.ok(mentions >= 10_000, `The long text has only ${mentions} mentions`);
    const state = `${mentions.toLocaleString('en')} ${isDecided ? 'decisions' : 'suggestions'}`;
    await noteBlocked(
      `while 1 MB with ${state} opens${isDecided ? ', and a model trained on them arrives' : ''}`,
    );
    rows.addKeys(state, await useKeys(session, long), inShort);
    await noteBlocked('under those keys');
    if (!isDecided) {
      appendFileSync(config, '\n');
      await session.quiet();
      await noteBlocked('while the knowledge base arrives');
    }
  }
  await session.save();
  await noteBlocked('while the text is saved and all its decisions move');
  await noteBlocked(`in Replace All with ${await session.replaceAll(REPLACED)} edits`);
  await session.undo();
  await noteBlocked('in undoing that');
  return rows.all;
}

/** VS Code's own figure, which includes loading the code. */
async function activationMs(workbench: Workbench, session: Session): Promise<number> {
  await session.run('workbench.action.showRuntimeExtensions');
  const name = workbench.page.getByText(/^(Referent|referent\.referent)$/);
  const row = workbench.page.locator('.runtime-extensions-editor .extension', { has: name });
  const ms = /(\d+)ms/.exec(await row.locator('.activation-time').innerText())?.[1];
  assert.ok(ms, 'VS Code shows no activation time');
  return Number(ms);
}

export const benchmark: Benchmark = async ({ data, scratch }) => {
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
  const [short, long] = [SHORT, LONG].map((size) => sampleOf(abstracts, size, linker));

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
    const rows = await measureTexts(session, short, long, config);
    const activation = await activationMs(workbench, session);
    const { featuresMs } = await session.sample();
    assert.ok(featuresMs, 'The features have not been timed');
    return [
      ...rows,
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
