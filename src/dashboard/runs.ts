// Compares runs, for the dashboard and for `referent runs`.
import type { Case } from '../evaluate/causes/types';
import type { ScoredRun } from '../evaluate/history/scoredRun';
import { groupBy } from '../util/collections';
import { counted } from '../util/strings';
import { compareCases, withinClass } from './changes';
import { describeOptions } from './options';

/** Something other than the system that differs between two runs, and so may move the scores. */
interface Difference {
  what: 'options' | 'gold' | 'knowledge bases' | 'skipped records';
  sentence: string;
}

export function describeScoring({ options, otherOptions = [] }: ScoredRun): string {
  return [describeOptions(options), ...otherOptions].join(', ');
}

export function differencesOf(before: ScoredRun, after: ScoredRun): Difference[] {
  const fromTo = (describe: (run: ScoredRun) => string) =>
    `from ${describe(before)} to ${describe(after)}.`;
  const bases = ({ knowledgeBases }: ScoredRun) => knowledgeBases.toSorted().join(', ') || 'none';
  const size = ({ gold }: ScoredRun) =>
    `${counted(gold.mentions, 'scored mention')} in ${counted(gold.documents, 'document')}`;
  const all: (Difference | false)[] = [
    describeScoring(before) !== describeScoring(after) && {
      what: 'options',
      sentence: `The options changed ${fromTo((run) => `“${describeScoring(run)}”`)}`,
    },
    before.gold.digest !== after.gold.digest && {
      what: 'gold',
      sentence:
        size(before) === size(after)
          ? `The gold changed, and still has ${size(after)}.`
          : `The gold changed ${fromTo(size)}`,
    },
    bases(before) !== bases(after) && {
      what: 'knowledge bases',
      sentence: `The knowledge bases changed ${fromTo(bases)}`,
    },
    before.skipped !== after.skipped && {
      what: 'skipped records',
      sentence: `The unreadable records changed ${fromTo(({ skipped = 0 }) => String(skipped))}`,
    },
  ];
  return all.filter((difference) => difference !== false);
}

/** A run in the order of time. Systems that were scored together have the same `time`. */
type TimedRun = ScoredRun & { time?: string };

/**
 * Maps each run to the one that it follows: the latest of its system. People also give each
 * experiment a new file name, so a new name follows the run before it, if both were scored alone
 * and the old name does not come back.
 */
export function predecessorsOf<Run extends TimedRun>(runs: Run[]): Map<Run, Run> {
  const together = groupBy(runs, ({ time }) => time);
  const isAlone = ({ time }: Run) => together.get(time)?.length === 1;
  const last = new Map(runs.map((run) => [run.system, run]));
  const latest = new Map<string, Run>();
  const predecessors = new Map<Run, Run>();
  runs.forEach((run, index) => {
    const before = runs[Math.max(0, index - 1)];
    const replaces =
      before !== run && [before, run].every(isAlone) && last.get(before.system) === before;
    const predecessor = latest.get(run.system) ?? (replaces && before);
    if (predecessor) {
      predecessors.set(run, predecessor);
    }
    latest.set(run.system, run);
  });
  return predecessors;
}

/** Names what differs from a run's predecessor, as in "other options, gold". Empty if nothing. */
export function describeDifferences(run: ScoredRun, predecessor = run): string {
  const names = differencesOf(predecessor, run).map(({ what }) => what);
  return names.length > 0 ? `other ${names.join(', ')}` : '';
}

/** Says why the answers of two runs cannot be compared, if so. */
export function mismatchOf(a: ScoredRun, b: ScoredRun): string | undefined {
  return a.isDocumentLevel === b.isDocumentLevel
    ? undefined
    : 'One run has mentions and the other has ids alone, so their errors are of different kinds.';
}

interface RunWithCases extends Pick<ScoredRun, 'options' | 'gold'> {
  cases: Case[];
}

/** Sorts two runs' errors into fixed, broken and shared, within what both of them scored. */
export function compareRuns(before: RunWithCases, after: RunWithCases) {
  const isSameClass = before.options.className === after.options.className;
  const hasSameDocuments =
    before.gold.digest === after.gold.digest && haveSameDocumentRules(before, after);
  const scoredByBoth = ({ cases }: RunWithCases, other: RunWithCases) => {
    const ofClass = isSameClass ? cases : withinClass(cases, other.options.className);
    const documents = new Set(other.cases.map(({ documentId }) => documentId));
    return hasSameDocuments ? ofClass : ofClass.filter((one) => documents.has(one.documentId));
  };
  return compareCases(scoredByBoth(before, after), scoredByBoth(after, before));
}

function haveSameDocumentRules({ options: a }: RunWithCases, { options: b }: RunWithCases) {
  return (
    a.documents === b.documents && !a.unreviewed === !b.unreviewed && !a.literal === !b.literal
  );
}

/** Formats a run's time in the local time zone, as in "2031-05-04 09:30". */
export function formatTime(time: string): string {
  const date = new Date(time);
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 16).replace('T', ' ');
}
