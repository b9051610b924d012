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

/** Both the text and the label must have at least this many characters for each edit. */
const CHARACTERS_PER_EDIT = 3;
const SPACE = 0x20;

interface FoldedWord extends Span {
  codePoints: number[];
  isCommon: boolean;
  /** Whether a key would have a space between the previous word and this one. */
  hasSpaceBefore: boolean;
}

/** Finds misspelt labels, up to a maximum Levenshtein distance. */
export class FuzzyMatcher {
  private readonly search: NearSearch;

  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly maxDistance: number,
  ) {
    this.search = new NearSearch(knowledgeBase.compiled.labels.keys, maxDistance);
  }

  /**
   * Returns non-overlapping matches in a sentence or part of one. A smaller distance wins an
   * overlap.
   */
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

  /** Adds the matches that start at the word `first`. */
  private addCandidates(
    text: string,
    words: FoldedWord[],
    first: number,
    terms: TermMatch[],
  ): void {
    const { search } = this;
    let frontier = search.begin();
    let length = 0;
    let areAllCommon = true;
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
      // Common words are not treated as misspellings: "have" must not match "hive".
      areAllCommon &&= isCommon;
      if (!areAllCommon && length >= CHARACTERS_PER_EDIT) {
        const near = search.nearKeysOf(frontier);
        const term = this.nearestTerm(text, { start: words[first].start, end }, length, near);
        if (term) {
          terms.push(term);
        }
      }
    }
  }

  /**
   * The allowed match with the fewest edits for a span. `length` is the span's length when folded.
   */
  private nearestTerm(
    text: string,
    { start, end }: Span,
    length: number,
    near: NearKey[],
  ): TermMatch | undefined {
    // Text that equals a key is not misspelt, even if case or curation prevents the exact match.
    if (near.length === 0 || near.some(({ distance }) => distance === 0)) {
      return undefined;
    }
    // Symbols such as "BRCA1" are not treated as misspellings.
    if (isSymbol(text.slice(start, end))) {
      return undefined;
    }
    const maxEdits = Math.min(this.maxDistance, length / CHARACTERS_PER_EDIT);
    for (let distance = 1; distance <= maxEdits; distance++) {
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
          // Id sets are numbered per key, so renumber them to keep the sets of different keys
          // distinct.
          senses.push({ ...sense, idSet: sense.idSet * near.length + index });
        }
      });
    return senses;
  }

  private readonly lengthOf = memoize(
    (key: number) => [...keyAt(this.knowledgeBase.compiled.labels.keys, key)].length,
  );
}

/**
 * Excludes symbols, as one edit yields another symbol, and labels that are already low-confidence.
 */
function mayBeMisspelt(sense: Sense): boolean {
  return isFoundInTexts(sense) && !sense.caseSensitive && sense.confidence !== 'POSSIBLE';
}

/** Whether a span overlaps none of `taken`, which must be sorted and disjoint. */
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
