// A knowledge base of the size of UMLS: compiling it, using it, and working with it in the editor.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readConfig } from '../../src/workspace/config/config';
import { readAbstracts } from './abstracts';
import { measureInEditor } from './knowledgeBase/editor';
import { generateQueries, readRealLabels } from './knowledgeBase/generate';
import { measureSize, QUERIES, TEXTS } from './knowledgeBase/size';
import { writeUmls } from './knowledgeBase/umls';
import type { Benchmark } from './row';

const LABELS = 15_000_000;
const BUDGETS = {
  compileSeconds: 360,
  compileMegabytes: 3000,
  reopenSeconds: 2,
  residentMegabytes: 1500,
};

export const benchmark: Benchmark = async ({ data, scratch }) => {
  const release = path.join(scratch, 'META');
  const sample = writeUmls(await readRealLabels(data), release, LABELS);
  const folder = path.join(scratch, 'project');
  const config = path.join(folder, 'referent.json');
  mkdirSync(path.join(folder, 'texts'), { recursive: true });
  writeFileSync(
    config,
    JSON.stringify({ knowledgeBases: [{ path: release }], include: ['texts/*'] }),
  );
  const plan = {
    settings: (await readConfig(config, () => undefined)).vocabulary,
    labels: LABELS,
    texts: (await readAbstracts(data)).slice(0, TEXTS),
    queries: generateQueries(sample, QUERIES),
  };
  // Given the project by its full path, the command line fills the cache that the editor reads.
  const rows = await measureSize(plan, ['kb', config], BUDGETS, scratch);
  const names = sample.map(({ labels }) => labels[0]);
  const trial = { folder, scratch, texts: plan.texts, names };
  return [...rows, ...(await measureInEditor(trial, BUDGETS.residentMegabytes))];
};
