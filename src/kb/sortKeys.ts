import { packTexts, type PackedKeys } from './packed';
import { orderOfTexts } from './sortTexts';

/** Sorts and packs distinct keys. `order[i]` is the index in `keys` of the packed key `i`. */
export function sortKeys(keys: readonly string[]): { keys: PackedKeys; order: Uint32Array } {
  const unsorted = packTexts(keys.length, (index) => keys[index]);
  const order = orderOfTexts(unsorted);
  const bytes = new Uint8Array(unsorted.bytes.length);
  const starts = new Uint32Array(keys.length + 1);
  let end = 0;
  order.forEach((key, place) => {
    for (let byte = unsorted.starts[key]; byte < unsorted.starts[key + 1]; byte++) {
      bytes[end++] = unsorted.bytes[byte];
    }
    starts[place + 1] = end;
  });
  return { keys: { bytes, starts }, order };
}

export function packKeys(keys: readonly string[]): PackedKeys {
  return sortKeys(keys).keys;
}

/**
 * Packs a map's keys and flattens its values: those of key `i` are at `starts[i]` to
 * `starts[i + 1]`.
 */
export function packGroups<Value>(groups: ReadonlyMap<string, readonly Value[]>) {
  const { keys, order } = sortKeys([...groups.keys()]);
  const lists = [...groups.values()];
  const starts = new Uint32Array(lists.length + 1);
  const values: Value[] = [];
  order.forEach((group, key) => {
    for (const value of lists[group]) {
      values.push(value);
    }
    starts[key + 1] = values.length;
  });
  return { keys, starts, values };
}
