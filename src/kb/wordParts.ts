// Finds the words that contain some letters, without reading the millions that cannot.
import { keyCount, type PackedKeys, type Range } from './packed';

/** For each word, a 32-bit Bloom filter of its pairs of neighbouring bytes. */
export function filtersOf(words: PackedKeys): Int32Array {
  const { bytes, starts } = words;
  return new Int32Array(keyCount(words)).map((_, word) =>
    filterOf(bytes, starts[word], starts[word + 1]),
  );
}

function filterOf(bytes: Uint8Array, from: number, to: number): number {
  let filter = 0;
  for (let byte = from + 1; byte < to; byte++) {
    filter |= 1 << (Math.imul((bytes[byte - 1] << 8) | bytes[byte], 0x9e3779b1) >>> 27);
  }
  return filter;
}

export function wordsWithPart(words: PackedKeys, filters: Int32Array, part: string): Range[] {
  const wanted = Buffer.from(part);
  const filter = filterOf(wanted, 0, wanted.length);
  const found: Range[] = [];
  for (let word = 0; word < filters.length; word++) {
    if ((filters[word] & filter) === filter && contains(words, word, wanted)) {
      const last = found.at(-1);
      if (last?.to === word) {
        last.to++;
      } else {
        found.push({ from: word, to: word + 1 });
      }
    }
  }
  return found;
}

function contains({ bytes, starts }: PackedKeys, word: number, part: Uint8Array): boolean {
  for (let start = starts[word]; start + part.length <= starts[word + 1]; start++) {
    let length = 0;
    while (length < part.length && bytes[start + length] === part[length]) {
      length++;
    }
    if (length === part.length) {
      return true;
    }
  }
  return false;
}
