// Finding MEDIC's labels in real abstracts, beside four Aho-Corasick libraries.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { readSource } from '../../src/kb/source';
import { MEDIC, readAbstracts, readArticles } from './abstracts';
import type { Build, Contestant, Scan, TrialInput, WarmScan } from './matching/trial';
import { bundle, median, MEGABYTE, runNode, runPeer } from './measure';
import type { Benchmark, Row, Setting } from './row';

/** A scan of ours takes a tenth of a second, which a busy machine easily doubles. */
const ROUNDS = 9;
const TEXT_BYTES = 10 * MEGABYTE;
/** An abstract has about 1,400 bytes, and names a disease several times. */
const MIN_HITS_IN_MEGABYTE = 2000;
const MONYONE = '@monyone/aho-corasick/fast';
const MODERN = 'modern-ahocorasick';

/** An input on disk, and the size of its texts. */
interface Workload {
  file: string;
  megabytes: number;
}

type PythonPeer = 'pyahocorasick' | 'ahocorasick-rs';

type RunTrial = <Result>(name: Contestant, workload: Workload) => Result;

function bytesOf(texts: string[]): number {
  return texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
}

function repeatedTo(bytes: number, texts: string[]): string[] {
  const repeated: string[] = [];
  for (let size = 0; size < bytes;) {
    const text = texts[repeated.length % texts.length];
    repeated.push(text);
    size += Buffer.byteLength(text);
  }
  return repeated;
}

async function writeWorkloads({ data, scratch }: Setting) {
  const knowledgeBase = path.join(data, MEDIC);
  const { concepts } = await readSource({ path: knowledgeBase }, { report: () => undefined });
  const written = concepts.flatMap(({ labels }) => labels.map(({ text }) => text.toLowerCase()));
  const labels = [...new Set(written)];
  const abstracts = [...new Set(await readAbstracts(data))];
  const write = (name: string, texts: string[], fuzzy?: number): Workload => {
    const file = path.join(scratch, `${name}.json`);
    const input: TrialInput = { knowledgeBase, labels, texts, fuzzy };
    writeFileSync(file, JSON.stringify(input));
    return { file, megabytes: bytesOf(texts) / MEGABYTE };
  };
  return {
    full: write('full', repeatedTo(TEXT_BYTES, abstracts)),
    once: write('once', abstracts),
    withArticles: write('with-articles', [...abstracts, ...readArticles(data)]),
    fuzzy: [1, 2].map((edits) => write(`fuzzy-${edits}`, abstracts, edits)),
  };
}

function speedOf(scans: Scan[], { megabytes }: Workload): number {
  return megabytes / median(scans.map(({ scanSeconds }) => scanSeconds));
}

function check(isDone: boolean, fault: string): void {
  if (!isDone) {
    throw new Error(`The matching benchmark is void: ${fault}.`);
  }
}

function scanInPython(name: PythonPeer, { file }: Workload): Scan {
  const script = path.join(__dirname, 'matching', 'trial.py');
  return JSON.parse(runPeer(script, [name, file]).stdout) as Scan;
}

function runRounds(run: RunTrial, full: Workload) {
  const ours: (WarmScan & Build)[] = [];
  const monyone: WarmScan[] = [];
  const modern: (WarmScan & Build)[] = [];
  const pyahocorasick: Scan[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    modern.push(run(MODERN, full));
    ours.push({ ...run<Build>('build', full), ...run<WarmScan>('scanTwice', full) });
    pyahocorasick.push(scanInPython('pyahocorasick', full));
    monyone.push(run(MONYONE, full));
  }
  check(ours[0].hits > MIN_HITS_IN_MEGABYTE * full.megabytes, 'we found too few terms');
  check(
    [...monyone, ...pyahocorasick].every(({ hits }) => Math.abs(hits / modern[0].hits - 1) < 0.01),
    'the peers disagree',
  );
  return { ours, monyone, modern, pyahocorasick };
}

function exactRows(run: RunTrial, full: Workload): Row[] {
  const { ours, monyone, modern, pyahocorasick } = runRounds(run, full);
  const scanBeside = (name: string, scans: Scan[], atLeast: number): Row => ({
    work: "Match MEDIC's labels in 10 MB",
    unit: 'MB/s',
    ours: speedOf(ours, full),
    peer: { name, value: speedOf(scans, full) },
    budget: { atLeast },
  });
  const firstSpeed = (scans: WarmScan[]) =>
    full.megabytes / median(scans.map(({ firstScanSeconds }) => firstScanSeconds));
  const seconds = (builds: Build[]) => median(builds.map(({ buildSeconds }) => buildSeconds));
  const memory = (builds: Build[]) => median(builds.map(({ buildBytes }) => buildBytes)) / MEGABYTE;
  return [
    scanBeside(MONYONE, monyone, 4),
    scanBeside(MODERN, modern, 4),
    scanBeside('pyahocorasick', pyahocorasick, 2),
    {
      work: 'The same as the first work of a process, while V8 compiles',
      unit: 'MB/s',
      ours: firstSpeed(ours),
      peer: { name: MONYONE, value: firstSpeed(monyone) },
    },
    {
      work: 'Build that matcher',
      unit: 's',
      ours: seconds(ours),
      peer: { name: MODERN, value: seconds(modern) },
      budget: { atMost: 1 },
    },
    {
      work: 'Memory of that matcher',
      unit: 'MB',
      ours: memory(ours),
      peer: { name: MODERN, value: memory(modern) },
      budget: { atMost: 0.5 },
    },
  ];
}

function unrepeatedRow(scans: Scan[], workload: Workload, how: string): Row {
  const work = `Match ${workload.megabytes.toFixed(1)} MB without repeats, ${how}`;
  return { work, unit: 'MB/s', ours: speedOf(scans, workload) };
}

/** Our scan is the first work of its process, so it includes V8's compiling and filling the caches. */
function unrepeatedRows(run: RunTrial, once: Workload, budget?: Row['budget']): Row[] {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: run<Scan>('scan', once),
    pyahocorasick: scanInPython('pyahocorasick', once),
    'ahocorasick-rs': scanInPython('ahocorasick-rs', once),
  }));
  const [first] = rounds;
  check(first.ours.hits > MIN_HITS_IN_MEGABYTE * once.megabytes, 'we found too few terms');
  check(first.pyahocorasick.hits === first['ahocorasick-rs'].hits, 'the peers disagree');
  const scansOf = (name: keyof typeof first) => rounds.map((round) => round[name]);
  const beside = (name: PythonPeer): Row => ({
    ...unrepeatedRow(scansOf('ours'), once, 'exactly'),
    peer: { name, value: speedOf(scansOf(name), once) },
  });
  return [{ ...beside('pyahocorasick'), budget }, beside('ahocorasick-rs')];
}

/** Each abstract is read once here, since the fuzzy matcher remembers sentences. */
function fuzzyRows(run: RunTrial, workloads: Workload[], exactHits: number): Row[] {
  let fewerHits = exactHits;
  return workloads.map((workload, index) => {
    const scans = Array.from({ length: ROUNDS }, () => run<Scan>('scan', workload));
    check(scans[0].hits > fewerHits, `k = ${index + 1} found nothing more`);
    fewerHits = scans[0].hits;
    return unrepeatedRow(scans, workload, `fuzzily, k = ${index + 1}`);
  });
}

export const benchmark: Benchmark = async (setting) => {
  const { full, once, withArticles, fuzzy } = await writeWorkloads(setting);
  const script = await bundle(path.join(__dirname, 'matching', 'trial.ts'), setting.scratch);
  const run: RunTrial = <Result>(name: Contestant, { file }: Workload) =>
    JSON.parse(runNode([script, name, file], setting.scratch).stdout) as Result;
  // Fills the cache, so that no timed process has compiled a knowledge base and warmed up by it.
  const { hits } = run<Scan>('scan', once);
  return [
    ...exactRows(run, full),
    ...unrepeatedRows(run, withArticles, { atLeast: 2 }),
    ...unrepeatedRows(run, once),
    ...fuzzyRows(run, fuzzy, hits),
  ];
};
