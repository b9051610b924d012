// Measures the linker's accuracy: npm run bench:linking -- DATA_FOLDER [CORPUS]... [TABLE]...
import { STEP_NAMES } from '../src/link/stepNames';
import type { Document } from '../src/model/document';
import { memoizeWeakly, sum } from '../src/util/collections';
import { seededRandom } from '../src/util/random';
import { CORPORA, loadCorpus, type Corpus } from './linking/corpora';
import { rounded, score, taught, withSteps, type Trial } from './linking/trial';

const CURVE_SIZES = [1, 3, 10, 30];
/** The seeds of the orders in which the training documents are drawn. */
const ORDERS = [1, 2, 3];

type Rows = Record<string, object>;

const TABLES: Record<string, { title: string; rowsOf: (corpus: Corpus) => Promise<Rows> }> = {
  untaught: { title: 'Without training: exact span and exact concept set', rowsOf: untaughtRows },
  taught: { title: 'After learning from the whole training set', rowsOf: taughtRows },
  curve: { title: `F1 after a few documents, in ${ORDERS.length} orders`, rowsOf: curveRows },
  steps: { title: 'F1 lost when a step is left out, without training again', rowsOf: stepRows },
};

const trainingOf = memoizeWeakly(({ linker, training }: Corpus) => {
  const before = process.cpuUsage();
  const trained = taught(linker, training);
  const { user, system } = process.cpuUsage(before);
  return { linker: trained, seconds: Math.round((user + system) / 1e6) };
});

async function untaughtRows({ name, linker, development, targets }: Corpus): Promise<Rows> {
  const trial = { linker, gold: development };
  const lookup = await score(withSteps(trial, ['dictionary', 'merge']));
  const rows: Rows = {
    [name]: { 'look-up F1': lookup.f1, ...(await score(trial)), target: targets.untaught ?? '' },
  };
  if (targets.givenSpans !== undefined) {
    rows[`${name}, given spans`] = await score({ ...trial, givenSpans: true });
  }
  return rows;
}

async function taughtRows(corpus: Corpus): Promise<Rows> {
  const { name, development: gold, training, targets } = corpus;
  if (training.length === 0) {
    return {};
  }
  const { linker, seconds } = trainingOf(corpus);
  const scores = await score({ linker, gold });
  const rows: Rows = {
    [name]: { ...scores, target: targets.taught ?? '', 'processor seconds': seconds },
  };
  if (targets.givenSpans !== undefined) {
    const given = await score({ linker, gold, givenSpans: true });
    rows[`${name}, given spans`] = { ...given, target: targets.givenSpans };
  }
  return rows;
}

async function curveRows(corpus: Corpus): Promise<Rows> {
  const { name, linker, development: gold, training, targets } = corpus;
  const untaught = (await score({ linker, gold })).f1;
  const rows: Rows = {};
  for (const size of training.length > 0 ? CURVE_SIZES : []) {
    const scores: number[] = [];
    for (const seed of ORDERS) {
      const documents = shuffled(training, seed).slice(0, size);
      scores.push((await score({ linker: taught(linker, documents), gold })).f1);
    }
    rows[`${name}, ${size}`] = {
      untaught,
      lowest: Math.min(...scores),
      mean: rounded(sum(scores) / scores.length),
      highest: Math.max(...scores),
      target: (size === 3 ? targets.afterThree : undefined) ?? '',
    };
  }
  return rows;
}

function shuffled(documents: Document[], seed: number): Document[] {
  const random = seededRandom(seed);
  return documents
    .map((document) => ({ document, place: random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ document }) => document);
}

async function stepRows(corpus: Corpus): Promise<Rows> {
  const { name, linker, development: gold, training, targets } = corpus;
  // BC5CDR has no target, and alone would take as long as the others.
  if (targets.untaught === undefined) {
    return {};
  }
  const rows: Rows = { [name]: await lossesOf({ linker, gold }) };
  if (training.length > 0) {
    rows[`${name}, taught`] = await lossesOf({ linker: trainingOf(corpus).linker, gold });
  }
  return rows;
}

async function lossesOf(trial: Trial): Promise<Record<string, number>> {
  const { f1 } = await score(trial);
  const losses: Record<string, number> = {};
  for (const step of STEP_NAMES) {
    const others = STEP_NAMES.filter((other) => other !== step);
    losses[step] = rounded(f1 - (await score(withSteps(trial, others))).f1);
  }
  return losses;
}

/** The keys of `all` that were asked for, or every key if none was. */
function chosen(all: object, names: string[]): string[] {
  const asked = Object.keys(all).filter((key) => names.includes(key));
  return asked.length > 0 ? asked : Object.keys(all);
}

async function main(data: string, names: string[]): Promise<void> {
  const corpora: Corpus[] = [];
  for (const name of chosen(CORPORA, names)) {
    corpora.push(await loadCorpus(data, name));
  }
  for (const { title, rowsOf } of chosen(TABLES, names).map((name) => TABLES[name])) {
    const table: Rows = {};
    for (const corpus of corpora) {
      Object.assign(table, await rowsOf(corpus));
    }
    console.log(title);
    console.table(table);
  }
}

const data = process.argv.at(2);
const names = process.argv.slice(3);
if (data === undefined || !names.every((name) => name in CORPORA || name in TABLES)) {
  console.error('Usage: npm run bench:linking -- DATA_FOLDER [CORPUS]... [TABLE]...');
  console.error(`Corpora: ${Object.keys(CORPORA).join(', ')}`);
  console.error(`Tables: ${Object.keys(TABLES).join(', ')}`);
  process.exitCode = 2;
} else {
  void main(data, names);
}
