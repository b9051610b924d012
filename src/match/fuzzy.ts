import { isCommonWord } from '../kb/curation/english';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { codePointsOf, type NearKey } from '../kb/nearKeys';
import { keyAt } from '../kb/packed';
import { isFoundInTexts, type Sense } from '../kb/sense';
import { isSymbol } from '../kb/symbols';
import { memoize } from '../util/collections';
import { compareSpans, countLeading, type Span } from '../text/span';
import { jointBetween, WordReader } from '../text/words';
import { fitPunctuation, type TermMatch } from './match';
import { isEmpty, NearSearch } from './nearSearch';
import { keepLongest } from './overlap';

/** Both the words and the label need this many characters for each edit. */
const CHARACTERS_PER_EDIT = 3;
const SPACE = 0x20;

interface FoldedWord extends Span {
  codePoints: number[];
  isCommon: boolean;
  /** In a key, between the word before and this one. */
  hasSpaceBefore: boolean;
}

/** Finds misspelt terms. */
export class FuzzyMatcher {
  private readonly search: NearSearch;

  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly maxDistance: number,
  ) {
    this.search = new NearSearch(knowledgeBase.compiled.labels.keys, maxDistance);
  }

  /** The terms in a sentence, or a part of one. They do not overlap, and the nearer wins. */
  match(text: string): TermMatch[] {
    const words = foldWords(text);
    const candidates: TermMatch[] = [];
    for (let first = 0; first < words.length; first++) {
      this.addCandidates(text, words, first, candidates);
    }
    let kept: TermMatch[] = [];
    for (let distance = 1; distance <= this.maxDistance; distance++) {
      const free = candidates.filter((term) => term.distance === distance && isFree(term, kept));
      kept = kept.concat(keepLongest(free)).sort(compareSpans);
    }
    return kept;
  }

  /** Adds the terms that start with one word. */
  private addCandidates(
    text: string,
    words: FoldedWord[],
    first: number,
    terms: TermMatch[],
  ): void {
    const { search } = this;
    let frontier = search.begin();
    let length = 0;
    let isEveryday = true;
    for (let last = first; last < words.length; last++) {
      const { codePoints, isCommon, hasSpaceBefore, end } = words[last];
      if (last > first && hasSpaceBefore) {
        frontier = search.step(frontier, SPACE);
        length++;
      }
      frontier = search.stepThrough(frontier, codePoints);
      length += codePoints.length;
      if (isEmpty(frontier)) {
        return;
      }
      // "have" is no slip for "hive".
      isEveryday &&= isCommon;
      if (!isEveryday && length >= CHARACTERS_PER_EDIT) {
        const near = search.nearKeysOf(frontier);
        const term = this.nearestTerm(text, { start: words[first].start, end }, length, near);
        if (term) {
          terms.push(term);
        }
      }
    }
  }

  /** What some words, of `length` characters when folded, may be with the fewest edits. */
  private nearestTerm(
    text: string,
    { start, end }: Span,
    length: number,
    near: NearKey[],
  ): TermMatch | undefined {
    // Words that are a label are spelt right, even where case or curation keeps them from matching.
    if (near.length === 0 || near.some(({ distance }) => distance === 0)) {
      return undefined;
    }
    // "BRCA1" is no slip for any other word.
    if (isSymbol(text.slice(start, end))) {
      return undefined;
    }
    const mostEdits = Math.min(this.maxDistance, length / CHARACTERS_PER_EDIT);
    for (let distance = 1; distance <= mostEdits; distance++) {
      const senses = this.sensesOf(near.filter((key) => key.distance === distance));
      if (senses.length > 0) {
        const whole = { start: 0, end: text.length };
        const term = fitPunctuation(text, { start, end, senses, distance }, whole);
        if (term.senses.length > 0) {
          return term;
        }
      }
    }
    return undefined;
  }

  private sensesOf(near: NearKey[]): Sense[] {
    const senses: Sense[] = [];
    near
      .filter(({ key, distance }) => this.lengthOf(key) >= CHARACTERS_PER_EDIT * distance)
      .forEach(({ key }, index) => {
        for (const sense of this.knowledgeBase.sensesOf(key).filter(mayBeMisspelt)) {
          // Sets are numbered within a key, and those of two keys must not pass for one.
          senses.push({ ...sense, idSet: sense.idSet * near.length + index });
        }
      });
    return senses;
  }

  private readonly lengthOf = memoize(
    (key: number) => [...keyAt(this.knowledgeBase.compiled.labels.keys, key)].length,
  );
}

/** One edit turns a symbol into another symbol, and a doubtful label is doubtful enough as it is. */
function mayBeMisspelt(sense: Sense): boolean {
  return isFoundInTexts(sense) && !sense.caseSensitive && sense.confidence !== 'POSSIBLE';
}

/** Whether a span overlaps none of `taken`, which are in text order and apart. */
function isFree({ start, end }: Span, taken: Span[]): boolean {
  const next = countLeading(taken.length, (index) => taken[index].end <= start);
  return next === taken.length || taken[next].start >= end;
}

const describeWord = memoize((folded: string) => ({
  codePoints: codePointsOf(folded),
  isCommon: isCommonWord(folded),
}));

function foldWords(text: string): FoldedWord[] {
  const words: FoldedWord[] = [];
  let previous = '';
  for (const reader = new WordReader(text); reader.next();) {
    const folded = reader.folded();
    const { codePoints, isCommon } = describeWord(folded);
    const hasSpaceBefore = jointBetween(previous, folded) !== '';
    words.push({ start: reader.start, end: reader.end, codePoints, isCommon, hasSpaceBefore });
    previous = folded;
  }
  return words;
}
