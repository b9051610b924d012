import { elevantArticleOf, elevantLabelOf } from '../../formats/elevant';
import { groupBy } from '../../util/collections';
import { contains, extent, type Span } from '../../text/span';
import type { Annotation } from '../annotations';
import type { ElevantMode } from './types';

// ELEVANT pairs mentions more leniently than `align`: it widens spans to whole words, and a gold
// label may be optional or have other readings, its children.

/** One match can be both a false positive and a false negative. */
export interface Verdict {
  tp?: boolean;
  fp?: boolean;
  fn?: boolean;
}

export interface Match {
  gold?: Annotation;
  system?: Annotation;
  subject: Annotation;
  /** The readings that are judged in place of this gold label, if the system chose any. */
  parts: Match[];
  /** Whether missing it costs nothing. */
  dispensable: boolean;
}

export function isAlternativeLabel({ mention }: Annotation): boolean {
  return (elevantLabelOf(mention).parent ?? undefined) !== undefined;
}

export function isOptional({ mention }: Annotation): boolean {
  const { optional } = elevantLabelOf(mention);
  return optional === true || mention.className === 'QUANTITY' || mention.className === 'DATETIME';
}

/** One for each gold label that is no other's child, and one for each unmatched prediction. */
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

/** `seen` ends the descent in a file whose labels are each other's parents. */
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

/** `linking` judges span and concept, and `detection` the span alone. */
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

/** Equal for equal spans. */
type SpanCode = number | string;

const SMALL_OFFSET = 2 ** 15;

/** In a short text it is a small number, which is much cheaper than a string to make and look up. */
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

/** Straight quotes count as parts of a word, but an opening one without its partner does not. */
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
