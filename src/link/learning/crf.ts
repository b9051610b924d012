// A linear-chain conditional random field over hashed features.

/** BIOES tags: outside a mention; its first, inner or last token; or a single-token mention. */
export const Tag = { outside: 0, begin: 1, inside: 2, end: 3, single: 4 } as const;
export const TAGS = 5;

const FEATURE_MASK = 2 ** 18 - 1;
/** The index of the first transition weight. The emission weights come before it. */
export const TRANSITIONS = (FEATURE_MASK + 1) * TAGS;
export const WEIGHT_COUNT = TRANSITIONS + TAGS * TAGS;

/** The hashed features of a sentence's words. Those of word `n` start at `starts[n]`. */
export interface Sentence {
  features: Int32Array;
  /** Has one more entry than there are words. */
  starts: Int32Array;
}

export function weightIndex(feature: number, tag: number): number {
  return (feature & FEATURE_MASK) * TAGS + tag;
}

const goesOn = (tag: number) => tag === Tag.begin || tag === Tag.inside;
const continues = (tag: number) => tag === Tag.inside || tag === Tag.end;

/** The forward-backward algorithm for one sentence, with scaling against underflow and overflow. */
export class Lattice {
  private readonly potentials: Float64Array;
  private readonly moves: Float64Array;
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  private readonly scales: Float64Array;

  constructor(weights: Float32Array, sentence: Sentence) {
    const words = sentence.starts.length - 1;
    const size = words * TAGS;
    // One allocation, which takes longer than the arithmetic for a short sentence.
    const all = new Float64Array(3 * size + words + TAGS * TAGS);
    this.potentials = all.subarray(0, size);
    this.forward = all.subarray(size, 2 * size);
    this.backward = all.subarray(2 * size, 3 * size);
    this.scales = all.subarray(3 * size, 3 * size + words);
    this.moves = all.subarray(3 * size + words);
    for (let move = 0; move < TAGS * TAGS; move++) {
      const isLegal = goesOn(Math.floor(move / TAGS)) === continues(move % TAGS);
      this.moves[move] = isLegal ? Math.exp(weights[TRANSITIONS + move]) : 0;
    }
    this.weighWords(weights, sentence);
    this.sumForward();
    this.sumBackward();
  }

  private weighWords(weights: Float32Array, { features, starts }: Sentence): void {
    const { potentials } = this;
    const last = starts.length - 2;
    for (let word = 0; word <= last; word++) {
      // One variable for each tag, because this loop takes most of the training time.
      let outside = 0;
      let begin = 0;
      let inside = 0;
      let end = 0;
      let single = 0;
      for (let place = starts[word]; place < starts[word + 1]; place++) {
        const first = (features[place] & FEATURE_MASK) * TAGS;
        outside += weights[first];
        begin += weights[first + 1];
        inside += weights[first + 2];
        end += weights[first + 3];
        single += weights[first + 4];
      }
      const at = word * TAGS;
      potentials[at + Tag.outside] = 1;
      potentials[at + Tag.begin] = word < last ? Math.exp(begin - outside) : 0;
      potentials[at + Tag.inside] = word > 0 && word < last ? Math.exp(inside - outside) : 0;
      potentials[at + Tag.end] = word > 0 ? Math.exp(end - outside) : 0;
      potentials[at + Tag.single] = Math.exp(single - outside);
    }
  }

  private sumForward(): void {
    const { potentials, moves, forward, scales } = this;
    for (let word = 0; word < scales.length; word++) {
      const at = word * TAGS;
      for (let tag = 0; tag < TAGS; tag++) {
        let sum = word === 0 ? 1 : 0;
        for (let before = 0; before < TAGS && word > 0; before++) {
          sum += forward[at - TAGS + before] * moves[before * TAGS + tag];
        }
        forward[at + tag] = sum * potentials[at + tag];
        scales[word] += forward[at + tag];
      }
      for (let tag = 0; tag < TAGS; tag++) {
        forward[at + tag] /= scales[word];
      }
    }
  }

  private sumBackward(): void {
    const { potentials, moves, backward, scales } = this;
    backward.fill(1, -TAGS);
    for (let word = scales.length - 2; word >= 0; word--) {
      const at = word * TAGS;
      for (let next = 0; next < TAGS; next++) {
        const rest = (potentials[at + TAGS + next] * backward[at + TAGS + next]) / scales[word + 1];
        for (let tag = 0; tag < TAGS; tag++) {
          backward[at + tag] += moves[tag * TAGS + next] * rest;
        }
      }
    }
  }

  private step(word: number, before: number, tag: number): number {
    return (
      (this.moves[before * TAGS + tag] * this.potentials[word * TAGS + tag]) / this.scales[word]
    );
  }

  tagProbability(word: number, tag: number): number {
    return this.forward[word * TAGS + tag] * this.backward[word * TAGS + tag];
  }

  moveProbability(word: number, before: number, tag: number): number {
    return (
      this.forward[(word - 1) * TAGS + before] *
      this.step(word, before, tag) *
      this.backward[word * TAGS + tag]
    );
  }

  /**
   * Returns every token range whose marginal probability of being a mention is at least `least`.
   */
  mentions(least: number): { from: number; to: number; probability: number }[] {
    const found = [];
    for (let from = 0; from < this.scales.length; from++) {
      const single = this.tagProbability(from, Tag.single);
      if (single >= least) {
        found.push({ from, to: from + 1, probability: single });
      }
      let path = this.forward[from * TAGS + Tag.begin];
      let last: number = Tag.begin;
      for (let word = from + 1; word < this.scales.length; word++) {
        // A mention cannot be more probable than its prefix, so longer ranges can be skipped.
        if (path * this.backward[(word - 1) * TAGS + last] < least) {
          break;
        }
        found.push({
          from,
          to: word + 1,
          probability: path * this.step(word, last, Tag.end) * this.backward[word * TAGS + Tag.end],
        });
        path *= this.step(word, last, Tag.inside);
        last = Tag.inside;
      }
    }
    return found.filter(({ probability }) => probability >= least);
  }
}

/** Smaller gradients are not worth an update. */
const NEGLIGIBLE = 0.02;

/**
 * Calls `update` with the gradient of the log-likelihood of a sentence's true tags. Returns whether
 * there was anything to learn.
 */
export function gradientOf(
  weights: Float32Array,
  sentence: Sentence,
  tags: Uint8Array,
  update: (index: number, gradient: number) => void,
): boolean {
  const { features, starts } = sentence;
  const lattice = new Lattice(weights, sentence);
  let hasUpdated = false;
  for (let word = 0; word < tags.length; word++) {
    for (let tag = 0; tag < TAGS; tag++) {
      const gradient = Number(tags[word] === tag) - lattice.tagProbability(word, tag);
      if (Math.abs(gradient) < NEGLIGIBLE) {
        continue;
      }
      hasUpdated = true;
      for (let place = starts[word]; place < starts[word + 1]; place++) {
        update(weightIndex(features[place], tag), gradient);
      }
      for (let before = 0; before < TAGS && word > 0; before++) {
        const happened = Number(tags[word - 1] === before && tags[word] === tag);
        update(
          TRANSITIONS + before * TAGS + tag,
          happened - lattice.moveProbability(word, before, tag),
        );
      }
    }
  }
  return hasUpdated;
}
