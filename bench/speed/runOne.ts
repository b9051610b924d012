// Run as a process of its own: prints the rows of one benchmark, and exits with 1 if a budget is missed.
import { runScript } from '../../scripts/lib/process';
import { scratchFolder } from '../../scripts/lib/scratch';
import { BENCHMARKS } from './benchmarks';
import { figureOf, isWithinBudget, type Row } from './row';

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
  const [name, data] = process.argv.slice(2);
  const { benchmark } = await BENCHMARKS[name]();
  const rows = await benchmark({ data, scratch: scratchFolder('referent-bench-') });
  for await (const row of rows) {
    console.log(lineOf(row));
    if (!isWithinBudget(row)) {
      process.exitCode = 1;
    }
  }
});
