import { addTo } from '../../util/collections';
import { hashPair, hashText } from '../../util/hash';

/** How many of a text's word pairs stand for it. Those with the lowest hashes are a fair sample. */
const SAMPLE_SIZE = 32;
const MIN_SHARE = 0.5;
/** A pair that more texts have in their samples tells none of them apart. */
const MAX_HOLDERS = 50;

/** Finds the earlier version of a text that has been edited, in time that depends only on its length. */
export class SimilarTexts<Item extends { text?: string }> {
  private readonly holders = new Map<number, Item[]>();
  private readonly sampleSizes = new Map<Item, number>();

  constructor(items: readonly Item[]) {
    for (const item of items) {
      const sample = Int32Array.from(pairsOf(item.text ?? ''))
        .sort()
        .subarray(0, SAMPLE_SIZE);
      sample.forEach((pair) => addTo(this.holders, pair, item));
      this.sampleSizes.set(item, sample.length);
    }
    for (const [pair, holders] of this.holders) {
      if (holders.length > MAX_HOLDERS) {
        this.holders.delete(pair);
        holders.forEach((item) =>
          this.sampleSizes.set(item, (this.sampleSizes.get(item) ?? 1) - 1),
        );
      }
    }
  }

  /** The items most of whose words are in the text, the most complete first. */
  within(text: string): Item[] {
    const shares = new Map<Item, number>();
    for (const pair of pairsOf(text)) {
      for (const item of this.holders.get(pair) ?? []) {
        shares.set(item, (shares.get(item) ?? 0) + 1 / (this.sampleSizes.get(item) ?? 1));
      }
    }
    return [...shares]
      .filter(([, share]) => share >= MIN_SHARE)
      .sort((a, b) => b[1] - a[1])
      .map(([item]) => item);
  }
}

/** Whether two texts have most of the shorter one's words in common. */
export function areVersions(a: string, b: string): boolean {
  const [few, many] = [pairsOf(a), pairsOf(b)].sort((x, y) => x.size - y.size);
  return [...few].filter((pair) => many.has(pair)).length >= (few.size * MIN_SHARE) / 2;
}

/** The hashes of neighbouring words. Each character counts as a word in scripts without spaces. */
function pairsOf(text: string): Set<number> {
  const pairs = new Set<number>();
  let previous = 0;
  for (const [word] of text
    .toLowerCase()
    .matchAll(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}]+/gu)) {
    const hash = hashText(word);
    pairs.add(hashPair(previous, hash) | 0);
    previous = hash;
  }
  return pairs;
}
