import { compareText } from '../../util/strings';

/** The counts for one key. Most keys have a single value, so `others` is created lazily. */
interface Entry {
  total: number;
  first: string;
  firstCount: number;
  others: Map<string, number> | undefined;
  ranking: string[] | undefined;
}

/** Counts how often each value occurs with each key. */
export class Tally {
  private readonly entries = new Map<string, Entry>();

  add(key: string, value: string): void {
    const entry = this.entries.get(key);
    if (!entry) {
      const fresh = {
        total: 1,
        first: value,
        firstCount: 1,
        others: undefined,
        ranking: undefined,
      };
      this.entries.set(key, fresh);
      return;
    }
    entry.total++;
    entry.ranking = undefined;
    if (value === entry.first) {
      entry.firstCount++;
    } else {
      entry.others ??= new Map();
      entry.others.set(value, countIn(entry, value) + 1);
    }
  }

  count(key: string, value: string): number {
    const entry = this.entries.get(key);
    return entry ? countIn(entry, value) : 0;
  }

  total(key: string): number {
    return this.entries.get(key)?.total ?? 0;
  }

  /** Returns a key's values, most frequent first. Ties are broken alphabetically. */
  ranked(key: string): readonly string[] {
    const entry = this.entries.get(key);
    if (!entry?.others) {
      return entry ? [entry.first] : [];
    }
    entry.ranking ??= [entry.first, ...entry.others.keys()].sort(
      (a, b) => countIn(entry, b) - countIn(entry, a) || compareText(a, b),
    );
    return entry.ranking;
  }
}

function countIn({ first, firstCount, others }: Entry, value: string): number {
  return value === first ? firstCount : (others?.get(value) ?? 0);
}
