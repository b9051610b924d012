// Measures findings, suggested causes and gold suspects: npm run bench:causes -- DATA_FOLDER [PART]
import path from 'node:path';
import { QUIET } from '../src/util/jobContext';
import { loadVocabulary } from '../src/workspace/vocabulary/vocabulary';
import { compareWithPeople } from './causes/labelledErrors';
import { findPlanted } from './causes/plantedErrors';
import { findingsFor, findPlantedFaults, withRandomErrors } from './causes/plantedFaults';
import { loadGold } from './linking/corpora';

const MEDIC = 'medic/CTD_diseases.tsv.gz';
const GOLDS = [
  ['NCBI', 'ncbi-disease/NCBItrainset_corpus.txt', MEDIC],
  ['BC5CDR', 'bc5cdr/CDR_TestSet.PubTator.txt', MEDIC],
  ['CRAFT cells', 'craft/train/CL', 'craft/CL.obo.zip'],
  ['CRAFT anatomy', 'craft/train/UBERON', 'craft/UBERON.obo.zip'],
];
/** The tests and weights were written with seeds under 200. */
const SEEDS = [201, 202, 203];

async function* golds(data: string) {
  for (const [name, gold, vocabulary] of GOLDS) {
    const knowledgeBases = [{ path: path.join(data, vocabulary) }];
    const { knowledgeBase } = await loadVocabulary({ knowledgeBases }, QUIET);
    yield { name, knowledgeBase, documents: await loadGold(path.join(data, gold), undefined) };
  }
}

const PARTS: Record<string, (data: string) => Promise<void>> = {
  async findings(data) {
    for await (const { name, documents, knowledgeBase } of golds(data)) {
      console.log(`${name}: errors in the finding, of those planted in a perfect run`);
      console.table(await findPlantedFaults(documents, knowledgeBase, SEEDS[0]));
      for (const seed of SEEDS) {
        const findings = await findingsFor(
          documents,
          withRandomErrors(documents, seed),
          knowledgeBase,
        );
        console.log(
          `Findings for random errors, seed ${seed}:`,
          findings.map(({ summary }) => summary),
        );
      }
    }
  },
  async causes(data) {
    for (const [half, rows] of Object.entries(await compareWithPeople(data))) {
      console.log(
        `Suggested classes against the people's labels in the ${half} half of nel-errors`,
      );
      console.table(rows);
    }
  },
  async suspects(data) {
    const rows = [];
    for await (const { name, documents, knowledgeBase } of golds(data)) {
      for (const seed of SEEDS) {
        rows.push({ name, seed, ...(await findPlanted(documents, knowledgeBase, seed)) });
      }
    }
    console.log('Planted slips among the top 50 suspects, without any system');
    console.table(rows);
  },
};

async function main([data, ...asked]: string[]): Promise<void> {
  if (!data || !asked.every((part) => Object.hasOwn(PARTS, part))) {
    console.error(`Usage: npm run bench:causes -- DATA_FOLDER [${Object.keys(PARTS).join(' | ')}]`);
    process.exitCode = 2;
    return;
  }
  for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) {
    await PARTS[part](data);
  }
}

void main(process.argv.slice(2));
