// Measures the linker's accuracy: npm run bench:linking -- DATA_FOLDER
import { train } from '../src/link/learning/train';
import type { Linker } from '../src/link/linker';
import { STEP_NAMES } from '../src/link/stepNames';
import type { Document } from '../src/model/document';
import { loadGold, loadLinker, rounded, score, withSteps, type Trial } from './linking/trial';

const REVIEWED = [0, 10, 50, 200];

interface Row extends Trial {
  target?: number;
}

function taught(linker: Linker, documents: Document[]): Linker {
  const examples = documents.map((document) => ({ document }));
  return linker.withModel(train(linker, examples));
}

async function printScores(rows: Record<string, Row>): Promise<void> {
  const table: Record<string, object> = {};
  for (const [name, row] of Object.entries(rows)) {
    const lookup = await score(withSteps(row, ['dictionary', 'merge']));
    table[name] = { 'lookup F1': lookup.f1, ...(await score(row)), target: row.target ?? '' };
  }
  console.log('Exact span and exact concept set, with default settings');
  console.table(table);
}

async function printContributions(rows: Record<string, Row>): Promise<void> {
  const table: Record<string, Record<string, number>> = {};
  for (const [name, row] of Object.entries(rows)) {
    const { f1 } = await score(row);
    for (const step of STEP_NAMES) {
      const others = STEP_NAMES.filter((other) => other !== step);
      const without = await score(withSteps(row, others));
      table[step] = { ...table[step], [name]: rounded(f1 - without.f1) };
    }
  }
  console.log('F1 lost when a step is left out, without training again');
  console.table(table);
}

async function printLearningCurve({ linker, gold }: Trial, training: Document[]): Promise<void> {
  const table: Record<string, object> = {};
  for (const count of REVIEWED) {
    const trial = { linker: taught(linker, training.slice(0, count)), gold };
    const { precision, recall, f1 } = await score(trial);
    table[`${count} documents`] = { 'suggestions right': precision, 'mentions found': recall, f1 };
  }
  console.log('NCBI development, after learning from the first documents of train');
  console.table(table);
}

async function main(data: string): Promise<void> {
  const medic = await loadLinker(data, 'medic/medic_06Jul2012.txt');
  const training = await loadGold(data, 'ncbi-disease/NCBItrainset_corpus.txt');
  const ncbi = await loadGold(data, 'ncbi-disease/NCBIdevelopset_corpus.txt');
  const before = process.cpuUsage();
  const trained = taught(medic, training);
  const { user, system } = process.cpuUsage(before);
  const seconds = ((user + system) / 1e6).toFixed(0);
  console.log(`Training on ${training.length} NCBI documents took ${seconds} s of processor time`);

  const hpo = await loadLinker(data, 'hpo-gsc/hp-2017-04-13.obo.gz', true);
  const phenotypes = await loadGold(data, 'hpo-gsc/GSCplus_dev.pubtator');
  const targets = {
    NCBI: { linker: medic, gold: ncbi, target: 0.62 },
    'NCBI, learning': { linker: trained, gold: ncbi, target: 0.79 },
    'NCBI, given spans': { linker: trained, gold: ncbi, givenSpans: true, target: 0.87 },
    'GSC+, nested': { linker: hpo, gold: phenotypes, target: 0.62 },
  };
  const ctd = await loadLinker(data, 'medic/CTD_diseases.tsv.gz');
  const diseases = await loadGold(data, 'bc5cdr/CDR_DevelopmentSet.PubTator.txt', 'Disease');
  const examples = await loadGold(data, 'bc5cdr/CDR_TrainingSet.PubTator.txt', 'Disease');
  await printScores({
    ...targets,
    BC5CDR: { linker: ctd, gold: diseases },
    'BC5CDR, learning': { linker: taught(ctd, examples), gold: diseases },
  });
  await printContributions(targets);
  await printLearningCurve(targets.NCBI, training);
}

const data = process.argv.at(2);
if (data === undefined) {
  console.error('Usage: npm run bench:linking -- DATA_FOLDER');
  process.exitCode = 2;
} else {
  void main(data);
}
