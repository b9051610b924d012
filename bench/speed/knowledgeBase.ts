// A knowledge base of a million labels: compiling it, opening it again, and searching it.
import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { MEDIC, readAbstracts } from './abstracts';
import { generateQueries, generateTerms, readRealLabels, toObo } from './knowledgeBase/generate';
import type { Plan, Use } from './knowledgeBase/use';
import { bundle, CLI, median, MEGABYTE, percentile, runNode } from './measure';
import type { Benchmark, Row, Setting } from './row';

const LABELS = 1_000_000;
const QUERIES = 500;
const TEXTS = 20;
const ROUNDS = 3;

export const benchmark: Benchmark = async (setting) => {
  const { scratch } = setting;
  const medic = compileMedic(setting);
  const plan = await writeKnowledgeBase(setting);
  const planFile = path.join(scratch, 'plan.json');
  writeFileSync(planFile, JSON.stringify(plan));
  const script = await bundle(path.join(__dirname, 'knowledgeBase', 'use.ts'), scratch);

  const first = runNode([CLI, 'kb', plan.path], scratch);
  const uses = Array.from({ length: ROUNDS }, () => {
    const use = JSON.parse(runNode([script, planFile], scratch).stdout) as Use;
    check(use, plan);
    return use;
  });
  return [
    ...rowsOfUses(uses),
    await reopenForEditor(plan, scratch),
    { work: 'Compile 1,000,000 labels, whole process', unit: 's', ours: first.seconds },
    { work: 'Its peak memory', unit: 'MB', ours: first.peakMegabytes },
    medic,
  ];
};

async function reopenForEditor(plan: Plan, scratch: string): Promise<Row> {
  const script = await bundle(path.join(__dirname, 'knowledgeBase', 'reopen.ts'), scratch);
  const seconds = Array.from({ length: ROUNDS }, () => {
    const run = runNode([script, plan.path], scratch);
    assert.equal(Number(run.stdout), LABELS);
    return run.seconds;
  });
  const work = 'Reopen them as the editor does, whole process';
  return { work, unit: 's', ours: median(seconds), budget: { atMost: 1 } };
}

function compileMedic({ data, scratch }: Setting): Row {
  const seconds = Array.from({ length: ROUNDS }, () => {
    rmSync(path.join(scratch, 'cache'), { recursive: true, force: true });
    return runNode([CLI, 'kb', path.join(data, MEDIC)], scratch).seconds;
  });
  return { work: 'Compile MEDIC, whole process', unit: 's', ours: median(seconds) };
}

async function writeKnowledgeBase({ data, scratch }: Setting): Promise<Plan> {
  const terms = generateTerms(await readRealLabels(data), LABELS);
  const file = path.join(scratch, 'generated.obo');
  writeFileSync(file, toObo(terms));
  const texts = (await readAbstracts(data)).slice(0, TEXTS);
  return { path: file, texts, queries: generateQueries(terms, QUERIES) };
}

function check({ labels, mentions, searches }: Use, { queries }: Plan): void {
  assert.equal(labels, LABELS);
  assert.ok(mentions > TEXTS, 'the texts got next to no mentions');
  queries.forEach(({ kind, text }, index) => {
    const mustBeFound = kind === 'exact' || kind === 'id';
    assert.ok(searches[index].isFound || !mustBeFound, `"${text}" was not found`);
  });
  const answered = searches.filter(({ hits }) => hits > 0);
  assert.ok(answered.length > 0.9 * QUERIES, 'too many searches found nothing');
}

function rowsOfUses(uses: Use[]): Row[] {
  const searchTimes = ({ searches }: Use) => searches.map(({ ms }) => ms);
  return [
    {
      work: 'Reopen 1,000,000 labels, link a text and search, whole process',
      unit: 's',
      ours: median(uses.map(({ readyMs }) => readyMs / 1000)),
      budget: { atMost: 1 },
    },
    {
      work: 'Resident memory after linking and searching, whole process',
      unit: 'MB',
      ours: median(uses.map(({ residentBytes }) => residentBytes / MEGABYTE)),
      budget: { atMost: 300 },
    },
    {
      work: 'Search them, p95',
      unit: 'ms',
      ours: median(uses.map((use) => percentile(searchTimes(use), 0.95))),
      budget: { atMost: 50 },
    },
    {
      work: 'The slowest abstract to link, the first included',
      unit: 'ms',
      ours: median(uses.map(({ slowestTextMs }) => slowestTextMs)),
    },
  ];
}
