// The rows that every size of knowledge base has.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { bundle, CLI, median, MEGABYTE, percentile, runNode } from '../measure';
import type { Row } from '../row';
import type { Plan, Use } from './use';

export const QUERIES = 500;
export const TEXTS = 20;
export const ROUNDS = 3;
const SEARCH_MS = 50;

interface Budgets {
  compileSeconds: number;
  compileMegabytes: number;
  reopenSeconds: number;
  residentMegabytes: number;
}

/** `command` has the arguments with which the command line compiles the plan's knowledge base. */
export async function measureSize(
  plan: Plan,
  command: string[],
  budgets: Budgets,
  scratch: string,
): Promise<Row[]> {
  const planFile = path.join(scratch, 'plan.json');
  writeFileSync(planFile, JSON.stringify(plan));
  const rounds = async (name: string) => {
    const script = await bundle(path.join(__dirname, name), scratch);
    return Array.from({ length: ROUNDS }, () => runNode([script, planFile], scratch));
  };

  const first = runNode([CLI, ...command], scratch);
  const reopenings = await rounds('reopen.ts');
  reopenings.forEach(({ stdout }) => assert.equal(Number(stdout), plan.labels));
  const uses = (await rounds('use.ts')).map(({ stdout }) => JSON.parse(stdout) as Use);
  uses.forEach((use) => check(use, plan));

  const ofUses = (figureOf: (use: Use) => number) => median(uses.map(figureOf));
  const labels = `${plan.labels.toLocaleString('en')} labels`;
  const { compileSeconds, compileMegabytes, reopenSeconds, residentMegabytes } = budgets;
  const ready = ofUses(({ readyMs }) => readyMs / 1000);
  const reopened = median(reopenings.map(({ seconds }) => seconds));
  const resident = ofUses(({ residentBytes }) => residentBytes / MEGABYTE);
  const search = ofUses(({ searches }) =>
    percentile(
      searches.map(({ ms }) => ms),
      0.95,
    ),
  );
  return [
    rowOf(`Compile ${labels}, whole process`, first.seconds, 's', compileSeconds),
    rowOf('Its peak memory', first.peakMegabytes, 'MB', compileMegabytes),
    rowOf('Reopen them as the editor does, whole process', reopened, 's', reopenSeconds),
    rowOf('Reopen them, link a text and search, whole process', ready, 's', reopenSeconds),
    rowOf('Resident memory after linking and searching', resident, 'MB', residentMegabytes),
    rowOf('Search them, p95', search, 'ms', SEARCH_MS),
    {
      work: 'The slowest abstract to link, the first included',
      unit: 'ms',
      ours: ofUses(({ slowestTextMs }) => slowestTextMs),
    },
  ];
}

export function rowOf(work: string, ours: number, unit: string, atMost: number): Row {
  return { work, unit, ours, budget: { atMost } };
}

function check({ labels, mentions, searches }: Use, plan: Plan): void {
  assert.equal(labels, plan.labels);
  assert.ok(mentions > TEXTS, 'the texts got next to no mentions');
  plan.queries.forEach(({ kind, text }, index) => {
    const { isFound, isFull } = searches[index];
    // An abbreviation may have more concepts than a list has room for.
    const mustBeFound = kind === 'id' || (kind === 'exact' && !isFull);
    assert.ok(isFound || !mustBeFound, `"${text}" was not found`);
  });
  const answered = searches.filter(({ hits }) => hits > 0);
  assert.ok(answered.length > 0.9 * QUERIES, 'too many searches found nothing');
}
