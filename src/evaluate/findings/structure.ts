// Tests for what a system's output lacks altogether, or has and the gold cannot match.
import { isPlaced } from '../../model/mention';
import { contains, extent } from '../../text/span';
import { memoizeWeakly } from '../../util/collections';
import { shorten } from '../../util/strings';
import type { Pair } from '../align';
import type { Annotation } from '../annotations';
import { isAlternativeLabel, isOptional } from '../causes/elevantMatches';
import { SpanIndex } from '../causes/spanIndex';
import { aboveChance, MIN_ERRORS, SIGNIFICANT } from './significance';
import type { Draft, Item, Survey, Test } from './survey';
import { commonest, howMany, listed } from './wording';

/** Makes a draft of errors that need no statistics, since chance does not make them. */
export function plainly(
  errors: Item[],
  describe: (count: string) => Omit<Draft, 'errors' | 'evidence'>,
): Draft | false {
  return (
    errors.length >= MIN_ERRORS && { errors, evidence: errors.length, ...describe(howMany(errors)) }
  );
}

export const wordsNotInText: Test = (survey) =>
  plainly(
    survey.errors().filter(({ system }) => system?.mention.unlocated === 'notInText'),
    (count) => ({
      kind: 'notInText',
      summary: `It lists ${count} mentions whose words are not in the text.`,
      advice: 'Have the model quote the text exactly, and drop the answers that do not.',
    }),
  );

export const misplacedOffsets: Test = (survey) =>
  survey.hasSpans &&
  plainly(
    survey
      .errors()
      .filter(({ system }) => system && !isPlaced(system.mention) && !system.mention.unlocated),
    (count) => ({
      kind: 'misplaced',
      summary: `The offsets of ${count} of its mentions miss the words that they quote.`,
      advice: 'Check how it counts offsets. The F1 is for dropping these mentions.',
    }),
  );

export const allowedAlternatives: Test = (survey) =>
  plainly(
    survey
      .errors('missed')
      .filter(({ subject }) => isAlternativeLabel(subject) || isOptional(subject)),
    (count) => ({
      kind: 'optional',
      summary: `${count} of its misses are only optional mentions or second readings in the gold.`,
      advice: "They need no fix. ELEVANT's scores allow for them.",
    }),
  );

export const foreignClasses: Test = (survey) => {
  const { gold, infersClasses } = survey.run.sides;
  const known = new Set(gold.map(({ mention }) => mention.className));
  const classOf = ({ subject }: Item) => subject.mention.className ?? '';
  const errors = survey
    .errors('extra')
    .filter((item) => classOf(item) && !known.has(classOf(item)));
  const isComparable = !infersClasses && !known.has(undefined);
  return (
    isComparable &&
    plainly(errors, (count) => {
      const classes = commonest(errors, classOf).map(([first]) => shorten(classOf(first)));
      const named = listed(classes.length > 3 ? [...classes.slice(0, 3), 'others'] : classes);
      return {
        kind: 'foreignClasses',
        summary: `It marks ${count} mentions of ${classes.length > 1 ? 'classes' : 'a class'} that the gold does not have: ${named}.`,
        advice: 'Filter them from its output, or score one class at a time.',
      };
    })
  );
};

export const noGaps: Test = (survey) =>
  survey.hasSpans &&
  !survey.run.sides.system.some(hasGaps) &&
  plainly(
    survey.errors().filter(({ gold }) => gold && hasGaps(gold)),
    (count) => ({
      kind: 'noGaps',
      summary: `It has no gapped mentions, and so loses ${count} of the gold's.`,
      advice: 'Let a mention have several spans, as coordinations need.',
    }),
  );

export function hasGaps({ mention }: Annotation): boolean {
  return mention.spans.length > 1;
}

export const noComposites: Test = (survey) =>
  survey.measure === 'strong_link_match' &&
  !survey.run.sides.system.some(({ ids }) => ids.length > 1) &&
  plainly(
    survey.errors().filter(({ gold }) => gold && gold.ids.length > 1),
    (count) => ({
      kind: 'noComposites',
      summary: `It never links a mention to several concepts, as the gold does in ${count} places.`,
      advice: 'Split coordinations, and link each part.',
    }),
  );

export const linksForNil: Test = (survey) => {
  const isNil = ({ gold }: Pair) => gold?.mention.link?.kind === 'nil';
  const errors = survey.errors('extra').filter(isNil);
  const declined = survey.run.pairs.filter((pair) => pair.outcome === 'correct nil' && isNil(pair));
  const habit = declined.length === 0 ? 'never' : 'seldom';
  return (
    errors.length >= 2 * declined.length &&
    plainly(errors, (count) => ({
      kind: 'linksForNil',
      summary: `It ${habit} answers NIL, and links ${count} mentions that have no concept in the gold.`,
      advice:
        'Let it answer NIL when no candidate fits, and check whether the concepts are newer than the gold.',
    }))
  );
};

/** The annotations that lie inside a longer one. The list must be sorted. */
export const innerMentions = memoizeWeakly((side: Annotation[]): ReadonlySet<Annotation> => {
  const inner = new Set<Annotation>();
  let outer: Annotation | undefined;
  for (const annotation of side) {
    const isInside =
      outer?.document.id === annotation.document.id &&
      contains(extent(outer.mention.spans), extent(annotation.mention.spans));
    if (!isInside) {
      outer = annotation;
    } else if (outer?.spanKey !== annotation.spanKey) {
      inner.add(annotation);
    }
  }
  return inner;
});

export const noNesting: Test = (survey) => {
  const { gold, system } = survey.run.sides;
  if (!survey.hasSpans || innerMentions(gold).size === 0 || innerMentions(system).size > 0) {
    return undefined;
  }
  const found = new SpanIndex(
    survey.targets.flatMap((item) => (item.system && !item.shifted ? item.subject : [])),
  );
  const errors = survey
    .errors('missed')
    .filter((item) => !item.system && found.overlapping(item.subject).length > 0);
  return plainly(errors, (count) => ({
    kind: 'noNesting',
    summary: `It has no nested mentions, and so misses ${count} that lie in or around one that it found.`,
    advice: 'Keep overlapping matches. Referent\'s linker has the setting "nested" for that.',
  }));
};

export const partsOfMentions: Test = (survey) => {
  const extras = survey.errors('extra').filter(({ gold }) => !gold);
  if (!survey.hasSpans || extras.length < MIN_ERRORS) {
    return undefined;
  }
  const gold = new SpanIndex(survey.run.sides.gold);
  const errors = extras.filter(({ subject }) =>
    gold
      .overlapping(subject)
      .some(({ mention }) => contains(extent(mention.spans), extent(subject.mention.spans))),
  );
  const rate = { hits: errors.length, size: extras.length };
  return (
    aboveChance(rate, coveredShare(survey)) >= SIGNIFICANT &&
    plainly(errors, (count) => ({
      kind: 'parts',
      summary: `It marks ${count} parts of longer gold mentions as mentions of their own.`,
      advice: 'Keep only the longest match.',
    }))
  );
};

/** The share of the texts that gold mentions cover, and so the chance of landing in one. */
function coveredShare({ run }: Survey): number {
  let covered = 0;
  const lengths = new Map<string, number>();
  for (const { mention, document } of run.sides.gold) {
    const { start, end } = extent(mention.spans);
    covered += end - start;
    lengths.set(document.id, document.text?.length ?? end);
  }
  let total = 1;
  lengths.forEach((length) => (total += length));
  return Math.min(1, covered / total);
}
