// A knowledge base of a million labels: compiling it, opening it again, and searching it.
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { MEDIC, readAbstracts } from './abstracts';
import { generateQueries, generateTerms, readRealLabels, toObo } from './knowledgeBase/generate';
import { measureSize, QUERIES, ROUNDS, TEXTS } from './knowledgeBase/size';
import type { Plan } from './knowledgeBase/use';
import { CLI, median, runNode } from './measure';
import type { Benchmark, Row, Setting } from './row';

const LABELS = 1_000_000;
const BUDGETS = {
  compileSeconds: 15,
  compileMegabytes: 600,
  reopenSeconds: 1,
  residentMegabytes: 300,
};

export const benchmark: Benchmark = async (setting) => {
  const medic = compileMedic(setting);
  const file = path.join(setting.scratch, 'generated.obo');
  const plan = await writeKnowledgeBase(file, setting);
  return [...(await measureSize(plan, ['kb', file], BUDGETS, setting.scratch)), medic];
};

function compileMedic({ data, scratch }: Setting): Row {
  const seconds = Array.from({ length: ROUNDS }, () => {
    rmSync(path.join(scratch, 'cache'), { recursive: true, force: true });
    return runNode([CLI, 'kb', path.join(data, MEDIC)], scratch).seconds;
  });
  return { work: 'Compile MEDIC, whole process', unit: 's', ours: median(seconds) };
}

async function writeKnowledgeBase(file: string, { data }: Setting): Promise<Plan> {
  const terms = generateTerms(await readRealLabels(data), LABELS);
  writeFileSync(file, toObo(terms));
  return {
    settings: { knowledgeBases: [{ path: file }] },
    labels: LABELS,
    texts: (await readAbstracts(data)).slice(0, TEXTS),
    queries: generateQueries(terms, QUERIES),
  };
}
