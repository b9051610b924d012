// A linear-chain conditional random field over hashed features.

/** BIOES tags: outside a mention; its first, inner or last token; or a single-token mention. */
export const Tag = { outside: 0, begin: 1, inside: 2, end: 3, single: 4 } as const;
export const TAGS = 5;

const FEATURE_MASK = 2 ** 18 - 1;
/** The index of the first transition weight. The emission weights come before it. */
export const TRANSITIONS = (FEATURE_MASK + 1) * TAGS;
export const WEIGHT_COUNT = TRANSITIONS + TAGS * TAGS;

/** For each word of a sentence, the hashes of its features. */
export type Sentence = number[][];

export function weightIndex(feature: number, tag: number): number {
  return (feature & FEATURE_MASK) * TAGS + tag;
}

const goesOn = (tag: number) => tag === Tag.begin || tag === Tag.inside;
const continues = (tag: number) => tag === Tag.inside || tag === Tag.end;

/** The forward-backward algorithm for one sentence, with scaling against underflow and overflow. */
export class Lattice {
  private readonly potentials: Float64Array;
  private readonly moves = new Float64Array(TAGS * TAGS);
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  private readonly scales: Float64Array;

  constructor(weights: Float32Array, sentence: Sentence) {
    const size = sentence.length * TAGS;
    this.potentials = new Float64Array(size);
    this.forward = new Float64Array(size);
    this.backward = new Float64Array(size);
    this.scales = new Float64Array(sentence.length);
    for (let move = 0; move < TAGS * TAGS; move++) {
      const isLegal = goesOn(Math.floor(move / TAGS)) === continues(move % TAGS);
      this.moves[move] = isLegal ? Math.exp(weights[TRANSITIONS + move]) : 0;
    }
    this.weighWords(weights, sentence);
    this.sumForward();
    this.sumBackward();
  }

  private weighWords(weights: Float32Array, sentence: Sentence): void {
    const { potentials } = this;
    sentence.forEach((features, word) => {
      const at = word * TAGS;
      for (const feature of features) {
        const first = weightIndex(feature, 0);
        for (let tag = 0; tag < TAGS; tag++) {
          potentials[at + tag] += weights[first + tag];
        }
      }
      for (let tag = 0; tag < TAGS; tag++) {
        const isLegal =
          !(word === 0 && continues(tag)) && !(word === sentence.length - 1 && goesOn(tag));
        potentials[at + tag] = isLegal ? Math.exp(potentials[at + tag]) : 0;
      }
    });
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
    const { backward, scales } = this;
    backward.fill(1, -TAGS);
    for (let word = scales.length - 2; word >= 0; word--) {
      for (let tag = 0; tag < TAGS; tag++) {
        for (let next = 0; next < TAGS; next++) {
          backward[word * TAGS + tag] +=
            this.step(word + 1, tag, next) * backward[(word + 1) * TAGS + next];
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
      found.push({ from, to: from + 1, probability: this.tagProbability(from, Tag.single) });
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

/** Calls `update` with the gradient of the log-likelihood of a sentence's true tags. */
export function gradientOf(
  weights: Float32Array,
  sentence: Sentence,
  tags: Uint8Array,
  update: (index: number, gradient: number) => void,
): void {
  const NEGLIGIBLE = 1e-3;
  const lattice = new Lattice(weights, sentence);
  sentence.forEach((features, word) => {
    for (let tag = 0; tag < TAGS; tag++) {
      const gradient = Number(tags[word] === tag) - lattice.tagProbability(word, tag);
      if (Math.abs(gradient) < NEGLIGIBLE) {
        continue;
      }
      features.forEach((feature) => update(weightIndex(feature, tag), gradient));
      for (let before = 0; before < TAGS && word > 0; before++) {
        const happened = Number(tags[word - 1] === before && tags[word] === tag);
        update(
          TRANSITIONS + before * TAGS + tag,
          happened - lattice.moveProbability(word, before, tag),
        );
      }
    }
  });
}
