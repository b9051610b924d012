// A large JSON value in small parts, each named by its digest. Whoever holds an earlier version of
// the value needs only the parts that differ, and can take those in one at a time.

/** A long array, or an object with many keys, that is left empty in the skeleton. */
export interface Hole {
  path: string[];
  /** Each part is an array of items, or of an object's entries. */
  digests: string[];
}

export interface SplitValue<Value> {
  skeleton: Value;
  holes: Hole[];
}

export interface Part {
  digest: string;
  json: string;
}

export type Parts = ReadonlyMap<string, unknown[]>;

export function digestsOf({ holes }: SplitValue<unknown>): string[] {
  return [...new Set(holes.flatMap(({ digests }) => digests))];
}

/** Returns the whole value. It shares its items with `parts`, so they must not be changed. */
export function joinValue<Value>({ skeleton, holes }: SplitValue<Value>, parts: Parts): Value {
  return holes.reduce((value, { path, digests }) => {
    const items = ([] as unknown[]).concat(...digests.map((digest) => parts.get(digest)));
    return filled(value, path, items) as Value;
  }, skeleton);
}

function filled(value: unknown, path: string[], items: unknown[]): unknown {
  const [key, ...rest] = path;
  if (Array.isArray(value)) {
    return path.length === 0
      ? items
      : value.with(Number(key), filled(value[Number(key)], rest, items));
  }
  const fields = value as Record<string, unknown>;
  return path.length === 0
    ? Object.fromEntries(items as [string, unknown][])
    : { ...fields, [key]: filled(fields[key], rest, items) };
}
