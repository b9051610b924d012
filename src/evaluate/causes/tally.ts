import { compareText } from '../../text/strings';

/** Counts how often each value goes with each key. */
export class Tally {
  private readonly counts = new Map<string, Map<string, number>>();
  private readonly totals = new Map<string, number>();
  private readonly rankings = new Map<string, string[]>();

  add(key: string, value: string): void {
    const values = this.counts.get(key) ?? new Map<string, number>();
    this.counts.set(key, values.set(value, (values.get(value) ?? 0) + 1));
    this.totals.set(key, this.total(key) + 1);
    this.rankings.delete(key);
  }

  count(key: string, value: string): number {
    return this.counts.get(key)?.get(value) ?? 0;
  }

  total(key: string): number {
    return this.totals.get(key) ?? 0;
  }

  /** The most frequent first. The order of adding plays no part. */
  ranked(key: string): readonly string[] {
    const values = this.counts.get(key);
    if (!values) {
      return [];
    }
    const ranking =
      this.rankings.get(key) ??
      [...values.keys()].sort(
        (a, b) => this.count(key, b) - this.count(key, a) || compareText(a, b),
      );
    this.rankings.set(key, ranking);
    return ranking;
  }
}
