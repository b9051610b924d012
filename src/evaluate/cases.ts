import type { ConceptLookup } from '../kb/idRules';
import { linkedIds } from '../model/mention';
import { extent, overlaps } from '../text/span';
import type { Pair } from './align';
import type { Annotation } from './annotations';
import { PlaceFinder } from './places';
import type { Answer, Case } from './report';

/** In UTF-16 code units, on each side of the mention. */
const CONTEXT_LENGTH = 90;
/** How many spans before and after a missing or extra one are searched for an overlap. */
const NEIGHBOURS = 5;

/** Adds to each pair what a person needs to judge it. The pairs are in the order of `align`. */
export function describeCases(pairs: Pair[], knowledgeBase: ConceptLookup | undefined): Case[] {
  const places = new PlaceFinder();
  return pairs.map(({ outcome, gold, system, subject }, index) => {
    const overlap = findOverlap(pairs, index);
    return {
      outcome,
      documentId: subject.document.id,
      context: contextOf(subject),
      gold: gold && answerOf(gold, knowledgeBase),
      system: system && answerOf(system, knowledgeBase),
      overlap: overlap && { mention: wordsOf(overlap), answer: answerOf(overlap, knowledgeBase) },
      place: places.find(subject),
    };
  });
}

function findOverlap(pairs: Pair[], index: number): Annotation | undefined {
  const { outcome, subject } = pairs[index];
  if (outcome !== 'missing' && outcome !== 'extra') {
    return undefined;
  }
  const opposite = outcome === 'missing' ? 'extra' : 'missing';
  return pairs
    .slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1)
    .filter((pair) => pair.outcome === opposite)
    .map((pair) => pair.subject)
    .find(
      ({ document, mention }) =>
        document.id === subject.document.id &&
        overlaps(extent(mention.spans), extent(subject.mention.spans)),
    );
}

function answerOf({ mention }: Annotation, knowledgeBase: ConceptLookup | undefined): Answer {
  return {
    kind: mention.link?.kind ?? 'none',
    concepts: linkedIds(mention).map((id) => ({ id, name: knowledgeBase?.find(id)?.name })),
    className: mention.className,
  };
}

function wordsOf({ document, mention }: Annotation): string {
  return mention.spans
    .map(({ start, end }) => document.text?.slice(start, end) || `characters ${start}–${end}`)
    .join(' … ');
}

function contextOf(annotation: Annotation): Case['context'] {
  const text = annotation.document.text ?? '';
  const { start, end } = extent(annotation.mention.spans);
  const from = Math.max(0, start - CONTEXT_LENGTH);
  const to = end + CONTEXT_LENGTH;
  // A cut may fall between the two halves of one character.
  const before = text.slice(from, start).replace(/^[\udc00-\udfff]/, '');
  const after = text.slice(end, to).replace(/[\ud800-\udbff]$/, '');
  return {
    before: from > 0 && before !== '' ? `…${before}` : before,
    mention: wordsOf(annotation),
    after: to < text.length ? `${after}…` : after,
  };
}
