// What a fix changes in a report at once. The extension and the page both apply it to their copy.
import { countLeading, spansKey } from '../../text/span';
import { compareText } from '../../util/strings';
import type { Case } from '../causes/types';
import type { Evaluation, SystemReport } from '../report';

/** Identifies a case by its spans. `start` is its context's, and is quicker to compare than `key`. */
interface CasePlace {
  start: number;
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

function placeOf({ id, documentId, gold, system, misplaced, unlocated, context }: Case): CasePlace {
  // A system of ids alone has a case for each concept, so only the id tells those apart.
  const spans =
    unlocated === 'idOnly' ? id : [gold, system].map((one) => spansKey(one?.spans ?? []));
  return { start: context.start, key: JSON.stringify([documentId, spans, misplaced]) };
}

/** Returns a test for the cases that an update takes out or replaces. */
export function replacedBy({ removed, added }: SystemUpdate): (item: Case) => boolean {
  const places = [...removed, ...added.map(placeOf)];
  const [starts, keys] = [
    new Set(places.map(({ start }) => start)),
    new Set(places.map(({ key }) => key)),
  ];
  return (item) => starts.has(item.context.start) && keys.has(placeOf(item).key);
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
  const isReplaced = replacedBy(update);
  const cases =
    removed.length + added.length === 0
      ? system.cases
      : merged(
          system.cases?.filter((item) => !isReplaced(item)) ?? [],
          added.toSorted(compareCases),
        );
  return {
    ...system,
    mentions,
    outcomes,
    measures: { ...system.measures, ...update.measures },
    cases,
  };
}

export function compareCases(a: Case, b: Case): number {
  return compareText(a.documentId, b.documentId) || a.context.start - b.context.start;
}

/** Searches for each added case, as a comparison with every kept one would take too long. */
function merged(kept: Case[], added: Case[]): Case[] {
  const all: Case[] = [];
  let next = 0;
  const keepUpTo = (end: number) => {
    while (next < end) {
      all.push(kept[next++]);
    }
  };
  for (const item of added) {
    keepUpTo(countLeading(kept.length, (index) => compareCases(kept[index], item) <= 0));
    all.push(item);
  }
  keepUpTo(kept.length);
  return all;
}
