import { isCommonWord } from '../kb/curation/english';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { codePointsOf, KeyWalk, type NearKey } from '../kb/nearKeys';
import { keyAt } from '../kb/packed';
import { isFoundInTexts, type Sense } from '../kb/sense';
import { isSymbol } from '../kb/symbols';
import { addTo } from '../text/collections';
import { overlaps, type Span } from '../text/span';
import { jointBetween, wordsOf } from '../text/words';
import { fitPunctuation, type TermMatch } from './match';
import { keepLongest } from './overlap';

/** Both the words and the label need this many characters for each edit. */
const CHARACTERS_PER_EDIT = 3;

/** Finds misspelt terms. */
export class FuzzyMatcher {
  private readonly walk: KeyWalk;

  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly maxDistance: number,
  ) {
    this.walk = new KeyWalk(knowledgeBase.compiled.labels.keys, maxDistance);
  }

  /** The terms in a sentence, or a part of one. They do not overlap, and the nearer wins. */
  match(text: string): TermMatch[] {
    const candidates = this.candidates(text);
    let kept: TermMatch[] = [];
    for (let distance = 1; distance <= this.maxDistance; distance++) {
      const free = candidates.filter(
        (term) => term.distance === distance && !kept.some((other) => overlaps(term, other)),
      );
      kept = kept.concat(keepLongest(free));
    }
    return kept;
  }

  private candidates(text: string): TermMatch[] {
    const { codePoints, starts, ends } = foldWords(text);
    const terms: TermMatch[] = [];
    for (const [from, start] of starts) {
      const keysByEnd = new Map<number, NearKey[]>();
      this.walk.run(codePoints, from, (key, distance, to) => {
        const end = ends.get(to);
        if (end !== undefined && to - from >= Math.max(1, CHARACTERS_PER_EDIT * distance)) {
          addTo(keysByEnd, end, { key, distance });
        }
      });
      for (const [end, keys] of keysByEnd) {
        terms.push(...this.readings(text, { start, end }, keys).slice(0, 1));
      }
    }
    return terms;
  }

  /** What some words may be at each distance, nearest first. */
  private readings(text: string, words: Span, keys: NearKey[]): TermMatch[] {
    // Words that are a label are spelt right, even where case or curation keeps them from matching.
    const isLabel = keys.some(({ distance }) => distance === 0);
    if (isLabel || looksIntended(text.slice(words.start, words.end))) {
      return [];
    }
    return [...new Set(keys.map(({ distance }) => distance))]
      .sort((a, b) => a - b)
      .map((distance) => {
        const senses = this.sensesOf(keys.filter((near) => near.distance === distance));
        return fitPunctuation(text, { ...words, distance, senses }, { start: 0, end: text.length });
      })
      .filter(({ senses }) => senses.length > 0);
  }

  private sensesOf(near: NearKey[]): Sense[] {
    const { keys } = this.knowledgeBase.compiled.labels;
    return near
      .filter(({ key, distance }) => [...keyAt(keys, key)].length >= CHARACTERS_PER_EDIT * distance)
      .flatMap(({ key }, index) =>
        this.knowledgeBase
          .sensesOf(key)
          .filter(mayBeMisspelt)
          // Sets are numbered within a key, and those of two keys must not pass for one.
          .map((sense) => ({ ...sense, idSet: sense.idSet * near.length + index })),
      );
  }
}

/** "have" is no slip for "hive", nor "BRCA1" for any other word. */
function looksIntended(written: string): boolean {
  return isSymbol(written) || wordsOf(written).every(({ folded }) => isCommonWord(folded));
}

/** One edit turns a symbol into another symbol, and a doubtful label is doubtful enough as it is. */
function mayBeMisspelt(sense: Sense): boolean {
  return isFoundInTexts(sense) && !sense.caseSensitive && sense.confidence !== 'POSSIBLE';
}

/** A text's key as code points, and for each place where a word starts or ends, its offset. */
function foldWords(text: string) {
  const codePoints: number[] = [];
  const starts = new Map<number, number>();
  const ends = new Map<number, number>();
  const append = (part: string) => codePointsOf(part).forEach((point) => codePoints.push(point));
  let previous = '';
  for (const { start, end, folded } of wordsOf(text)) {
    append(jointBetween(previous, folded));
    starts.set(codePoints.length, start);
    append(folded);
    ends.set(codePoints.length, end);
    previous = folded;
  }
  return { codePoints, starts, ends };
}
