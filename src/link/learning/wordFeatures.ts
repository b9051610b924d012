import { wordsOf } from '../../text/words';
import { memoize, memoizeWeakly, memoizeWords } from '../../util/collections';
import { hashPair, hashText } from '../../util/hash';
import type { PhraseSearch } from '../approximate/phraseSearch';
import { stemmerOf } from '../approximate/stems';
import { isEverydayWord } from '../everydayWords';
import type { Token } from '../tokens';
import { tokensOf, type Resources, type Work } from '../work';
import type { Sentence } from './crf';
import { DraftMarks } from './draftMarks';

interface TaggedSentence extends Sentence {
  /** The range of the sentence's tokens. */
  from: number;
  to: number;
}

/** The feature for the tag that the earlier steps would give a token. */
export const suggestedAs = memoize((tag: number) => hashText(`suggested ${tag}`));

/**
 * Extracts the tagger's features for each token: its form, its neighbours and the earlier steps'
 * output.
 */
export function sentencesToTag(work: Work, resources: Resources): TaggedSentence[] {
  const tokens = tokensOf(work);
  const { marks, suggested } = new DraftMarks(work, resources);
  const featuresOf = featuresIn(resources.labelSearch);
  const wordFeatures = tokens.map(({ start, end }) => featuresOf(work.text.slice(start, end)));
  const gaps = tokens.map(hashOfGap);
  const sentences: TaggedSentence[] = [];
  for (let from = 0, to = 1; from < tokens.length; from = to++) {
    while (tokens[to]?.gap !== undefined) {
      to++;
    }
    const featuresAt = (index: number) =>
      index >= from && index < to ? wordFeatures[index] : EDGE;
    const features: number[] = [];
    const starts = new Int32Array(to - from + 1);
    for (let index = from; index < to; index++) {
      const templates = templatesOf({
        words: [-2, -1, 0, 1, 2].map((distance) => featuresAt(index + distance)),
        gaps: [gaps[index], gaps[index + 1] ?? 1],
        tags: [suggested[index - 1] ?? 0, suggested[index], suggested[index + 1] ?? 0],
      });
      features.push(suggestedAs(suggested[index]));
      wordFeatures[index].features.forEach((feature) => features.push(feature));
      marks[index].forEach((mark) => features.push(hashText(mark)));
      templates.forEach((value, template) => features.push(hashPair(value, template)));
      starts[index - from + 1] = features.length;
    }
    sentences.push({ from, to, starts, features: new Int32Array(features) });
  }
  return sentences;
}

interface Neighbourhood {
  /** The token and two neighbours on each side. */
  words: WordFeatures[];
  /** The hashes of the separators before and after the token. */
  gaps: number[];
  /** The earlier steps' tags for the token and one neighbour on each side. */
  tags: number[];
}

function templatesOf({ words, gaps, tags }: Neighbourhood): number[] {
  const [farBefore, before, own, after, farAfter] = words;
  const [gap, nextGap] = gaps;
  const [tagBefore, tag, tagAfter] = tags;
  const place = tagBefore * 25 + tag * 5 + tagAfter;
  return [
    before.word,
    after.word,
    farBefore.word,
    farAfter.word,
    hashPair(before.stem, own.stem),
    hashPair(own.stem, after.stem),
    gap,
    nextGap,
    hashPair(gap, hashPair(own.shape, nextGap)),
    hashPair(nextGap, after.stem),
    hashPair(gap, before.stem),
    before.shape,
    after.shape,
    before.ending,
    after.ending,
    before.familiarity,
    after.familiarity,
    hashPair(own.familiarity, after.familiarity),
    hashPair(own.shape, after.stem),
    hashPair(place, hashPair(gap, nextGap)),
    hashPair(place, own.stem),
    hashPair(place, own.ending),
    hashPair(place, own.familiarity),
    hashPair(tag, before.stem),
    hashPair(tag, after.stem),
    hashPair(tag, hashPair(own.shape, after.stem)),
  ];
}

function hashOfGap({ gap }: Token): number {
  return gap === undefined ? 1 : hashText(gap.trim());
}

/** The hashed, context-independent features of a word. */
interface WordFeatures {
  word: number;
  stem: number;
  shape: number;
  ending: number;
  familiarity: number;
  features: number[];
}

/** Padding for positions outside the sentence. */
const EDGE: WordFeatures = { word: 1, stem: 1, shape: 1, ending: 1, familiarity: 1, features: [] };

const featuresIn = memoizeWeakly((labelSearch: PhraseSearch) =>
  memoizeWords((written) => featuresOfWord(written, labelSearch)),
);

function featuresOfWord(written: string, labelSearch: PhraseSearch): WordFeatures {
  const [{ folded }] = wordsOf(written);
  const { language } = labelSearch.index;
  const stem = stemmerOf(language).stemOf(folded);
  const lower = written.toLowerCase();
  const shape = written
    .replace(/\p{Lu}/gu, 'A')
    .replace(/\p{Ll}/gu, 'a')
    .replace(/\p{N}/gu, '0')
    .replace(/(.)\1\1+/g, '$1$1');
  const affixes = [2, 3, 4, 5, 6].flatMap((length) =>
    lower.length > length ? [`<${lower.slice(0, length)}`, `${lower.slice(-length)}>`] : [],
  );
  const form = [
    'bias',
    `written ${written}`,
    `shape ${shape}`,
    `common ${isEverydayWord(folded, language)}`,
  ];
  const { anywhere, last } = labelSearch.frequencyOf(stem);
  const familiarity = `${Math.round(Math.log(1 + anywhere))} ${Math.round((3 * last) / (anywhere + 1))}`;
  const own = [`word ${folded}`, `stem ${stem}`, `familiarity ${familiarity}`].map(hashText);
  return {
    word: own[0],
    stem: stem === '' ? own[0] : own[1],
    shape: hashText(shape),
    ending: hashText(lower.slice(-3)),
    familiarity: own[2],
    features: [...form, ...affixes].map(hashText).concat(own),
  };
}
