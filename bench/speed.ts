// Measures speed beside the peers: npm run bench -- DATA_FOLDER [NAME...]
import { existsSync } from 'node:fs';
import path from 'node:path';
import { build } from '../scripts/build';
import { runScript } from '../scripts/lib/process';
import { scratchFolder } from '../scripts/lib/scratch';
import { figureOf, isWithinBudget, type Benchmark, type Row } from './speed/row';

/** Each is loaded on use, as the editor's brings a browser along. */
const BENCHMARKS: Record<string, () => Promise<{ benchmark: Benchmark }>> = {
  matching: () => import('./speed/matching'),
  annotate: () => import('./speed/annotate'),
  'knowledge-base': () => import('./speed/knowledgeBase'),
  measures: () => import('./speed/measures'),
  editor: () => import('./speed/editor'),
};

function rounded(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

function budgetOf({ budget, peer, unit }: Row): string {
  if (!budget) {
    return '';
  }
  const bound = 'atLeast' in budget ? `≥ ${budget.atLeast}` : `≤ ${budget.atMost}`;
  return `${bound} ${peer ? '×' : unit}`;
}

/** A line of a Markdown table. */
function lineOf(row: Row): string {
  const { work, unit, ours, peer } = row;
  const cells = [
    work,
    `${rounded(ours)} ${unit}`,
    peer ? `${peer.name}: ${rounded(peer.value)} ${unit}` : (row.remark ?? ''),
    peer ? `${rounded(figureOf(row))} ×` : '',
    budgetOf(row) + (isWithinBudget(row) ? '' : ', **missed**'),
  ];
  return `| ${cells.join(' | ')} |`;
}

runScript(async () => {
  const [folder, ...asked] = process.argv.slice(2);
  // npm moves to the root of the repository, and notes where the user was.
  const data = path.resolve(process.env.INIT_CWD ?? '.', folder ?? '');
  const known = Object.keys(BENCHMARKS);
  if (!folder || !existsSync(data) || asked.some((name) => !known.includes(name))) {
    throw new Error(`Usage: npm run bench -- DATA_FOLDER [${known.join(' | ')}]...`);
  }
  await build();
  console.log('| Work | Referent | Beside | Ratio | Budget |\n| --- | --- | --- | --- | --- |');
  for (const name of asked.length > 0 ? asked : known) {
    const { benchmark } = await BENCHMARKS[name]();
    const rows = await benchmark({ data, scratch: scratchFolder('referent-bench-') });
    rows.forEach((row) => console.log(lineOf(row)));
    if (!rows.every(isWithinBudget)) {
      process.exitCode = 1;
    }
  }
});
