import { nearKeys } from '../../kb/nearKeys';
import { findKey, keyAt, keyCount, keysStartingWith } from '../../kb/packed';
import { memoize, memoizeWords } from '../../util/collections';
import { phraseCount, readersOf, stemsOfPhrase, type StemIndex } from './stemIndex';
import { stemmerOf } from './stems';

/** An indexed phrase that is similar to the query text. */
export interface ApproximateMatch {
  value: number;
  /** The IDF-weighted cosine similarity of the stems, from 0 to 1. */
  score: number;
  /** `unmatched` are the query's stems that the phrase lacks, and `surplus` the reverse. */
  unmatched: string[];
  surplus: string[];
}

const MAX_RESULTS = 30;
/** The size of the result cache. Each entry takes several kilobytes. */
const CACHED_SEARCHES = 2000;
const TYPO_CREDIT = 0.85;
const SHARED_START_CREDIT = 0.7;
const SHARED_START_LENGTH = 6;
const MAX_SHARED_STARTS = 12;

/**
 * Approximate phrase search by soft TF-IDF: the cosine of IDF-weighted stems, with partial credit
 * for substitutes, misspellings and shared prefixes.
 */
export class PhraseSearch {
  private readonly gains: Float32Array;
  private readonly totals: Float32Array;
  private lengths?: Float32Array;

  /**
   * `vocabulary` supplies the IDF weights and substitutes, so that a small index can use a large
   * one's.
   */
  constructor(
    readonly index: StemIndex,
    private readonly vocabulary: StemIndex = index,
  ) {
    this.lengths = index.lengths;
    this.gains = new Float32Array(phraseCount(index));
    this.totals = new Float32Array(phraseCount(index));
  }

  /** The distinct stems of a text, in the index's language. */
  stemsOf(text: string): string[] {
    return stemmerOf(this.index.language).stemsOf(text);
  }

  /** The number of phrases that contain a stem, and the number that end in it. */
  readonly frequencyOf = memoize((stem: string) => {
    const { stems, postingStarts, endings } = this.vocabulary;
    const number = findKey(stems, stem);
    return number === undefined
      ? { anywhere: 0, last: 0 }
      : { anywhere: postingStarts[number + 1] - postingStarts[number], last: endings[number] };
  });

  private weightOf(stem: string): number {
    return this.weightAt(this.frequencyOf(stem).anywhere);
  }

  private weightAt(frequency: number): number {
    return Math.log(1 + phraseCount(this.vocabulary) / (3 + frequency));
  }

  /** Maps the indexed stems that can match a query stem to their credit, from 0 to 1. */
  private readonly matchingStems = memoize((stem: string) => {
    const { stems } = this.index;
    const credits = new Map<number, number>();
    const offer = (number: number | undefined, credit: number) => {
      if (number !== undefined) {
        credits.set(number, Math.max(credit, credits.get(number) ?? 0));
      }
    };
    offer(findKey(stems, stem), 1);
    for (const [other, confidence] of this.vocabulary.substitutes.get(stem) ?? []) {
      offer(findKey(stems, other), 0.5 + 0.5 * Math.sqrt(confidence));
    }
    if (stem.length >= SHARED_START_LENGTH && !/\d/.test(stem)) {
      nearKeys(stems, stem, 1).forEach(({ key }) => offer(key, TYPO_CREDIT));
      const { from, to } = keysStartingWith(
        stems,
        stem.slice(0, Math.max(SHARED_START_LENGTH, stem.length - 3)),
      );
      for (let number = from; number < to && to - from <= MAX_SHARED_STARTS; number++) {
        offer(number, SHARED_START_CREDIT);
      }
    }
    return credits;
  });

  /** Returns the phrases that are most similar to a text, best first. */
  readonly find = memoizeWords((text): ApproximateMatch[] => {
    const bag = this.stemsOf(text);
    const { totals } = this;
    const lengths = (this.lengths ??= this.measurePhrases());
    const touched: number[] = [];
    bag.forEach((stem) => this.credit(stem, touched));
    const own = Math.hypot(...bag.map((stem) => this.weightOf(stem)));
    const best: { phrase: number; score: number }[] = [];
    for (const phrase of touched) {
      const score = totals[phrase] / (own * lengths[phrase]);
      totals[phrase] = 0;
      if (best.length < MAX_RESULTS || score > best[MAX_RESULTS - 1].score) {
        best.splice(best.findLastIndex((other) => other.score >= score) + 1, 0, { phrase, score });
        best.length = Math.min(best.length, MAX_RESULTS);
      }
    }
    return best.map(({ phrase, score }) => this.describe(phrase, Math.min(1, score), bag));
  }, CACHED_SEARCHES);

  /**
   * Adds one query stem's best contribution to each phrase's total. New phrases are appended to
   * `credited`.
   */
  private credit(stem: string, credited: number[]): void {
    const { postingStarts, stems } = this.index;
    const { postings } = readersOf(this.index);
    const { gains, totals } = this;
    const touched: number[] = [];
    for (const [match, credit] of this.matchingStems(stem)) {
      const gain = credit * this.weightOf(stem) * this.weightOf(keyAt(stems, match));
      for (const phrases of postings.pieces(postingStarts[match], postingStarts[match + 1])) {
        for (let place = 0; place < phrases.length; place++) {
          const phrase = phrases[place];
          if (gains[phrase] === 0) {
            touched.push(phrase);
          }
          gains[phrase] = Math.max(gains[phrase], gain);
        }
      }
    }
    for (const phrase of touched) {
      if (totals[phrase] === 0) {
        credited.push(phrase);
      }
      totals[phrase] += gains[phrase];
      gains[phrase] = 0;
    }
  }

  /** Computes the Euclidean norm of each phrase's vector. */
  measurePhrases(): Float32Array {
    const { stems, postingStarts } = this.index;
    const { partStarts, parts } = readersOf(this.index);
    const weightOf = (stem: number) =>
      this.vocabulary === this.index
        ? this.weightAt(postingStarts[stem + 1] - postingStarts[stem])
        : this.weightOf(keyAt(stems, stem));
    const squares = new Float32Array(keyCount(stems)).map((_, stem) => weightOf(stem) ** 2);
    let place = 0;
    return new Float32Array(phraseCount(this.index)).map((_, phrase) => {
      let sum = 0;
      for (const end = partStarts.at(phrase + 1); place < end; place++) {
        sum += squares[parts.at(place)];
      }
      return Math.sqrt(sum);
    });
  }

  private describe(phrase: number, score: number, bag: string[]): ApproximateMatch {
    const { stems } = this.index;
    const own = [...stemsOfPhrase(this.index, phrase)];
    return {
      value: readersOf(this.index).values.at(phrase),
      score,
      unmatched: bag.filter((stem) => !own.some((part) => this.matchingStems(stem).has(part))),
      surplus: own
        .filter((part) => !bag.some((stem) => this.matchingStems(stem).has(part)))
        .map((part) => keyAt(stems, part)),
    };
  }
}
