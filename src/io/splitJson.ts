import { digestOf } from '../util/digest';
import { hashText } from '../util/hash';
import type { Hole, Part, SplitValue } from '../util/splitValue';

/** A shorter array, or an object with fewer keys, stays in the skeleton. */
const LONG = 100;
/** The mean number of items in a part. */
const PART_LENGTH = { objects: 32, primitives: 4000 };

/** Splits a value for `joinValue`. Parts with a `known` digest are left out. */
export function splitJson<Value>(whole: Value, known: Iterable<string> = []) {
  const holes: Hole[] = [];
  const parts: Part[] = [];
  const seen = new Set(known);
  const store = (items: unknown[]) => {
    const json = JSON.stringify(items);
    const digest = digestOf(json, 20);
    if (!seen.has(digest)) {
      seen.add(digest);
      parts.push({ digest, json });
    }
    return digest;
  };
  function skeletonOf(value: unknown, path: string[]): unknown {
    if (typeof value !== 'object' || value === null) {
      return value;
    }
    const items: unknown[] = Array.isArray(value) ? value : Object.entries(value);
    // One text can be as long as all others together.
    if (items.length > LONG || Object.values(value).some(isLongText)) {
      holes.push({ path, digests: Array.from(runsOf(items), store) });
      return Array.isArray(value) ? [] : {};
    }
    const fields = Object.entries(value).map(
      ([key, field]) => [key, skeletonOf(field, [...path, key])] as const,
    );
    return Array.isArray(value) ? fields.map(([, field]) => field) : Object.fromEntries(fields);
  }
  const split: SplitValue<Value> = { skeleton: skeletonOf(whole, []) as Value, holes };
  return { split, parts };
}

export type SplitJson<Value> = ReturnType<typeof splitJson<Value>>;

function isLongText(value: unknown): boolean {
  return typeof value === 'string' && value.length > LONG ** 2;
}

/** Items with ids are cut after certain ids, so that an added item changes only its own part. */
function* runsOf(items: unknown[]): Generator<unknown[]> {
  const hasObjects = items.some((item) => typeof item === 'object' && item !== null);
  const length = hasObjects ? PART_LENGTH.objects : PART_LENGTH.primitives;
  let start = 0;
  for (let end = 1; end <= items.length; end++) {
    const id = (items[end - 1] as { id?: unknown } | null | undefined)?.id;
    if (end === items.length || (typeof id === 'string' ? hashText(id) : end) % length === 0) {
      yield items.slice(start, end);
      start = end;
    }
  }
}
