// Scores a Hugging Face model through the example script, and compares the scores with seqeval's.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { examplesFolder } from '../../scripts/lib/paths';
import { asRow, Project, PYTHON, type Scores } from './project';

const MODEL = 'dslim/bert-base-NER';
const GOLD = 'conll-links/hipe/HIPE-2022-v2.1-hipe2020-test-en.tsv';
const DOCUMENTS = 20;
const MEASURES = ['strong_mention_match', 'strong_typed_mention_match'];

export function benchNer(data: string): void {
  const project = new Project();
  const parts = readFileSync(path.join(data, GOLD), 'utf8').split(/^(?=# hipe2022:document_id)/m);
  // The first part is the header. The model calls the class "pers" PER.
  const sample = parts.slice(0, 1 + DOCUMENTS).join('');
  project.write('gold.tsv', sample.replace(/\t([BI])-pers\b/g, '\t$1-per'));
  const script = path.join(examplesFolder, 'models', 'transformers_model.py');
  const command = `"${PYTHON}" "${script}" ${MODEL} | tee answers.jsonl`;
  project.write(
    'referent.json',
    JSON.stringify({ knowledgeBases: [], suggesters: [{ name: 'bert', command, timeout: 600 }] }),
  );

  const [asCommand] = project.evaluate('gold.tsv', 'suggester:bert');
  const [asFile] = project.evaluate('gold.tsv', 'answers.jsonl');
  const expected = JSON.parse(
    project.python('score_tags.py', 'gold.tsv', 'answers.jsonl'),
  ) as Record<string, Scores>;
  for (const measure of MEASURES) {
    const all = [expected, asCommand, asFile].map((scores) => scores[measure]);
    const [seqeval, ours, file] = all.map(asRow);
    console.log(`${MODEL} on ${DOCUMENTS} documents of HIPE-2022, ${measure}`);
    console.table({ seqeval, 'Referent, command': ours, 'Referent, file': file });
    if (!all.every((scores) => areEqual(scores, all[0]))) {
      console.error("The scores differ from seqeval's.");
      process.exitCode = 1;
    }
  }
}

function areEqual(a: Scores, b: Scores): boolean {
  return (['precision', 'recall', 'fscore'] as const).every(
    (key) => Math.abs(a[key] - b[key]) < 1e-12,
  );
}
