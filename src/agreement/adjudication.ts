import { toStored } from '../formats/mentionJson';
import { compareMentions, type Attributes, type Mention } from '../model/mention';
import { groupBy } from '../util/collections';
import { compareSpans, extent, overlaps, type Span, spansKey } from '../text/span';
import { compareText } from '../util/strings';
import { isMention, isUnsure, type Mark, marksBySpan, type SharedText } from './texts';
import { classKey } from '../evaluate/classes';

/** One answer to a question, with the annotators who gave it. */
export interface Opinion {
  annotators: string[];
  /** Empty if the answer is that there is no mention. */
  mentions: Mention[];
  /** For each of the mentions, the values on which it was compared. */
  attributes: Attributes[];
  /** Everything that these annotators recorded here, including rejections. */
  marks: Mark[];
}

/** A unit of adjudication: one span, or several overlapping spans that compete with each other. */
export interface Question {
  /** The spans of each competing mention, in text order. */
  places: Span[][];
  /** Sorted by number of annotators, most first. A single opinion means that all agree. */
  opinions: Opinion[];
}

export interface Disagreement extends Question {
  kind: 'boundaries' | 'not sure' | 'marked by some' | 'link' | 'class' | 'attributes';
}

/** A text's annotations, split into agreements and disagreements. Each mark is in one question. */
export interface MergedText extends Omit<SharedText, 'marks'> {
  agreed: Question[];
  disagreements: Disagreement[];
}

/** A non-empty list of marks with the same spans. */
type SpanMarks = Mark[];

/** Groups the annotators' marks into questions, and separates agreements from disagreements. */
export function mergeTexts(texts: SharedText[]): MergedText[] {
  const classed = texts.flatMap(({ marks }) => marks.filter(({ mention }) => mention.className));
  const namesClasses = new Set(classed.map(({ annotator }) => annotator));
  return texts.map(({ marks, ...text }) => {
    const spans = marksBySpan(marks.toSorted(compareMarks)).map((atSpan) =>
      fillMissingAttributes(fillMissingClass(atSpan, namesClasses)),
    );
    const questions = groupRivals(spans).map((group) => questionOf(group, text.annotators));
    const disagreements = questions
      .filter(({ opinions }) => opinions.length > 1)
      .map((question) => ({ ...question, kind: kindOf(question) }));
    const agreed = questions.filter(({ opinions }) => opinions.length === 1);
    return { ...text, agreed, disagreements };
  });
}

function compareMarks(a: Mark, b: Mark): number {
  const content = ({ mention }: Mark) =>
    spansKey(mention.spans) + JSON.stringify(toStored(mention));
  return compareMentions(a.mention, b.mention) || compareText(content(a), content(b));
}

/**
 * Gives the others' class to annotators who never record classes, so that a format without classes
 * causes no disagreement.
 */
function fillMissingClass(atSpan: SpanMarks, namesClasses: Set<string>): SpanMarks {
  const names = atSpan.filter(isMention).flatMap(({ mention }) => mention.className ?? []);
  const classes = new Set(names.map(classKey));
  const [className] = names;
  return atSpan.map((mark) =>
    classes.size === 1 && !namesClasses.has(mark.annotator)
      ? { ...mark, mention: { ...mark.mention, className } }
      : mark,
  );
}

/** Gives the others' attributes to annotators whose file format has none. */
function fillMissingAttributes(atSpan: SpanMarks): SpanMarks {
  const sources = atSpan.filter((mark) => isMention(mark) && !mark.lacksAttributes);
  if (
    !atSpan.some((mark) => mark.lacksAttributes) ||
    new Set(sources.map(attributesKey)).size !== 1
  ) {
    return atSpan;
  }
  const [{ mention: source, attributes: compared }] = sources;
  return atSpan.map((mark) => {
    const { attributes } = source;
    const metadata = { ...mark.mention.metadata, ...source.metadata };
    const needsFilling = mark.lacksAttributes && attributesKey(mark) !== attributesKey(sources[0]);
    const mention = { ...mark.mention, attributes, metadata };
    return needsFilling ? { ...mark, mention, attributes: compared } : mark;
  });
}

function attributesKey({ attributes }: Mark): string {
  return JSON.stringify(attributes);
}

/** Groups spans that compete directly or transitively. `spans` must be in text order. */
function groupRivals(spans: SpanMarks[]): SpanMarks[][] {
  const groupOf = new Map(spans.map((atSpan) => [atSpan, [atSpan]]));
  const extentOf = ([{ mention }]: SpanMarks) => extent(mention.spans);
  let reaching: SpanMarks[] = [];
  for (const atSpan of spans) {
    reaching = reaching.filter((earlier) => extentOf(earlier).end > extentOf(atSpan).start);
    for (const rival of reaching.filter((earlier) => areRivals(earlier, atSpan))) {
      const joined = [...new Set([rival, atSpan].flatMap((member) => groupOf.get(member) ?? []))];
      joined.forEach((member) => groupOf.set(member, joined));
    }
    reaching.push(atSpan);
  }
  return [...new Set(groupOf.values())];
}

/**
 * Two spans compete if they overlap and each was marked by someone who did not mark the other.
 * Otherwise they are just nested mentions.
 */
function areRivals(a: SpanMarks, b: SpanMarks): boolean {
  const markers = (marks: Mark[]) => marks.filter(isMention).map(({ annotator }) => annotator);
  const isPreferred = (one: Mark[], other: Mark[]) =>
    markers(one).some((name) => !markers(other).includes(name));
  const overlap = a[0].mention.spans.some((span) =>
    b[0].mention.spans.some((other) => overlaps(span, other)),
  );
  return overlap && isPreferred(a, b) && isPreferred(b, a);
}

function questionOf(spans: SpanMarks[], annotators: string[]): Question {
  const marks = spans.flat().sort(compareMarks);
  const marksOf = (name: string) => marks.filter(({ annotator }) => annotator === name);
  const byAnswer = groupBy(annotators, (name) => answerKey(marksOf(name), decisionKey));
  const opinions = [...byAnswer.values()].map((names) => ({
    annotators: names,
    ...fullest(names.map((name) => marksOf(name).filter(isMention))),
    marks: names.flatMap(marksOf),
  }));
  opinions.sort(compareOpinions);
  const places = spans.map(([{ mention }]) => mention.spans);
  return { places: places.sort((a, b) => compareSpans(extent(a), extent(b))), opinions };
}

/**
 * Sorts by number of annotators. In a tie, a definite mention precedes "not sure" and "no mention".
 */
function compareOpinions(a: Opinion, b: Opinion): number {
  const unsure = ({ marks }: Opinion) => Number(marks.some(isUnsure));
  const empty = ({ mentions }: Opinion) => Number(mentions.length === 0);
  return b.annotators.length - a.annotators.length || unsure(a) - unsure(b) || empty(a) - empty(b);
}

/** Merges equal answers: takes the one with the most mentions, and combines everyone's notes. */
function fullest(answers: Mark[][]): Pick<Opinion, 'mentions' | 'attributes'> {
  const [longest] = answers.toSorted((a, b) => b.length - a.length);
  const alike = groupBy(answers.flat(), (mark) => JSON.stringify(decisionKey(mark)));
  const mentions = longest.map((mark) => {
    const others = alike.get(JSON.stringify(decisionKey(mark))) ?? [];
    const marks = [mark, ...others.filter(({ annotator }) => annotator !== mark.annotator)];
    const notes = new Set(marks.flatMap(({ mention }) => mention.note || []));
    return notes.size > 0 ? { ...mark.mention, note: [...notes].join('\n') } : mark.mention;
  });
  return { mentions, attributes: longest.map(({ attributes }) => attributes) };
}

function answerKey(marks: Mark[], keyOf: (mark: Mark) => unknown[]): string {
  const keys = marks.filter(isMention).map((mark) => JSON.stringify(keyOf(mark)));
  return [...new Set(keys)].sort(compareText).join();
}

function linkPartsOf({ mention: { link }, ids }: Mark): unknown[] {
  return [link?.kind, link?.kind === 'nil' ? link.cluster : ids];
}

function classPartsOf(mark: Mark): unknown[] {
  const { className } = mark.mention;
  return [className && classKey(className), ...linkPartsOf(mark)];
}

function decisionKey(mark: Mark): unknown[] {
  return [spansKey(mark.mention.spans), isUnsure(mark), attributesKey(mark), ...classPartsOf(mark)];
}

function kindOf({ places, opinions }: Question): Disagreement['kind'] {
  if (places.length > 1) {
    return 'boundaries';
  }
  if (opinions.some(({ marks }) => marks.some(isUnsure))) {
    return 'not sure';
  }
  if (opinions.some(({ mentions }) => mentions.length === 0)) {
    return 'marked by some';
  }
  const differIn = (partsOf: (mark: Mark) => unknown[]) =>
    new Set(opinions.map(({ marks }) => answerKey(marks, partsOf))).size > 1;
  if (differIn(linkPartsOf)) {
    return 'link';
  }
  return differIn(classPartsOf) ? 'class' : 'attributes';
}
