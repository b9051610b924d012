import { groupValues, type NumberLists } from '../../kb/grouping';
import { addTo } from '../../util/collections';
import { Column } from '../../util/column';
import type { StemNumbering } from './stemNumbering';

/** Maps a stem to the stems that replace it in synonyms, each with a confidence from 0 to 1. */
export type Substitutes = Map<string, [string, number][]>;

/** A substitution must occur in the synonyms of at least this many concepts. */
const MIN_SWAPS = 3;
const MIN_CONFIDENCE = 0.1;
const MAX_SUBSTITUTES = 8;

/**
 * Learns interchangeable words from the vocabulary's synonyms. If "renal failure" and
 * "kidney failure" are synonyms, and so are many similar pairs, then "renal" may replace "kidney"
 * anywhere. `bags` has the stems of each phrase, and `synonyms` the phrases of each concept.
 */
export function findSubstitutes(
  numbering: StemNumbering,
  bags: NumberLists,
  synonyms: NumberLists,
): Substitutes {
  const { stems } = numbering;
  const finder = new SwapFinder(numbering, bags);
  for (let group = 0; group < synonyms.starts.length - 1; group++) {
    if (synonyms.starts[group + 1] - synonyms.starts[group] > 1) {
      finder.addGroup(synonyms.values.subarray(synonyms.starts[group], synonyms.starts[group + 1]));
    }
  }
  const { starts, values } = groupValues(finder.froms.range(), finder.tos.range(), stems.count);
  const timesSeen = new Uint32Array(stems.count);
  const substitutes: Substitutes = new Map();
  for (let from = 0; from < stems.count; from++) {
    const swaps =
      starts[from + 1] - starts[from] < MIN_SWAPS
        ? []
        : values.subarray(starts[from], starts[from + 1]);
    swaps.forEach((to) => timesSeen[to]++);
    for (const to of swaps) {
      const confidence = timesSeen[to] / (finder.groupCounts[from] + MIN_SWAPS);
      if (timesSeen[to] >= MIN_SWAPS && confidence >= MIN_CONFIDENCE) {
        addTo(substitutes, stems.textAt(from), [stems.textAt(to), confidence] as [string, number]);
      }
      timesSeen[to] = 0;
    }
  }
  substitutes.forEach((list) => list.sort((a, b) => b[1] - a[1]).splice(MAX_SUBSTITUTES));
  return substitutes;
}

const FILTER_SIZE = 2 ** 14;

/**
 * Finds the pairs of stems by which two synonyms differ in exactly one stem. Two such stems have
 * the same rest: the sum of the hashes of the other stems in their phrase.
 */
class SwapFinder {
  /** Each pair, once for each group that has it. */
  readonly froms = new Column();
  readonly tos = new Column();
  /** The number of groups that have each stem. */
  readonly groupCounts: Uint32Array;
  private readonly lastGroups: Uint32Array;
  private readonly isWord: Uint8Array;
  private group = 0;
  // The current group's stems, and their rests.
  private readonly stems = new Column();
  private readonly rests = new Column();
  /**
   * By the low bits of a rest: twice the group's number if one rest had them, and one more if several
   * did. Few rests repeat, so this spares nearly all of them the map.
   */
  private readonly filter = new Uint32Array(FILTER_SIZE);

  constructor(
    private readonly numbering: StemNumbering,
    private readonly bags: NumberLists,
  ) {
    const { stems } = numbering;
    this.groupCounts = new Uint32Array(stems.count);
    this.lastGroups = new Uint32Array(stems.count);
    // Short symbols and numbers are never substituted.
    this.isWord = new Uint8Array(stems.count).map((_, stem) =>
      Number(/^\p{L}{3,}$/u.test(stems.textAt(stem))),
    );
  }

  addGroup(phrases: Uint32Array): void {
    this.group++;
    this.stems.length = this.rests.length = 0;
    phrases.forEach((phrase) => this.addPhrase(phrase));
    let byRest: Map<number, number[]> | undefined;
    for (let place = 0; place < this.rests.length; place++) {
      const rest = this.rests.at(place) | 0;
      if (this.filter[rest & (FILTER_SIZE - 1)] > 2 * this.group) {
        addTo((byRest ??= new Map<number, number[]>()), rest, this.stems.at(place));
      }
    }
    if (byRest) {
      this.addSwaps(byRest.values());
    }
  }

  private addPhrase(phrase: number): void {
    const { starts, values } = this.bags;
    const { hashes } = this.numbering;
    const { group, filter } = this;
    const from = starts[phrase];
    const to = starts[phrase + 1];
    let sum = 0;
    for (let place = from; place < to; place++) {
      sum = (sum + hashes[values[place]]) | 0;
    }
    for (let place = from; place < to; place++) {
      const stem = values[place];
      this.groupCounts[stem] += Number(this.lastGroups[stem] !== group);
      this.lastGroups[stem] = group;
      if (to - from > 1 && this.isWord[stem] === 1) {
        const rest = (sum - hashes[stem]) | 0;
        const slot = rest & (FILTER_SIZE - 1);
        filter[slot] = 2 * group + Number(filter[slot] >= 2 * group);
        this.stems.push(stem);
        this.rests.push(rest);
      }
    }
  }

  private addSwaps(lists: Iterable<number[]>): void {
    const stemCount = this.groupCounts.length;
    const seen = new Set<number>();
    for (const list of lists) {
      const alternatives = list.length > 1 ? [...new Set(list)] : [];
      for (const from of alternatives) {
        for (const to of alternatives) {
          if (to !== from && seen.size < seen.add(from * stemCount + to).size) {
            this.froms.push(from);
            this.tos.push(to);
          }
        }
      }
    }
  }
}
