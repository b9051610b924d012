import type { Input } from '../../../io/input';
import type { SourceSettings } from '../../settings';

export type ListFilter = 'sources' | 'species' | 'types';

/** A setting that lists the values to keep, in any case. Without it everything is kept. */
export class Filter {
  /** The values as written, by their lower case. */
  private readonly listed: Map<string, string>;
  private readonly found = new Set<string>();

  constructor(
    private readonly key: ListFilter,
    settings: SourceSettings,
  ) {
    const values = (settings[key] ?? []).map(String);
    this.listed = new Map(values.map((value) => [value.toLowerCase(), value]));
  }

  get isSet(): boolean {
    return this.listed.size > 0;
  }

  /** Whether to keep something that has these values. */
  keeps(...values: string[]): boolean {
    if (!this.isSet) {
      return true;
    }
    const matches = values.flatMap((value) => this.listed.get(value.toLowerCase()) ?? []);
    matches.forEach((match) => this.found.add(match));
    return matches.length > 0;
  }

  /** A misspelt value would otherwise leave out a part of the vocabulary unnoticed. */
  warnOfUnused(input: Input): void {
    for (const value of [...this.listed.values()].filter((each) => !this.found.has(each))) {
      input.warn(undefined, `"${this.key}" lists ${value}, which never occurs in this file`);
    }
  }
}
