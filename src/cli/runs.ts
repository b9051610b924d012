import type { Change } from '../dashboard/changes';
import {
  compareRuns,
  describeDifferences,
  describeScoring,
  differencesOf,
  formatTime,
  mismatchOf,
  predecessorsOf,
} from '../dashboard/runs';
import { describeAnswer, formatChange } from '../dashboard/wording';
import type { Answer } from '../evaluate/causes/types';
import { columns, printable } from '../evaluate/columns';
import { keptCases } from '../evaluate/history/answers';
import type { KeptRun } from '../evaluate/history/keptRun';
import { summaryColumns } from '../evaluate/systemsTable';
import { figure } from '../evaluate/table';
import { groupBy } from '../util/collections';
import { InputError } from '../util/problems';
import { counted } from '../util/strings';
import { readAnswers, readRuns, runsFileOf } from '../workspace/corpus/runHistory';
import { defineCommand, flag, UsageError, type Flags } from './command';
import { print, printJson } from './stdout';
import type { Terminal } from './terminal';

const MAX_LISTED = 10;
const MAX_BARS = 60;
const BARS = '▁▂▃▄▅▆▇█';

const OPTIONS = { json: flag('--json', 'print JSON instead of tables') };

export const runsCommand = defineCommand({
  name: 'runs',
  summary: "List a gold's kept runs, or compare two",
  usage: 'GOLD [BEFORE AFTER] [options]',
  details: 'BEFORE and AFTER are numbers in the list. "referent evaluate --keep" adds a run.',
  options: OPTIONS,
  run,
});

type NumberedRun = KeptRun & { number: number };

async function run(args: string[], { json }: Flags<typeof OPTIONS>, terminal: Terminal) {
  const [gold, ...numbers] = args;
  if (args.length !== 1 && args.length !== 3) {
    throw new UsageError('name the gold, and either no run or two');
  }
  const kept = await readRuns(gold, terminal.report);
  const runs = kept.map((one, index) => ({ number: index + 1, ...one }));
  if (runs.length === 0) {
    const message = 'no run has been kept; add --keep to "referent evaluate"';
    throw new InputError(runsFileOf(gold), undefined, message);
  }
  if (numbers.length === 0) {
    return json ? printJson({ runs }) : print(formatRuns(runs));
  }
  const [before, after] = numbers.map((number) => runNumbered(number, runs));
  const differences = differencesOf(before, after).map(({ sentence }) => sentence);
  differences.forEach((message) => terminal.notify({ severity: 'warning', message }));
  const changes = await changesBetween(gold, before, after, terminal);
  return json
    ? printJson({ before, after, differences, ...changes })
    : print(formatScores(before, after) + (changes ? formatChanges(changes) : ''));
}

function runNumbered(written: string, runs: NumberedRun[]): NumberedRun {
  const found = runs.find(({ number }) => String(number) === written);
  if (!found) {
    throw new UsageError(`a run is a number from 1 to ${runs.length}, not "${written}"`);
  }
  return found;
}

async function changesBetween(
  gold: string,
  before: NumberedRun,
  after: NumberedRun,
  terminal: Terminal,
) {
  const mismatch = mismatchOf(before, after);
  if (mismatch) {
    terminal.notify({ severity: 'warning', message: mismatch });
    return undefined;
  }
  const sides = [];
  for (const one of [before, after]) {
    const answers = await readAnswers(gold, one.answers);
    if (!answers) {
      const message = `The answers of run ${one.number} are missing or damaged, so only scores are compared.`;
      terminal.notify({ severity: 'warning', message });
      return undefined;
    }
    sides.push({ ...one, cases: keptCases(answers) });
  }
  const { fixed, broken, shared } = compareRuns(sides[0], sides[1]);
  const [wasWrong, isWrong] = [describeChange('before'), describeChange('after')];
  return { fixed: fixed.map(wasWrong), broken: broken.map(isWrong), wrongInBoth: shared.length };
}

/** Only an error has its words stored, so they come from the side that is wrong. */
function describeChange(wrongSide: keyof Change) {
  return (change: Change) => {
    const { documentId, gold, system } = change[wrongSide] ?? {};
    const words = (gold ?? system)?.words;
    const describe = (answer?: Answer) =>
      describeAnswer(answer) +
      (answer?.words && answer.words !== words ? ` on "${answer.words}"` : '');
    return {
      document: documentId,
      words,
      gold: describeAnswer(gold),
      before: describe(change.before?.system),
      after: describe(change.after?.system),
    };
  };
}

function formatRuns(runs: NumberedRun[]): string {
  const shown = summaryColumns(runs);
  const predecessors = predecessorsOf(runs);
  const width = String(runs.length).length;
  const rows = runs.map((one) => [
    `${String(one.number).padStart(width)} ${formatTime(one.time)} ${one.system}`,
    ...shown.map(({ valueOf }) => figure(valueOf(one))),
    [one.note, describeDifferences(one, predecessors.get(one))].filter(Boolean).join('; '),
  ]);
  const table = columns([['run', ...shown.map(({ title }) => title), 'note'], ...rows], 1);
  const options = [...groupBy(runs, describeScoring)].map(
    ([described, same]) =>
      `Options of ${same.map(({ number }) => number).join(', ')}: ${described}`,
  );
  const lines = [...trends(runs, predecessors), ...options].map((line) => `${printable(line)}\n`);
  return `${table}\n${lines.join('')}`;
}

/** Draws the main F1 over time, up to each run that nothing follows. All have one scale. */
function trends(runs: KeptRun[], predecessors: Map<KeptRun, KeptRun>): string[] {
  const main = summaryColumns(runs).find(({ score }) => score?.ratio === 'fscore');
  const valuesOf = (some: KeptRun[]) => some.flatMap((one) => main?.valueOf(one) ?? []);
  const [low, high] = [Math.min(...valuesOf(runs)), Math.max(...valuesOf(runs))];
  const bar = (value: number) =>
    BARS[Math.round(((value - low) / (high - low || 1)) * (BARS.length - 1))];
  const followed = new Set(predecessors.values());
  return runs
    .filter((one) => !followed.has(one))
    .flatMap((last) => {
      const values = valuesOf(lineTo(last, predecessors));
      const line = `${figure(values[0])} ${values.map(bar).join('')} ${figure(values.at(-1))}`;
      return values.length > 1 ? `${last.system}, ${main?.title}: ${line}` : [];
    });
}

function lineTo(last: KeptRun, predecessors: Map<KeptRun, KeptRun>): KeptRun[] {
  const line = [];
  for (let one: KeptRun | undefined = last; one; one = predecessors.get(one)) {
    line.push(one);
  }
  return line.slice(0, MAX_BARS).reverse();
}

function formatScores(before: NumberedRun, after: NumberedRun): string {
  const headings = [before, after].map(({ number, time, system, note }) =>
    printable(`Run ${number}: ${system}, ${formatTime(time)}${note ? `, ${note}` : ''}`),
  );
  const rows = summaryColumns([before, after]).map(({ title, valueOf }) => {
    const [from, to] = [valueOf(before), valueOf(after)];
    const change = from === undefined || to === undefined ? '' : formatChange(to - from);
    return [title, figure(from), figure(to), change];
  });
  const table = columns([
    ['figure', `run ${before.number}`, `run ${after.number}`, 'change'],
    ...rows,
  ]);
  return `${headings.join('\n')}\n\n${table}`;
}

function formatChanges(changes: NonNullable<Awaited<ReturnType<typeof changesBetween>>>): string {
  const { fixed, broken, wrongInBoth } = changes;
  const lists = Object.entries({ Broken: broken, Fixed: fixed }).map(([title, all]) => {
    const lines = all
      .slice(0, MAX_LISTED)
      .map(
        (one) => `${one.document} "${one.words}": ${one.before} → ${one.after}; gold: ${one.gold}`,
      )
      .map((line) => `  ${printable(line)}\n`);
    return all.length > 0
      ? `\n${title} (${lines.length} of ${all.length}):\n${lines.join('')}`
      : '';
  });
  const counts = `${counted(fixed.length, 'error')} fixed, ${broken.length} broken, ${wrongInBoth} wrong in both`;
  return `\n${counts}\n${lists.join('')}`;
}
