import { copyBytes, MEMORY_LIMITS } from '../io/spool';
import { HEAD_LENGTH, type KeysOnDisk, type PackedKeys, type StoredKeys } from './packed';
import { visitSorted } from './sortTexts';
import { TextList } from './textList';

/** Is called with the index of each key in the unsorted list, in sorted order. */
type IsKept = (key: number) => boolean;

/** Sorts and packs distinct keys. `ranks[i]` is the place of key `i`, if that is kept. */
export function sortKeys(
  list: TextList,
  isKept?: IsKept,
): { keys: PackedKeys; ranks: Uint32Array } {
  const bytes = new Uint8Array(list.bytes.byteLength);
  const starts = new Uint32Array(list.count + 1);
  const ranks = new Uint32Array(list.count);
  let rank = 0;
  visitSorted(list, (key, source, from, to) => {
    if (isKept?.(key) ?? true) {
      copyBytes(source, from, to, starts[rank], bytes);
      starts[rank + 1] = starts[rank] + to - from;
      ranks[key] = rank++;
    }
  });
  const keys = { bytes: bytes.subarray(0, starts[rank]), starts: starts.subarray(0, rank + 1) };
  return { keys, ranks };
}

export function packKeys(keys: Iterable<string>): PackedKeys {
  return sortKeys(TextList.of(keys)).keys;
}

/** Like `sortKeys`, but leaves the keys on disk if they are many. It uses the list up. */
export function storeSorted(list: TextList, isKept: IsKept): StoredKeys {
  const fits = list.bytes.byteLength <= MEMORY_LIMITS.oftenRead;
  const keys = fits ? sortKeys(list, isKept).keys : sortOnDisk(list, isKept);
  list.discard();
  return keys;
}

function sortOnDisk(list: TextList, isKept: IsKept): KeysOnDisk {
  const sorted = new TextList();
  const heads = new Uint8Array(HEAD_LENGTH * list.count);
  visitSorted(list, (key, bytes, from, to) => {
    if (isKept(key)) {
      const rank = sorted.pushBytes(bytes, from, to);
      copyBytes(bytes, from, Math.min(to, from + HEAD_LENGTH), HEAD_LENGTH * rank, heads);
    }
  });
  return { heads: heads.subarray(0, HEAD_LENGTH * sorted.count), ...sorted.seal() };
}
