// What a fix changes in a report at once. The extension and the page both apply it to their copy.
import { spansKey } from '../../text/span';
import { concatMap, groupBy } from '../../util/collections';
import { countBefore, indexesAt, inTextOrder, positionOf, type CasePosition } from '../caseOrder';
import type { Case } from '../causes/types';
import type { Evaluation, SystemReport } from '../report';

/** Identifies a case by its spans. */
interface CasePlace extends CasePosition {
  key: string;
}

export interface SystemUpdate extends Pick<SystemReport, 'mentions' | 'measures' | 'outcomes'> {
  removed: CasePlace[];
  added: Case[];
}

export interface ScoreUpdate {
  goldMentions: number;
  /** How many corrections have taken effect. */
  correctionCount: number;
  systems: SystemUpdate[];
}

export function caseChanges(before: Case[], after: Case[]) {
  const [old, fresh] = [before, after].map(
    (cases) => new Map(cases.map((item) => [contentOf(item), item])),
  );
  const onlyIn = (own: typeof old, other: typeof old) =>
    [...own].filter(([content]) => !other.has(content)).map(([, item]) => item);
  return { removed: onlyIn(old, fresh).map(placeOf), added: onlyIn(fresh, old) };
}

/** Equal for cases with the same answers and outcome, whatever is known of their causes. */
export function contentOf({ id, outcome, misplaced, gold, system, otherClass }: Case): string {
  const answers = [gold, system, otherClass].map(
    (one) =>
      one && [
        one.kind,
        one.cluster,
        one.className,
        one.attributes,
        one.spans,
        one.concepts.map(({ id }) => id),
      ],
  );
  return JSON.stringify([id, outcome, misplaced, answers]);
}

function placeOf(item: Case): CasePlace {
  const { id, gold, system, misplaced, unlocated } = item;
  // A system of ids alone has a case for each concept, so only the id tells those apart.
  const spans =
    unlocated === 'idOnly' ? id : [gold, system].map((one) => spansKey(one?.spans ?? []));
  return { ...positionOf(item), key: JSON.stringify([spans, misplaced]) };
}

/** Returns the indexes of the cases that an update takes out or replaces. */
export function replacedBy({ removed, added }: SystemUpdate, cases: readonly Case[]): Set<number> {
  return new Set(
    [...removed, ...added.map(placeOf)].flatMap((place) =>
      indexesAt(cases, place).filter((index) => placeOf(cases[index]).key === place.key),
    ),
  );
}

/** Applying an update to a report that already reflects it changes nothing. */
export function withUpdate(evaluation: Evaluation, update: ScoreUpdate): Evaluation {
  const { gold, systems, corrected } = evaluation;
  const original =
    corrected?.original ??
    Object.fromEntries(systems.map(({ name, measures }) => [name, measures]));
  return {
    ...evaluation,
    gold: { ...gold, mentions: update.goldMentions },
    corrected: update.correctionCount > 0 ? { count: update.correctionCount, original } : undefined,
    systems: systems.map((system, index) => updatedSystem(system, update.systems[index])),
  };
}

function updatedSystem(system: SystemReport, update: SystemUpdate): SystemReport {
  const { mentions, outcomes, removed, added } = update;
  const measures = { ...system.measures, ...update.measures };
  const cases =
    removed.length + added.length > 0 ? updatedCases(system.cases ?? [], update) : system.cases;
  return { ...system, mentions, outcomes, measures, cases };
}

function updatedCases(cases: Case[], update: SystemUpdate): Case[] {
  const replaced = replacedBy(update, cases);
  const added = groupBy(update.added.toSorted(inTextOrder), (item) =>
    countBefore(cases, positionOf(item)),
  );
  const runs: Case[][] = [];
  let next = 0;
  for (const index of [...new Set([...replaced, ...added.keys()])].sort((a, b) => a - b)) {
    runs.push(cases.slice(next, index), added.get(index) ?? []);
    next = replaced.has(index) ? index + 1 : index;
  }
  return joined([...runs, cases.slice(next)]);
}

/** More arguments than this could overflow the stack. */
const MAX_ARGUMENTS = 10_000;

/** `concat` copies long runs in one go, where a loop would take milliseconds. */
function joined(runs: Case[][]): Case[] {
  return runs.length > MAX_ARGUMENTS
    ? concatMap(runs, (run) => run)
    : new Array<Case>().concat(...runs);
}
