export type Sign = 1 | -1;

/** Most keys have one value, and a map for each would take most of the time of counting. */
type Entry<Value> = { value: Value; count: number } | Map<Value, number>;

/** Counts pairs of a key and a value. Unlike in a `Tally`, a pair can be taken out again. */
export class PairCounts<Value> {
  private readonly byKey = new Map<string, Entry<Value>>();

  /** Returns whether the pair has appeared or vanished. */
  add(key: string, value: Value, change: number): boolean {
    const entry = this.byKey.get(key);
    if (!entry) {
      this.byKey.set(key, { value, count: change });
      return true;
    }
    if (entry instanceof Map) {
      const hasTurned = addCount(entry, value, change);
      return entry.size === 0 ? this.byKey.delete(key) : hasTurned;
    }
    if (entry.value !== value) {
      this.byKey.set(key, new Map([[entry.value, entry.count]]).set(value, change));
      return true;
    }
    entry.count += change;
    return entry.count === 0 && this.byKey.delete(key);
  }

  has(key: string): boolean {
    return this.byKey.has(key);
  }

  /** Returns the key's values that are among these. It walks through the smaller of the two sets. */
  valuesAmong(key: string, wanted: ReadonlySet<Value>): Value[] {
    const entry = this.byKey.get(key);
    return entry instanceof Map && entry.size > wanted.size
      ? [...wanted].filter((value) => entry.has(value))
      : this.valuesOf(key).filter((value) => wanted.has(value));
  }

  keys(): Iterable<string> {
    return this.byKey.keys();
  }

  valuesOf(key: string): Value[] {
    const entry = this.byKey.get(key);
    if (entry instanceof Map) {
      return [...entry.keys()];
    }
    return entry ? [entry.value] : [];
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
