// Matches stored reviews to the errors of an evaluation.
import * as v from 'valibot';
import type { ConceptLookup } from '../kb/idRules';
import { idKey, mayBeSameId, splitId } from '../kb/ids';
import { addTo, groupBy } from '../util/collections';
import { spansKey, type Span } from '../text/span';
import { indexesAt } from './caseOrder';
import type { Case } from './causes/types';
import { trimmedSpans } from './trimSpans';
import {
  classVariants,
  pairingVariants,
  exactVariants,
  type Answers,
  type VariantFinder,
} from './errorVariants';
import type { IdAliases, Report } from './report';

/** The fields of a review that matching uses. */
interface ReviewKey {
  /** A `Case.id`. */
  error: string;
  /** The text from the start of the first span to the end of the last. */
  text?: string;
}

/** The gold or system half of an error. `spans` is empty if that side has no mention. */
interface Side {
  spans: Span[];
  ids: string[];
}

/** The parts of an error that are compared between a review and a case. */
interface ErrorSignature {
  /** A key for the document and the spans of both sides. */
  place: string;
  sides: Side[];
}

/**
 * Returns the reviews of each error by error id, in file order. A review matches if document, spans
 * and ids agree, allowing for equivalent ids. If it matches no error exactly, it is tried against
 * the errors' variants under other scoring options.
 */
export function matchReviews<Review extends ReviewKey>(
  { systems, reviews: state }: Report,
  reviews: readonly Review[],
): Map<string, Review[]> {
  const agree = agreementUnder(new Map(state?.aliases));
  const matches = new Map<string, Set<number>>();
  let open = reviews.flatMap((review, index) => {
    const signature = signatureOfReview(review);
    return signature ? [{ ...signature, index }] : [];
  });
  for (const variantsIn of [exactVariants, classVariants, pairingVariants]) {
    const byPlace = groupBy(open, ({ place }) => place);
    const used = new Set<number>();
    for (const { id, place, sides } of errorsNear(open, systems, variantsIn)) {
      for (const { index } of byPlace.get(place)?.filter((one) => agree(one.sides, sides)) ?? []) {
        matches.set(id, (matches.get(id) ?? new Set<number>()).add(index));
        used.add(index);
      }
    }
    open = open.filter(({ index }) => !used.has(index));
  }
  const inOrder = (found: Set<number>) => [...found].sort((a, b) => a - b).map((at) => reviews[at]);
  return new Map(Array.from(matches, ([id, found]) => [id, inOrder(found)]));
}

/** Yields each variant of each error that touches the words of a review. */
function* errorsNear(reviews: Words[], systems: Report['systems'], variantsIn: VariantFinder) {
  for (const { cases = [] } of reviews.length > 0 ? systems : []) {
    const near = casesTouching(reviews, cases);
    const variantsOf = variantsIn(cases, () => casesTouching(near.map(wordsOf), cases));
    for (const item of near.filter(({ cause }) => cause)) {
      for (const answers of variantsOf(item)) {
        yield { id: item.id, ...signatureOfCase(item, answers) };
      }
    }
  }
}

/** The stretch of a document that an error covers, with both its sides. */
interface Words {
  documentId: string;
  span: Span;
}

function wordsOf({ documentId, context, gold, system }: Case): Words {
  const end = Math.max(gold?.spans.at(-1)?.end ?? 0, system?.spans.at(-1)?.end ?? 0);
  return { documentId, span: { start: context.start, end } };
}

/** A mention that starts this far before some words is not taken to reach them. */
const LONGEST_MENTION = 300;

function casesTouching(places: Words[], cases: Case[]): Case[] {
  const indexes = places.flatMap(({ documentId, span }) =>
    indexesAt(cases, { documentId, start: span.start - LONGEST_MENTION }, span.end).filter(
      (index) => wordsOf(cases[index]).span.end >= span.start,
    ),
  );
  return [...new Set(indexes)].sort((a, b) => a - b).map((index) => cases[index]);
}

/** Returns the cases that these reviews could match. */
export function casesNear(reviews: readonly ReviewKey[], cases: Case[]): Case[] {
  return casesTouching(
    reviews.flatMap((review) => signatureOfReview(review) ?? []),
    cases,
  );
}

export function casesWithIds(cases: Case[], ids: string[]): Case[] {
  const wanted = new Set(ids);
  return casesNear(
    ids.map((error) => ({ error })),
    cases,
  ).filter(({ id }) => wanted.has(id));
}

function signatureOfCase({ documentId, context }: Case, [gold, system]: Answers): ErrorSignature {
  const sides = [gold, system].map((answer) => ({
    spans: answer?.spans ?? [],
    ids: answer?.concepts.map(({ id }) => id) ?? [],
  }));
  return { place: placeOf(documentId, sides, context.mention, context.start), sides };
}

const sideSchema = v.array(v.string());
const errorIdSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.strictTuple([v.string(), sideSchema, sideSchema]),
);

function signatureOfReview({ error, text = '' }: ReviewKey) {
  const parsed = v.safeParse(errorIdSchema, error);
  if (!parsed.success) {
    return undefined;
  }
  const [documentId, ...keys] = parsed.output;
  const sides = keys.map((key) => ({ spans: spansIn(key.at(0)), ids: key.slice(1) }));
  const start = Math.min(...sides.flatMap(({ spans }) => spans.map((span) => span.start)));
  const end = Math.max(...sides.flatMap(({ spans }) => spans.map((span) => span.end)));
  return {
    documentId,
    span: { start, end },
    place: placeOf(documentId, sides, text, start),
    sides,
  };
}

/** The reverse of `spansKey`. */
function spansIn(key = ''): Span[] {
  return Array.from(key.matchAll(/(\d+)-(\d+)/g), ([, start, end]) => ({
    start: Number(start),
    end: Number(end),
  }));
}

/** Spans are always trimmed here, whether or not scoring trims them. */
function placeOf(documentId: string, sides: Side[], words: string, start: number): string {
  const moved = (spans: Span[], by: number) =>
    spans.map((span) => ({ start: span.start + by, end: span.end + by }));
  const keys = sides.map(({ spans }) =>
    spansKey(moved(trimmedSpans(words, moved(spans, -start)), start)),
  );
  return `${keys.join(' ')} ${documentId}`;
}

function agreementUnder(aliases: Map<string, string[]>) {
  const formsOf = (id: string) => [id, ...(aliases.get(id) ?? [])];
  const isSame = (stored: string, written: string) =>
    idKey(stored) === splitId(written).local ||
    formsOf(stored).some((a) => formsOf(written).some((b) => mayBeSameId(a, b)));
  const haveSameLink = (stored: Side, written: Side) =>
    stored.ids.every((a) => written.ids.some((b) => isSame(a, b))) &&
    written.ids.every((b) => stored.ids.some((a) => isSame(a, b)));
  return (stored: Side[], written: Side[]) =>
    stored.every((side, index) => haveSameLink(side, written[index]));
}

/**
 * Collects the aliases of the ids in these errors and reviews, from the knowledge base and from
 * `sameIds` corrections.
 */
export function aliasesOf(
  { systems }: Report,
  reviews: readonly ReviewKey[],
  { knowledgeBase, sameIds }: { knowledgeBase?: ConceptLookup; sameIds: string[][] },
): IdAliases {
  const ids = new Set<string>();
  for (const review of reviews) {
    signatureOfReview(review)?.sides.forEach((side) => side.ids.forEach((id) => ids.add(id)));
  }
  for (const { cases = [] } of systems) {
    for (const { cause, gold, system, otherClass } of cases) {
      for (const answer of cause ? [gold, system, otherClass] : []) {
        answer?.concepts.forEach(({ id }) => ids.add(id));
      }
    }
  }
  const conceptOf = (id: string) =>
    (knowledgeBase?.find(id) ?? knowledgeBase?.find(splitId(id).local))?.id ?? id;
  const declared = new Map<string, string[]>();
  for (const group of sameIds) {
    for (const member of new Set([...group, ...group.map(conceptOf)])) {
      group.forEach((other) => addTo(declared, splitId(member).local, other));
    }
  }
  const aliases: IdAliases = [];
  for (const id of ids) {
    // Iterating a Set also visits added items, so this follows chains of aliases.
    const reached = new Set([id]);
    for (const next of reached) {
      reached.add(conceptOf(next));
      declared.get(splitId(next).local)?.forEach((other) => reached.add(other));
    }
    if (reached.size > 1) {
      aliases.push([id, [...reached].slice(1)]);
    }
  }
  return aliases;
}
