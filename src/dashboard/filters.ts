import {
  outcomesOf,
  type Answer,
  type Case,
  type Cause,
  type ElevantCategory,
  type GoldSuspect,
} from '../evaluate/causes/types';
import { isError, type Outcome } from '../evaluate/outcomes';
import { memoizeWeakly } from '../util/collections';

/** The filters that all views share. A case must pass every filter that is set. */
export interface Filters {
  outcomes?: Outcome[];
  /** A class of causes, such as `AN`, or one cause as `causeKey` writes it. */
  cause?: string;
  review?: 'confirmed' | 'suggested';
  /** Matches the class of either side. '' selects the mentions without a class. */
  className?: string;
  documentId?: string;
  search?: string;
  elevant?: ElevantCategory;
  /** A drill-down to the cases behind a clicked number. Stored as ids, which survive a refresh. */
  drill?: { label: string; ids: string[] };
}

export function causeKey(cause: Pick<Cause, 'class' | 'name'>): string {
  return `${cause.class}/${cause.name}`;
}

/** True for errors, and for correct links whose class or cluster is wrong. */
export function hasFault({ outcome, cause }: Case): boolean {
  return isError(outcome) || cause !== undefined;
}

export function isFiltered(filters: Filters): boolean {
  return Object.values(filters).some((value) => value !== undefined);
}

/** Returns a test for whether a case passes the filters. */
export function caseTest(filters: Filters): (item: Case) => boolean {
  const { outcomes, cause, review, className, documentId, elevant } = filters;
  const ids = filters.drill && new Set(filters.drill.ids);
  const isFound = searchTest(filters.search);
  return (item) =>
    (!ids || ids.has(item.id)) &&
    (!outcomes || outcomesOf(item).some((outcome) => outcomes.includes(outcome))) &&
    (cause === undefined || hasCause(item, cause)) &&
    (review === undefined || item.cause?.confirmed === (review === 'confirmed')) &&
    (className === undefined || hasClass([item.gold, item.system], className)) &&
    (documentId === undefined || item.documentId === documentId) &&
    (elevant === undefined || (item.elevant ?? []).includes(elevant)) &&
    isFound(item);
}

/** Returns a test for the cases to list. Correct cases are listed only if a filter asks for them. */
export function listingTest(filters: Filters): (item: Case) => boolean {
  const passes = caseTest(filters);
  const listsAll = Boolean(filters.outcomes ?? filters.drill ?? filters.elevant);
  return (item) => (listsAll || hasFault(item)) && passes(item);
}

export function listedCases(cases: Case[], filters: Filters): number[] {
  return positionsOf(cases, listingTest(filters));
}

/**
 * Returns the indexes of the suspects to list. Filters on a system's answers do not apply to them.
 */
export function listedSuspects(suspects: GoldSuspect[], filters: Filters): number[] {
  const { className, documentId } = filters;
  const isFound = searchTest(filters.search);
  return positionsOf(suspects, (suspect) => {
    const added = suspect.correction.kind === 'add' ? suspect.correction : undefined;
    return (
      (className === undefined || hasClass([suspect.gold, added], className)) &&
      (documentId === undefined || suspect.documentId === documentId) &&
      isFound(suspect)
    );
  });
}

export function positionsOf<Item>(items: Item[], test: (item: Item) => boolean): number[] {
  const positions: number[] = [];
  items.forEach((item, index) => test(item) && positions.push(index));
  return positions;
}

function hasCause({ cause }: Case, wanted: string): boolean {
  return cause !== undefined && (cause.class === wanted || causeKey(cause) === wanted);
}

function hasClass(sides: ({ className?: string } | undefined)[], wanted: string): boolean {
  return sides.some((side) => side !== undefined && (side.className ?? '') === wanted);
}

type Searched = Pick<Case, 'documentId' | 'context' | 'gold' | 'system' | 'cause'>;

function searchTest(search = ''): (item: Searched) => boolean {
  const wanted = search.trim().toLowerCase();
  return (item) => wanted === '' || searchedText(item).includes(wanted);
}

/** Cached, because every keystroke searches all cases again. */
const searchedText = memoizeWeakly(({ documentId, context, gold, system, cause }: Searched) =>
  [documentId, context.mention, ...answerTexts(gold), ...answerTexts(system), cause?.note]
    .join('\n')
    .toLowerCase(),
);

function answerTexts(answer: Answer | undefined): string[] {
  return answer?.concepts.flatMap(({ id, name }) => [id, name ?? '']) ?? [];
}
