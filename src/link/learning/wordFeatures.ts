import { isCommonWord } from '../../kb/curation/english';
import { memoize } from '../../text/collections';
import { hashPair, hashText } from '../../text/hash';
import { extent, quote, type Span } from '../../text/span';
import { definitionsIn } from '../definitions';
import { withoutOverlaps } from '../steps/merge';
import { tokensIn, tokensOf, type Token } from '../tokens';
import type { Draft, Resources, Work } from '../work';
import { Tag, type Sentence } from './crf';
import { acceptsOf } from './memory';

export interface TaggedSentence {
  /** The index of its first token. */
  from: number;
  features: Sentence;
}

export function tagAt(index: number, from: number, to: number): number {
  if (to - from === 1) {
    return Tag.single;
  }
  if (index === from) {
    return Tag.begin;
  }
  return index === to - 1 ? Tag.end : Tag.inside;
}

/** The feature that says where the earlier steps, left to themselves, would put a word. */
export function suggestedAs(tag: number): number {
  return hashText(`suggested ${tag}`);
}

/** What the tagger sees of each word: its form, its neighbours, and what the earlier steps make of it. */
export function sentencesToTag(work: Work, resources: Resources): TaggedSentence[] {
  const tokens = tokensOf(work);
  const { marks, suggested } = marksOf(work, resources);
  const facts = tokens.map((token) =>
    factsOf(work.text.slice(token.start, token.end), token, resources),
  );
  const sentences: TaggedSentence[] = [];
  tokens.forEach((token, index) => {
    if (token.gap === undefined) {
      sentences.push({ from: index, features: [] });
    }
    const near = (distance: number) => {
      const between = tokens.slice(
        Math.max(0, Math.min(index, index + distance) + 1),
        Math.max(index, index + distance) + 1,
      );
      return between.every(({ gap }) => gap !== undefined)
        ? (facts[index + distance] ?? EDGE)
        : EDGE;
    };
    const [own, before, after] = [facts[index], near(-1), near(1)];
    const [tagBefore, tag, tagAfter] = [
      suggested[index - 1] ?? 0,
      suggested[index],
      suggested[index + 1] ?? 0,
    ];
    const place = tagBefore * 25 + tag * 5 + tagAfter;
    const templates = [
      before.word,
      after.word,
      near(-2).word,
      near(2).word,
      hashPair(before.stem, own.stem),
      hashPair(own.stem, after.stem),
      own.gap,
      after.gap,
      hashPair(own.gap, hashPair(own.shape, after.gap)),
      hashPair(after.gap, after.stem),
      hashPair(own.gap, before.stem),
      before.shape,
      after.shape,
      before.ending,
      after.ending,
      before.familiarity,
      after.familiarity,
      hashPair(own.familiarity, after.familiarity),
      hashPair(own.shape, after.stem),
      hashPair(place, hashPair(own.gap, after.gap)),
      hashPair(place, own.stem),
      hashPair(place, own.ending),
      hashPair(place, own.familiarity),
      hashPair(tag, before.stem),
      hashPair(tag, after.stem),
      hashPair(tag, hashPair(own.shape, after.stem)),
    ];
    sentences
      .at(-1)
      ?.features.push([
        suggestedAs(tag),
        ...own.features,
        ...marks[index].map(hashText),
        ...templates.map((value, template) => hashPair(value, template)),
      ]);
  });
  return sentences;
}

const EDGE = {
  word: 1,
  stem: 1,
  shape: 1,
  ending: 1,
  gap: 1,
  familiarity: 1,
  features: [] as number[],
};

const formOf = memoize((written: string) => {
  const lower = written.toLowerCase();
  const shape = written
    .replace(/\p{Lu}/gu, 'A')
    .replace(/\p{Ll}/gu, 'a')
    .replace(/\p{N}/gu, '0')
    .replace(/(.)\1\1+/g, '$1$1');
  const affixes = [2, 3, 4, 5, 6].flatMap((length) =>
    lower.length > length ? [`<${lower.slice(0, length)}`, `${lower.slice(-length)}>`] : [],
  );
  const features = [
    'bias',
    `written ${written}`,
    `shape ${shape}`,
    `common ${isCommonWord(lower)}`,
    ...affixes,
  ].map(hashText);
  return { shape: hashText(shape), ending: hashText(lower.slice(-3)), features };
});

function factsOf(
  written: string,
  { folded, stem, gap }: Token,
  { labelSearch }: Resources,
): typeof EDGE {
  const { shape, ending, features } = formOf(written);
  const { anywhere, last } = labelSearch.frequencyOf(stem);
  const familiarity = `${Math.round(Math.log(1 + anywhere))} ${Math.round((3 * last) / (anywhere + 1))}`;
  const own = [`word ${folded}`, `stem ${stem}`, `familiarity ${familiarity}`].map(hashText);
  const gapShape = gap === undefined ? 1 : hashText(gap.trim());
  return {
    word: own[0],
    stem: stem === '' ? own[0] : own[1],
    shape,
    ending,
    gap: gapShape,
    familiarity: own[2],
    features: [...features, ...own],
  };
}

/** For each token, in which drafts and abbreviations it stands, and its tag if the best drafts were taken. */
function marksOf(work: Work, { memory }: Resources) {
  const tokens = tokensOf(work);
  const marks = tokens.map((): string[] => []);
  const suggested = new Uint8Array(tokens.length);
  const mark = (span: Span, ...names: string[]) => {
    const [from, to] = tokensIn(tokens, span);
    for (let index = from; index < to; index++) {
      marks[index].push(...names.map((name) => `${name} ${tagAt(index, from, to)}`));
    }
  };
  const recordOf = (words: string) => {
    const known = memory.recall(words);
    const [accepts, rejections] = [acceptsOf(known), known?.rejections ?? 0];
    return known
      ? `${Math.round((4 * accepts) / (accepts + rejections))} ${Math.min(3, Math.floor(Math.log2(accepts + rejections)))}`
      : 'unseen';
  };
  const kindOf = ({ provenance, isDoubtful, words }: Draft) =>
    `${provenance?.matcher} ${isDoubtful === true} ${recordOf(words)[0]}`;

  const best = withoutOverlaps(work.drafts);
  work.drafts.forEach((draft) => mark(extent(draft.spans), `any ${kindOf(draft)}`));
  for (const draft of best) {
    const span = extent(draft.spans);
    const uses = draft.link
      ? Math.min(3, Math.floor(Math.log2(1 + memory.usesOf(draft.link))))
      : 'open';
    mark(
      span,
      `best ${kindOf(draft)}`,
      `record ${recordOf(quote(work.text, draft.spans))}`,
      `uses ${uses}`,
    );
    const [from, to] = tokensIn(tokens, span);
    for (let index = from; index < to && !draft.isDoubtful; index++) {
      suggested[index] = tagAt(index, from, to);
    }
  }
  for (const { short, long, uses } of definitionsIn(work)) {
    const [from, to] = tokensIn(tokens, long);
    const longTags = `${suggested[from]} ${suggested[to - 1]}`;
    const [useFrom] = uses.length > 0 ? tokensIn(tokens, uses[0]) : [0];
    mark(long, 'long form', `long form of ${suggested[useFrom]} ${recordOf(short)[0]}`);
    const stems = tokens.slice(from, to).map(({ stem }) => `short for ${stem}`);
    uses.forEach((use) =>
      mark(use, `short form ${longTags}`, `short, ending in ${tokens[to - 1].stem}`, ...stems),
    );
  }
  return { marks, suggested };
}
