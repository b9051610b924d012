import { addTo, memoize } from '../../util/collections';
import { keyOf } from '../../text/words';
import { memoryWatch } from '../capacity';
import type { ConceptTable } from '../conceptTable';
import { allowsCase, type Sense } from '../sense';
import { SenseTable, type PlacedSense } from '../senseTable';
import type { SourceSettings } from '../settings';
import { normalizerFor, type Normalizer } from './normalize';

/** A sense while it is being curated. */
export interface Entry extends PlacedSense {
  /** The entry comes from a KAZU resource, which lists its own variants, so none are generated. */
  isFinal?: boolean;
}

const CACHED_CONCEPTS = 2000;

/**
 * The table of senses by key that curation works on. Nearly all of them stay packed. A key that a
 * curation asks for is opened: its entries become objects, which can be changed and compared.
 */
export class Lexicon {
  readonly table = new SenseTable();
  private readonly opened = new Map<number, Entry[]>();
  private readonly watchMemory = memoryWatch();

  constructor(
    readonly concepts: ConceptTable,
    /** The settings of the source that each concept came from. */
    readonly settings: readonly SourceSettings[],
  ) {}

  readonly conceptAt = memoize((index: number) => this.concepts.at(index), {
    capacity: CACHED_CONCEPTS,
  });

  normalizerOf(concept: number, { className } = this.conceptAt(concept)): Normalizer {
    return normalizerFor(this.settings[concept], className);
  }

  /** Creates an entry with the values that it has if it is alone under its key. */
  entryFor(
    concept: number,
    text: string,
    origin: Sense['origin'],
    normalizer = this.normalizerOf(concept),
  ): Entry {
    return {
      concept,
      text,
      key: keyOf(text),
      scope: 'exact',
      origin,
      caseSensitive: normalizer.isSymbol(text),
      confidence: 'PROBABLE',
      linkOnly: false,
      idSet: 0,
      aggregation: this.settings[concept].grouping === 'none' ? 'NO_STRATEGY' : 'UNAMBIGUOUS',
      mayBeEnglish: true,
      place: undefined,
    };
  }

  /** Adds a copy of a label or a variant. All labels must come before the first variant. */
  pack(entry: Entry): void {
    if (entry.key === '') {
      return;
    }
    const key = this.table.addKey(entry.key);
    if (this.opened.has(key)) {
      this.add(entry);
    } else {
      this.table.add(key, entry);
    }
  }

  /** Adds the entry itself, unless it is a needless variant. Returns whether it was added. */
  add(entry: Entry): boolean {
    const entries = entry.key === '' ? [] : this.open(this.table.addKey(entry.key));
    if (entry.origin === 'generated' && entries.some((other) => claims(other, entry))) {
      return false;
    }
    entries.push(entry);
    this.watchMemory(this.settings[entry.concept].path, entry.text.length);
    return true;
  }

  remove(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const key = this.table.findKey(entry.key);
      if (key !== undefined) {
        const rest = this.open(key).filter((other) => other !== entry);
        this.opened.set(key, rest);
      }
    }
  }

  withKey(text: string): readonly Entry[] {
    const key = this.table.findKey(text);
    return key === undefined ? [] : this.open(key);
  }

  /** Looks through all entries, and opens the keys of those that it returns. */
  entriesWhere(isWanted: (entry: Entry) => boolean): Entry[] {
    const found: Entry[] = [];
    for (let key = 0; key < this.table.keyCount; key++) {
      if (this.peek(key).some(isWanted)) {
        this.open(key).forEach((entry) => isWanted(entry) && found.push(entry));
      }
    }
    return found;
  }

  /** The entries of a key. Unless the key is open, they lack `key` and changes to them are lost. */
  peek(key: number): Entry[] {
    return this.opened.get(key) ?? withoutNeedless(this.table.sensesOf(key));
  }

  /** Packs a key for good. Unless it has just one untouched entry, `revise` may change the entries. */
  close(key: number, revise: (entries: Entry[]) => void): void {
    if (this.table.hasSeveral(key) || this.opened.has(key)) {
      const entries = this.peek(key);
      revise(entries);
      this.table.replace(key, entries);
    }
  }

  private open(key: number): Entry[] {
    let entries = this.opened.get(key);
    if (!entries) {
      entries = this.peek(key);
      const text = this.table.keyAt(key);
      for (const entry of entries) {
        entry.key = text;
        // An override may change the text, so the entry will be packed anew.
        entry.place = undefined;
        this.watchMemory(this.settings[entry.concept].path, entry.text.length);
      }
      this.opened.set(key, entries);
    }
    return entries;
  }
}

/** A variant is needless if it duplicates a real label of any concept, or an entry of its own. */
function claims(other: Entry, variant: Entry): boolean {
  const isRival = other.origin !== 'generated' || other.concept === variant.concept;
  return isRival && allowsCase(other, variant.text);
}

/** Leaves out the variants that an earlier entry claims, in linear time however many share a key. */
function withoutNeedless(entries: Entry[]): Entry[] {
  if (entries.length < 2 || entries[entries.length - 1].origin !== 'generated') {
    return entries;
  }
  const labels = new Map<string, Entry>();
  const variants = new Map<number, Entry[]>();
  return entries.filter((entry) => {
    if (entry.origin !== 'generated') {
      labels.set(entry.caseSensitive ? entry.text : '', entry);
      return true;
    }
    const rivals = [...labels.values(), ...(variants.get(entry.concept) ?? [])];
    if (rivals.some((other) => claims(other, entry))) {
      return false;
    }
    addTo(variants, entry.concept, entry);
    return true;
  });
}
