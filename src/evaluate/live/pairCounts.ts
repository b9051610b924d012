export type Sign = 1 | -1;

/** Counts pairs of a key and a value. Unlike in a `Tally`, a pair can be taken out again. */
export class PairCounts<Value> {
  private readonly byKey = new Map<string, Map<Value, number>>();

  /** Returns whether the pair has appeared or vanished. */
  add(key: string, value: Value, change: number): boolean {
    let counts = this.byKey.get(key);
    if (!counts) {
      this.byKey.set(key, (counts = new Map<Value, number>()));
    }
    const hasTurned = addCount(counts, value, change);
    if (counts.size === 0) {
      this.byKey.delete(key);
    }
    return hasTurned;
  }

  has(key: string): boolean {
    return this.byKey.has(key);
  }

  /** Returns the key's values that are among these. It walks through the smaller of the two sets. */
  valuesAmong(key: string, wanted: ReadonlySet<Value>): Value[] {
    const counts = this.byKey.get(key);
    return counts && counts.size > wanted.size
      ? [...wanted].filter((value) => counts.has(value))
      : this.valuesOf(key).filter((value) => wanted.has(value));
  }

  keys(): Iterable<string> {
    return this.byKey.keys();
  }

  valuesOf(key: string): Value[] {
    return [...(this.byKey.get(key)?.keys() ?? [])];
  }
}

/** Keeps no count of 0. Returns whether the key has appeared or vanished. */
export function addCount<Key>(counts: Map<Key, number>, key: Key, change: number): boolean {
  const before = counts.get(key) ?? 0;
  if (before + change === 0) {
    counts.delete(key);
  } else {
    counts.set(key, before + change);
  }
  return before === 0 || before + change === 0;
}
