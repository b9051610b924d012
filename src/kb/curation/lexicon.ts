import { addTo } from '../../util/collections';
import { keyOf } from '../../text/words';
import { memoryWatch } from '../capacity';
import type { Concept } from '../concept';
import type { Sense } from '../sense';
import type { SourceSettings } from '../settings';
import { normalizerFor, type Normalizer } from './normalize';

/** A sense while it is being curated. */
export interface Entry extends Sense {
  key: string;
  mayBeEnglish: boolean;
  /** The entry comes from a KAZU resource, which lists its own variants, so none are generated. */
  isFinal?: boolean;
}

/** The mutable table of senses by key that curation works on. */
export class Lexicon {
  readonly byKey = new Map<string, Entry[]>();
  private readonly watchMemory = memoryWatch();

  constructor(
    readonly concepts: readonly Concept[],
    /** The settings of the source that each concept came from. */
    readonly settings: readonly SourceSettings[],
  ) {}

  normalizerOf(concept: number): Normalizer {
    return normalizerFor(this.settings[concept], this.concepts[concept].className);
  }

  /** Creates an entry with default values, without adding it. */
  entryFor(concept: number, text: string, origin: Sense['origin']): Entry {
    return {
      concept,
      text,
      key: keyOf(text),
      scope: 'exact',
      origin,
      caseSensitive: this.normalizerOf(concept).isSymbol(text),
      confidence: 'PROBABLE',
      linkOnly: false,
      idSet: 0,
      aggregation: 'UNAMBIGUOUS',
      mayBeEnglish: true,
    };
  }

  add(entry: Entry): void {
    if (entry.key !== '') {
      addTo(this.byKey, entry.key, entry);
    }
    this.watchMemory(this.settings[entry.concept].path, entry.text.length);
  }

  remove(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const rest = this.withKey(entry.key).filter((other) => other !== entry);
      if (rest.length > 0) {
        this.byKey.set(entry.key, rest);
      } else {
        this.byKey.delete(entry.key);
      }
    }
  }

  withKey(key: string): readonly Entry[] {
    return this.byKey.get(key) ?? [];
  }

  entries(): Entry[] {
    const all: Entry[] = [];
    this.byKey.forEach((entries) => entries.forEach((entry) => all.push(entry)));
    return all;
  }
}
