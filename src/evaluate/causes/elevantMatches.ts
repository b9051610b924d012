import { elevantArticleOf, elevantLabelOf } from '../../formats/elevant';
import { groupBy } from '../../util/collections';
import { contains, extent, type Span } from '../../text/span';
import type { Annotation } from '../annotations';
import type { ElevantMode } from './types';

// ELEVANT pairs mentions more leniently than `align`. It widens spans to whole words, and a gold
// label may be optional or have child labels that are accepted as an alternative.

/** One match can be both a false positive and a false negative. */
interface Verdict {
  tp?: boolean;
  fp?: boolean;
  fn?: boolean;
}

export interface Match {
  gold?: Annotation;
  system?: Annotation;
  subject: Annotation;
  /** The matches of the child labels, if the system chose those instead of this gold label. */
  parts: Match[];
  /** Whether a system may miss this label without penalty. */
  dispensable: boolean;
}

/**
 * Whether an ELEVANT gold label is a child of another, and so an alternative way to annotate it.
 */
export function isAlternativeLabel({ mention }: Annotation): boolean {
  return (elevantLabelOf(mention).parent ?? undefined) !== undefined;
}

export function isOptional({ mention }: Annotation): boolean {
  const { optional } = elevantLabelOf(mention);
  return optional === true || mention.className === 'QUANTITY' || mention.className === 'DATETIME';
}

/** Returns one match for each top-level gold label, and one for each unmatched prediction. */
export function matchDocument(gold: Annotation[], system: Annotation[]): Match[] {
  const predictions = new Map<SpanCode, Annotation>();
  system.forEach((one) => predictions.set(exactKey(one), one));
  system.forEach((one) => predictions.set(widenedKey(one), one));
  const children = groupBy(
    gold.filter(isAlternativeLabel),
    (one) => elevantLabelOf(one.mention).parent,
  );
  const tree: LabelTree = {
    predictionAt: (label) => predictions.get(exactKey(label)) ?? predictions.get(widenedKey(label)),
    childrenOf: (label) => children.get(elevantLabelOf(label.mention).id ?? NaN) ?? [],
  };
  const seen = new Set<Annotation>();
  const labels = gold.filter((one) => !isAlternativeLabel(one));
  const goldKeys = new Set(gold.map(exactKey).concat(gold.map(widenedKey)));
  const { evaluationSpan } = elevantArticleOf((gold.at(0) ?? system[0]).document);
  const extras = system
    .filter((one) => !goldKeys.has(exactKey(one)) && !goldKeys.has(widenedKey(one)))
    .filter((one) => !evaluationSpan || contains(evaluationSpan, extent(one.mention.spans)));
  return [
    ...labels.map((label) => matchLabel(label, tree, seen)),
    ...extras.map((one) => ({
      gold: undefined,
      system: one,
      subject: one,
      parts: [],
      dispensable: false,
    })),
  ];
}

interface LabelTree {
  predictionAt(label: Annotation): Annotation | undefined;
  childrenOf(label: Annotation): Annotation[];
}

/** `seen` stops the recursion if the labels' parent links form a cycle. */
function matchLabel(gold: Annotation, tree: LabelTree, seen: Set<Annotation>): Match {
  seen.add(gold);
  const system = tree.predictionAt(gold);
  const children = tree
    .childrenOf(gold)
    .filter((child) => !seen.has(child))
    .map((child) => matchLabel(child, tree, seen));
  const isChosen = (child: Match) =>
    child.parts.length > 0 ||
    isRight(child) ||
    (child.system !== undefined && widenedKey(child.subject) !== widenedKey(gold));
  const inParts = !isRight({ gold, system }) && children.some(isChosen);
  return {
    gold,
    system,
    subject: gold,
    parts: inParts
      ? children.flatMap((child) => (child.parts.length > 0 ? child.parts : child))
      : [],
    dispensable: isOptional(gold) && children.every(({ dispensable }) => dispensable),
  };
}

function isRight({ gold, system }: Pick<Match, 'gold' | 'system'>): boolean {
  return gold !== undefined && system !== undefined && gold.linkKey === system.linkKey;
}

/**
 * Classifies a match as true positive, false positive or false negative. `linking` compares the
 * span and the concept, `detection` only the span.
 */
export function judge(match: Match, mode: ElevantMode, task: 'linking' | 'detection'): Verdict {
  if (match.parts.length > 0) {
    const parts = match.parts.map((part) => judge(part, mode, task));
    const fn = parts.some((part) => part.fn);
    return { fn, tp: !fn && parts.some(({ tp }) => tp) && !parts.some(({ fp }) => fp) };
  }
  const counts = (side?: Annotation) =>
    side !== undefined && (mode === 'REQUIRED' || side.ids.length > 0);
  const hasGold = counts(match.gold);
  const hasSystem = counts(match.system);
  const agree = hasGold && hasSystem && (task === 'detection' || isRight(match));
  if (match.gold && isOptional(match.gold)) {
    return { fp: hasSystem && !agree, fn: hasGold && !match.system && !match.dispensable };
  }
  return { tp: agree, fp: hasSystem && !agree, fn: hasGold && !agree };
}

/** A map key that identifies a span. */
type SpanCode = number | string;

const SMALL_OFFSET = 2 ** 15;

/** Small offsets are packed into a number, which is much faster than a string as a map key. */
function codeOf({ start, end }: Span): SpanCode {
  return start < SMALL_OFFSET && end < SMALL_OFFSET
    ? start * SMALL_OFFSET + end
    : `${start}-${end}`;
}

function exactKey({ mention }: Annotation): SpanCode {
  return codeOf(extent(mention.spans));
}

function widenedKey({ document, mention }: Annotation): SpanCode {
  return codeOf(widen(extent(mention.spans), document.text ?? ''));
}

const IN_WORD = /[\p{L}\p{N}'"_]/u;

/**
 * Widens a span to whole words. Straight quotes count as word characters, except an opening quote
 * that is not closed.
 */
function widen({ start, end }: Span, text: string): Span {
  const isInWord = (offset: number) => text[offset] !== ' ' && IN_WORD.test(text.charAt(offset));
  let from = start;
  let to = end;
  while (isInWord(from - 1)) {
    from--;
  }
  // ELEVANT never widens a span over the last character of a text.
  while (to < text.length - 1 && isInWord(to)) {
    to++;
  }
  const opensQuote = text[from] === '"' && !text.slice(from + 1, to).includes('"');
  return { start: opensQuote ? from + 1 : from, end: to };
}
