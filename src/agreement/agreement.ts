import { groupBy, sum } from '../util/collections';
import { compareText } from '../util/strings';
import { cohenKappa, krippendorffAlpha, ratio, stableSum } from './coefficients';
import { isMention, isUnsure, marksBySpan, type Mark, type SharedText } from './texts';
import { classKey } from '../evaluate/classes';
import { linkKeyOf, NO_CONCEPT } from '../evaluate/annotations';

/**
 * F1 is 2 × shared / (2 × shared + unshared). It is symmetric, so neither annotator is the gold.
 */
interface Overlap {
  shared: number;
  unshared: number;
  f1: number | null;
}

export interface Reliability {
  /** The number of spans counted. */
  units: number;
  kappa: number | null;
  alpha: number | null;
}

/** Where one label prevails, the coefficients are low even if nearly all spans are `alike`. */
export interface LabelAgreement extends Reliability {
  /** The number of spans to which all gave the same label. */
  alike: number;
}

/** Agreement scores for a pair or a team. An undefined score is null. */
export interface Agreement {
  annotators: string[];
  documents: number;
  spans: Overlap;
  links: Overlap;
  /** Over the spans that at least two annotators marked. The label is the link. */
  commonSpans: Reliability;
  /** Over the spans that anyone marked. "No mention" is an additional label. */
  allSpans: Reliability;
  /** Over the same spans as `commonSpans`, with the class as the label. Absent if there are none. */
  classes?: LabelAgreement;
  /** The same for each attribute that is used, with its value as the label. */
  attributes: Record<string, LabelAgreement>;
}

/** The link keys that one annotator gave a span. Empty if they did not mark it. */
type Answer = string[];

/**
 * Each annotator's answer for one span. Annotators who are not sure, or who did not work on the
 * document, are absent.
 */
type Unit = Map<string, Answer>;

/** The label that each annotator gave one span. Those who gave none are absent. */
type Labels = Map<string, string>;

/** Computes F1, Cohen's kappa and Krippendorff's alpha for each pair of annotators and overall. */
export function measureAgreement(names: string[], texts: SharedText[]) {
  const annotators = names.toSorted(compareText);
  const units = texts.flatMap(unitsOf);
  const measureDetails = detailsMeasure(texts);
  const pairs = pairsOf(annotators).map((pair): Agreement => ({
    ...measurePair(pair, texts, units),
    ...measureDetails(pair),
  }));
  const labels = labelsOf(units.map((unit) => [...unit.values()]));
  const reliability = (view: keyof typeof labels) =>
    teamReliability(
      labels[view],
      pairs.map((pair) => pair[view].kappa),
    );
  const overall: Agreement = {
    annotators,
    documents: texts.length,
    spans: pool(pairs.map(({ spans }) => spans)),
    links: pool(pairs.map(({ links }) => links)),
    commonSpans: reliability('commonSpans'),
    allSpans: reliability('allSpans'),
    ...measureDetails(annotators),
  };
  return { overall, pairs };
}

function pairsOf(names: string[]): string[][] {
  return names.flatMap((first, index) => names.slice(index + 1).map((second) => [first, second]));
}

function teamReliability(units: string[][], pairKappas: (number | null)[]): Reliability {
  const kappas = pairKappas.filter((kappa) => kappa !== null);
  const kappa = ratio(stableSum(kappas), kappas.length);
  return { units: units.length, kappa, alpha: krippendorffAlpha(units) };
}

/** Returns a function that measures how some annotators agree on classes and on each attribute. */
function detailsMeasure(texts: SharedText[]) {
  const spans = texts.flatMap(({ marks }) => marksBySpan(marks.filter(isMention)));
  const all = spans.flat();
  const namesClasses = new Set(
    all.flatMap((mark) => (mark.mention.className ? mark.annotator : [])),
  );
  const classes = labelsBySpan(spans, ({ annotator, mention }) =>
    namesClasses.has(annotator) ? classKey(mention.className ?? '') : undefined,
  );
  const names = new Set(all.flatMap(({ attributes }) => Object.keys(attributes)));
  const attributes = [...names].sort(compareText).map((name) => {
    const valueIn = ({ attributes: own }: Mark) => (Object.hasOwn(own, name) ? own[name] : '');
    const labels = labelsBySpan(spans, (mark) =>
      mark.lacksAttributes ? undefined : valueIn(mark),
    );
    return [name, labels] as const;
  });
  return (annotators: string[]): Pick<Agreement, 'classes' | 'attributes'> => ({
    ...(namesClasses.size > 1 && { classes: reliabilityOf(classes, annotators) }),
    attributes: Object.fromEntries(
      attributes.map(([name, labels]) => [name, reliabilityOf(labels, annotators)]),
    ),
  });
}

/** `labelOf` gives undefined for a missing value. An annotator's labels on one span count as one. */
function labelsBySpan(spans: Mark[][], labelOf: (mark: Mark) => string | undefined): Labels[] {
  return spans.map((atSpan) => {
    const labels: Labels = new Map();
    for (const [annotator, own] of groupBy(atSpan, (mark) => mark.annotator)) {
      const given = [...new Set(own.flatMap((mark) => labelOf(mark) ?? []))];
      if (given.length > 0 && !own.some(isUnsure)) {
        labels.set(annotator, JSON.stringify(given.sort(compareText)));
      }
    }
    return labels;
  });
}

function reliabilityOf(spans: Labels[], annotators: string[]): LabelAgreement {
  const unitsFor = (names: string[]) =>
    spans
      .map((labels) => names.flatMap((name) => labels.get(name) ?? []))
      .filter(({ length }) => length > 1);
  const kappas = pairsOf(annotators).map((pair) => cohenKappa(unitsFor(pair)));
  const units = unitsFor(annotators);
  const alike = units.filter((labels) => new Set(labels).size === 1).length;
  return { ...teamReliability(units, kappas), alike };
}

function unitsOf({ annotators, marks }: SharedText): Unit[] {
  return marksBySpan(marks.filter(isMention)).map((atSpan) => {
    const unit: Unit = new Map();
    for (const name of annotators) {
      const own = atSpan.filter(({ annotator }) => annotator === name);
      if (!own.some(isUnsure)) {
        unit.set(name, [...new Set(own.map(({ ids }) => linkKeyOf(ids)))].sort(compareText));
      }
    }
    return unit;
  });
}

function measurePair(annotators: string[], texts: SharedText[], units: Unit[]) {
  const answers = units
    .filter((unit) => annotators.every((name) => unit.has(name)))
    .map((unit) => annotators.map((name) => unit.get(name) ?? []));
  const { commonSpans, allSpans } = labelsOf(answers);
  const hasBoth = (text: SharedText) => annotators.every((name) => text.annotators.includes(name));
  return {
    annotators,
    documents: texts.filter(hasBoth).length,
    spans: overlapOf(commonSpans.length, allSpans.length - commonSpans.length),
    links: pool(answers.map(linkOverlap)),
    commonSpans: pairReliability(commonSpans),
    allSpans: pairReliability(allSpans),
  };
}

/** Converts answers to labels, once for `commonSpans` and once for `allSpans`. */
function labelsOf(spans: Answer[][]) {
  const isMarked = (links: Answer) => links.length > 0;
  const labelOf = (links: Answer) => links.join();
  const pairable = (units: Answer[][]) =>
    units.filter((answers) => answers.length > 1).map((answers) => answers.map(labelOf));
  return {
    commonSpans: pairable(spans.map((answers) => answers.filter(isMarked))),
    allSpans: pairable(spans.filter((answers) => answers.some(isMarked))),
  };
}

function pairReliability(units: string[][]): Reliability {
  return { units: units.length, kappa: cohenKappa(units), alpha: krippendorffAlpha(units) };
}

/** As in `strong_link_match`, only links to concepts count. */
function linkOverlap(answers: Answer[]): Overlap {
  const [first, second] = answers.map((links) => links.filter((link) => link !== NO_CONCEPT));
  const shared = first.filter((link) => second.includes(link)).length;
  return overlapOf(shared, first.length + second.length - 2 * shared);
}

function pool(overlaps: Overlap[]): Overlap {
  const total = (key: 'shared' | 'unshared') => sum(overlaps.map((overlap) => overlap[key]));
  return overlapOf(total('shared'), total('unshared'));
}

function overlapOf(shared: number, unshared: number): Overlap {
  return { shared, unshared, f1: ratio(2 * shared, 2 * shared + unshared) };
}
