// `referent annotate` as a whole process, beside a bare scan of the same file.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { MEDIC, readAbstracts } from './abstracts';
import { runAnnotate, writeCorpus, type Corpus } from './annotate/corpus';
import { median, runPeer } from './measure';
import type { Benchmark, Row, Setting } from './row';

const ROUNDS = 5;
const ABSTRACTS = 20_000;
/** Memory is compared at this size and at ten times it. Twice as many would only take longer. */
const MEMORY_ABSTRACTS = 10_000;
const PEER = 'bare pyahocorasick scan';
/** The gold of these abstracts has about nine diseases in each. */
const MIN_MENTIONS_EACH = 5;

async function annotate(corpus: Corpus, { data, scratch }: Setting) {
  const run = await runAnnotate(corpus, ['--kb', path.join(data, MEDIC)], scratch);
  if (run.mentions < MIN_MENTIONS_EACH * corpus.size) {
    throw new Error(`In ${corpus.size} abstracts, annotate found ${run.mentions} mentions.`);
  }
  return run;
}

function secondsOfScan({ file }: Corpus, { data }: Setting): number {
  const script = path.join(__dirname, 'annotate', 'scan.py');
  const { seconds, stdout } = runPeer(script, [path.join(data, MEDIC), file]);
  if (!(Number(stdout) > 0)) {
    throw new Error('pyahocorasick found nothing.');
  }
  return seconds;
}

function timeRow(work: string, runs: { seconds: number }[], scans: number[]): Row {
  const ours = median(runs.map(({ seconds }) => seconds));
  return { work, unit: 's', ours, peer: { name: PEER, value: median(scans) } };
}

function budgeted(row: Row): Row {
  return { ...row, budget: { atMost: 4 } };
}

export const benchmark: Benchmark = async (setting) => {
  const { data, scratch } = setting;
  const abstracts = [...new Set(await readAbstracts(data))];
  const sizes = [abstracts.length, ABSTRACTS, MEMORY_ABSTRACTS, 10 * MEMORY_ABSTRACTS];
  const [distinct, full, small, tenfold] = sizes.map((size) =>
    writeCorpus(abstracts, size, scratch),
  );
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rmSync(path.join(scratch, 'cache'), { recursive: true, force: true });
    const cold = await annotate(full, setting);
    rounds.push({ cold, scan: secondsOfScan(full, setting), warm: await annotate(full, setting) });
  }
  const scans = rounds.map((round) => round.scan);
  const [cold, warm] = [rounds.map((round) => round.cold), rounds.map((round) => round.warm)];
  const count = ({ size }: Corpus) => `${size.toLocaleString('en')} abstracts`;
  return [
    budgeted(timeRow(`\`annotate\` on ${count(full)}, knowledge base cached`, warm, scans)),
    budgeted(timeRow('The same, compiling the knowledge base first', cold, scans)),
    timeRow(
      `${count(distinct)}, none repeated, cached`,
      [await annotate(distinct, setting)],
      [secondsOfScan(distinct, setting)],
    ),
    {
      work: `Peak memory on ${count(tenfold)}`,
      unit: 'MB',
      ours: (await annotate(tenfold, setting)).peakMegabytes,
      peer: { name: count(small), value: (await annotate(small, setting)).peakMegabytes },
      budget: { atMost: 1.25 },
    },
  ];
};
