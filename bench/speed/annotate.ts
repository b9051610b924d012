// `referent annotate` as a whole process, beside a bare scan of the same file.
import { appendFileSync, createReadStream, rmSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { MEDIC, readAbstracts } from './abstracts';
import { CLI, median, pythonWithPeer, runNode, runProcess } from './measure';
import type { Benchmark, Row, Setting } from './row';

const ROUNDS = 5;
const ABSTRACTS = 20_000;
/** Memory is compared at this size and at ten times it. Twice as many would only take longer. */
const MEMORY_ABSTRACTS = 10_000;
const PEER = 'bare pyahocorasick scan';
/** The gold of these abstracts has about nine diseases in each. */
const MIN_MENTIONS_EACH = 5;

interface Corpus {
  file: string;
  size: number;
}

/** As PubTator without annotations. The abstracts come round again until there are enough. */
function writeCorpus(abstracts: string[], size: number, scratch: string): Corpus {
  const file = path.join(scratch, `${size}.pubtator`);
  for (let first = 0; first < size; first += abstracts.length) {
    const records = abstracts.slice(0, size - first).map((text, index) => {
      const [title, abstract] = text.split('\n');
      return `${first + index}|t|${title}\n${first + index}|a|${abstract}\n\n`;
    });
    appendFileSync(file, records.join(''));
  }
  return { file, size };
}

async function annotate({ file, size }: Corpus, { data, scratch }: Setting) {
  const out = path.join(scratch, 'annotated.jsonl');
  const run = runNode([CLI, 'annotate', file, '--kb', path.join(data, MEDIC), '-o', out], scratch);
  let [documents, mentions] = [0, 0];
  for await (const line of createInterface(createReadStream(out, 'latin1'))) {
    documents++;
    mentions += line.split('"spans":').length - 1;
  }
  rmSync(out);
  if (documents !== size || mentions < MIN_MENTIONS_EACH * size) {
    throw new Error(`Of ${size} abstracts, annotate gave ${documents}, with ${mentions} mentions.`);
  }
  return run;
}

function secondsOfScan(python: string, { file }: Corpus, { data }: Setting): number {
  const script = path.join(__dirname, 'annotate', 'scan.py');
  const { seconds, stdout } = runProcess(python, [script, path.join(data, MEDIC), file]);
  if (!(Number(stdout) > 0)) {
    throw new Error('pyahocorasick found nothing.');
  }
  return seconds;
}

function timeRow(work: string, ours: { seconds: number }[], scans: number[]): Row {
  const row = { work, unit: 's', ours: median(ours.map(({ seconds }) => seconds)) };
  return scans.length > 0 ? { ...row, peer: { name: PEER, value: median(scans) } } : row;
}

function budgeted(row: Row): Row {
  return row.peer ? { ...row, budget: { atMost: 4 } } : row;
}

export const benchmark: Benchmark = async (setting) => {
  const { data, scratch } = setting;
  const abstracts = [...new Set(await readAbstracts(data))];
  const sizes = [abstracts.length, ABSTRACTS, MEMORY_ABSTRACTS, 10 * MEMORY_ABSTRACTS];
  const [distinct, full, small, tenfold] = sizes.map((size) =>
    writeCorpus(abstracts, size, scratch),
  );
  const python = pythonWithPeer();
  const scan = (corpus: Corpus) => (python ? [secondsOfScan(python, corpus, setting)] : []);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rmSync(path.join(scratch, 'cache'), { recursive: true, force: true });
    const cold = await annotate(full, setting);
    rounds.push({ cold, scans: scan(full), warm: await annotate(full, setting) });
  }
  const scans = rounds.flatMap((round) => round.scans);
  const [cold, warm] = [rounds.map((round) => round.cold), rounds.map((round) => round.warm)];
  const count = ({ size }: Corpus) => `${size.toLocaleString('en')} abstracts`;
  return [
    budgeted(timeRow(`\`annotate\` on ${count(full)}, knowledge base cached`, warm, scans)),
    budgeted(timeRow('The same, compiling the knowledge base first', cold, scans)),
    timeRow(
      `${count(distinct)}, none repeated, cached`,
      [await annotate(distinct, setting)],
      scan(distinct),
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
