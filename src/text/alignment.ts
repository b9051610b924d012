// Aligns two versions of a text that differ in tokenisation, trimming or added parts. As in
// patience diff, n-grams that are unique in both versions anchor the alignment.
import { countLeading, type Span } from './span';

/** A text without white space, in lower case and with accents decomposed (NFD). */
interface Normalized {
  letters: string;
  /** For each index of `letters`, the offsets of its character in the original text. */
  starts: number[];
  ends: number[];
}

/** A range of letters in each text that is not aligned yet. */
interface Gap {
  from: Span;
  to: Span;
}

/** The lengths of the n-grams that anchor the alignment, tried from the longest to the shortest. */
const NGRAM_LENGTHS = [24, 8, 4];
const UNMATCHED = -1;

export class TextAlignment {
  /** The fraction of the shorter text that is aligned with the other text, from 0 to 1. */
  readonly shared: number;
  private readonly from: Normalized;
  private readonly to: Normalized;
  /**
   * For each letter of the first text, the index of the aligned letter in the second, or UNMATCHED.
   */
  private readonly partners: Int32Array;

  constructor(from: string, to: string) {
    [this.from, this.to] = [normalize(from), normalize(to)];
    const [fromLength, toLength] = [this.from.letters.length, this.to.letters.length];
    this.partners = new Int32Array(fromLength).fill(UNMATCHED);
    let gaps = [{ from: { start: 0, end: fromLength }, to: { start: 0, end: toLength } }];
    for (const length of NGRAM_LENGTHS) {
      gaps = gaps.flatMap((gap) => this.splitAtNgrams(gap, length));
    }
    gaps.forEach((gap) => this.matchEdges(gap));
    const matched = this.partners.filter((partner) => partner !== UNMATCHED).length;
    this.shared = matched / Math.max(1, Math.min(fromLength, toLength));
  }

  /** Maps a span of the first text to the second. Returns undefined if its words are not there. */
  map({ start, end }: Span): Span | undefined {
    const { starts, letters } = this.from;
    const first = countLeading(starts.length, (index) => starts[index] < start);
    const last = countLeading(starts.length, (index) => starts[index] < end) - 1;
    const [toFirst, toLast] = [this.partners[first], this.partners[last]];
    if (first > last || toFirst === UNMATCHED || toLast === UNMATCHED) {
      return undefined;
    }
    const words = [letters.slice(first, last + 1), this.to.letters.slice(toFirst, toLast + 1)];
    const [own, other] = words.map((each) => each.replace(/[^\p{L}\p{N}]/gu, ''));
    return own === other
      ? { start: this.to.starts[toFirst], end: this.to.ends[toLast] }
      : undefined;
  }

  /** Aligns the first letter of each n-gram that is unique on both sides. Returns the gaps left. */
  private splitAtNgrams(gap: Gap, length: number): Gap[] {
    if (this.from.letters.slice(gap.from.start, gap.from.end) === this.lettersTo(gap)) {
      this.matchEdges(gap);
      return [];
    }
    const inTo = uniqueNgrams(this.to.letters, gap.to, length);
    const pairs = [...uniqueNgrams(this.from.letters, gap.from, length)].flatMap(
      ([ngram, from]) => {
        const to = inTo.get(ngram);
        return to === undefined ? [] : [{ from, to }];
      },
    );
    const gaps: Gap[] = [];
    let [fromStart, toStart] = [gap.from.start, gap.to.start];
    const addGap = (from: number, to: number) => {
      if (from > fromStart && to > toStart) {
        gaps.push({ from: { start: fromStart, end: from }, to: { start: toStart, end: to } });
      }
    };
    for (const { from, to } of longestIncreasing(pairs)) {
      addGap(from, to);
      this.partners[from] = to;
      [fromStart, toStart] = [from + 1, to + 1];
    }
    addGap(gap.from.end, gap.to.end);
    return gaps;
  }

  private lettersTo({ to }: Gap): string {
    return this.to.letters.slice(to.start, to.end);
  }

  /** Aligns the common prefix and the common suffix of a gap's two sides. */
  private matchEdges({ from, to }: Gap): void {
    const match = (fromIndex: number, toIndex: number) => {
      const isSame = this.from.letters[fromIndex] === this.to.letters[toIndex];
      this.partners[fromIndex] = isSame ? toIndex : UNMATCHED;
      return isSame;
    };
    const shorter = Math.min(from.end - from.start, to.end - to.start);
    let head = 0;
    while (head < shorter && match(from.start + head, to.start + head)) {
      head++;
    }
    let tail = 1;
    while (head + tail <= shorter && match(from.end - tail, to.end - tail)) {
      tail++;
    }
  }
}

function normalize(text: string): Normalized {
  const plain: Normalized = { letters: '', starts: [], ends: [] };
  for (const { 0: character, index } of text.matchAll(/\S\p{M}*/gu)) {
    const letters = character.toLowerCase().normalize('NFD');
    plain.letters += letters;
    while (plain.starts.length < plain.letters.length) {
      plain.starts.push(index);
      plain.ends.push(index + character.length);
    }
  }
  return plain;
}

/** The n-grams that occur exactly once in a range, with their positions, in text order. */
function uniqueNgrams(letters: string, { start, end }: Span, length: number): Map<string, number> {
  const places = new Map<string, number>();
  for (let at = start; at + length <= end; at++) {
    const ngram = letters.slice(at, at + length);
    places.set(ngram, places.has(ngram) ? UNMATCHED : at);
  }
  places.forEach((at, ngram) => at === UNMATCHED && places.delete(ngram));
  return places;
}

/** The longest subsequence of `pairs` in which `to` increases. The input is sorted by `from`. */
function longestIncreasing<Pair extends { to: number }>(pairs: Pair[]): Pair[] {
  interface Chain {
    pair: Pair;
    before?: Chain;
  }
  // For each length, the subsequence of that length whose last `to` is smallest.
  const chains: Chain[] = [];
  for (const pair of pairs) {
    const length = countLeading(chains.length, (index) => chains[index].pair.to < pair.to);
    chains[length] = { pair, before: chains[length - 1] };
  }
  const longest: Pair[] = [];
  for (let chain = chains.at(-1); chain; chain = chain.before) {
    longest.push(chain.pair);
  }
  return longest.reverse();
}
