import {
  outcomesOf,
  type Answer,
  type Case,
  type Cause,
  type ElevantCategory,
  type GoldSuspect,
} from '../evaluate/causes/types';
import { isError, type Outcome } from '../evaluate/report';
import { memoizeWeakly } from '../util/collections';

/** What all views share. A case has to pass each filter that is set. */
export interface Filters {
  outcomes?: Outcome[];
  /** A class of causes, such as `AN`, or one cause as `causeKey` writes it. */
  cause?: string;
  review?: 'confirmed' | 'suggested';
  /** Of either side. Empty for the mentions without a class. */
  className?: string;
  documentId?: string;
  search?: string;
  elevant?: ElevantCategory;
  /** The cases behind a number or a mark. They are held by id, to outlast a refresh. */
  drill?: { label: string; ids: string[] };
}

export function causeKey(cause: Pick<Cause, 'class' | 'name'>): string {
  return `${cause.class}/${cause.name}`;
}

/** A right link has a cause if its class or its cluster is wrong. */
export function hasFault({ outcome, cause }: Case): boolean {
  return isError(outcome) || cause !== undefined;
}

export function isFiltered(filters: Filters): boolean {
  return Object.values(filters).some((value) => value !== undefined);
}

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

/** The positions of the cases to list. Right answers are listed only if they were asked for. */
export function listedCases(cases: Case[], filters: Filters): number[] {
  const passes = caseTest(filters);
  const listsAll = Boolean(filters.outcomes ?? filters.drill ?? filters.elevant);
  return positionsOf(cases, (item) => (listsAll || hasFault(item)) && passes(item));
}

/** A suspect belongs to no system, so only the filters about the gold apply. */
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
  return [...items.keys()].filter((index) => test(items[index]));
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

/** Kept, since each typed letter searches all cases again. */
const searchedText = memoizeWeakly(({ documentId, context, gold, system, cause }: Searched) =>
  [documentId, context.mention, ...answerTexts(gold), ...answerTexts(system), cause?.note]
    .join('\n')
    .toLowerCase(),
);

function answerTexts(answer: Answer | undefined): string[] {
  return answer?.concepts.flatMap(({ id, name }) => [id, name ?? '']) ?? [];
}
