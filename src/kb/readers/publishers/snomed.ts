import { addTo, detached, memoizeWords } from '../../../util/collections';
import { createConcept, type Concept, type Label } from '../../concept';
import type { Schema } from '../../schema';
import type { SourceSettings } from '../../settings';
import type { Filter } from './filter';
import { releaseReader, type Release } from './release';
import { readPreferences } from './snomedDialects';
import {
  ACCEPTABILITY,
  ASSOCIATIONS,
  CONCEPTS,
  currentRows,
  DEFINITIONS,
  DESCRIPTIONS,
  FULLY_SPECIFIED_NAME,
  ofBestType,
  refsetFolders,
  RELATIONSHIPS,
  releaseFolderOf,
  releaseTypeOf,
} from './snomedFiles';
import { Languages } from './terms';

/** Reads SNOMED CT. Its rows come in any order, so a concept is yielded in parts. */
export const snomed = releaseReader({
  name: 'snomed',
  main: DESCRIPTIONS,
  companions: [DEFINITIONS, CONCEPTS, RELATIONSHIPS, ACCEPTABILITY, ASSOCIATIONS],
  filters: ['types'],
  idPrefix: 'SNOMEDCT:',
  folders: refsetFolders,
  folderOf: releaseFolderOf,
  chooseMain: (files) => ofBestType(files).at(0),
  async *read(release, settings, schema) {
    if (releaseTypeOf(release.input.name) === 'delta') {
      release.input.warn(
        undefined,
        'a delta has only what changed; use the snapshot for all terms',
      );
    }
    const edition = new Edition(release, settings, schema);
    for await (const records of edition.labels()) {
      yield* records;
    }
    await edition.readStatus();
    yield* edition.concepts();
    for (const step of [edition.definitions(), edition.edges(), edition.replacements()]) {
      for await (const records of step) {
        yield* records;
      }
    }
  },
});

const IS_A = '116680003';
/** Its concepts, such as "Synonym" and "Core", describe the files themselves. */
const MODEL_MODULE = '900000000000012004';
const [SAME_AS, REPLACED_BY] = ['900000000000527005', '900000000000526001'];
const POSSIBLY_EQUIVALENT_TO = '900000000000523009';

/** How a term ranks as the name within its language, after those that a dialect prefers. */
const Rank = { specifiedName: 100, synonym: 101, perLanguage: 102 } as const;
/** Worse than any rank. Unlike `Infinity`, it takes no memory of its own in each entry. */
const UNRANKED = 2 ** 29;

/** What is known of a concept only once all descriptions are read. */
interface Entry {
  id: string;
  name?: Label;
  nameRank: number;
  tag?: string;
  /** The rank of the language of the semantic tag. */
  tagRank: number;
  /** An inactive term, for a concept that has no other. */
  formerName?: string;
  isRetired?: boolean;
  /** The labels, if they must wait for the tag to tell whether the concept is wanted. */
  waiting?: Label[];
}

class Edition {
  private readonly entries = new Map<string, Entry>();
  private readonly languages: Languages;
  private readonly types: Filter;
  /** One copy of each language, semantic tag and type of relationship. */
  private readonly shared = memoizeWords(detached);
  private readonly predicates = new Map<string, string>();

  constructor(
    private readonly release: Release,
    private readonly settings: SourceSettings,
    private readonly schema: Schema,
  ) {
    this.languages = new Languages(settings);
    this.types = release.filter('types');
  }

  async *labels(): AsyncGenerator<Concept[]> {
    const preferenceOf = await readPreferences(this.release, this.settings);
    for await (const rows of currentRows(this.release, DESCRIPTIONS)) {
      const records: Concept[] = [];
      for (const row of rows) {
        const entry = this.entryOf(row[4]);
        const label = this.addDescription(row, entry, preferenceOf(row[0]));
        if (label && this.types.isSet) {
          entry.waiting = entry.waiting?.concat(label) ?? [label];
        } else if (label) {
          recordOf(entry.id, records).labels.push(label);
        }
      }
      yield records;
    }
  }

  /** Notes what a description says of its concept, and returns its label if it gives one. */
  private addDescription(row: string[], entry: Entry, position?: number): Label | undefined {
    const [, , active, module, , code, type, term] = row;
    const isSpecifiedName = type === FULLY_SPECIFIED_NAME;
    const [text, tag] = isSpecifiedName ? splitTag(term) : [term];
    if (active === '0') {
      this.schema.leaveOut('inactive descriptions');
      entry.formerName ??= entry.name ? undefined : detached(text);
      return undefined;
    }
    const language = this.shared(code.toLowerCase());
    const languageRank = this.languages.rankOf(language);
    if (tag !== undefined && languageRank < entry.tagRank) {
      [entry.tag, entry.tagRank] = [this.shared(tag), languageRank];
    }
    if (!this.languages.wants(language)) {
      this.schema.leaveOut('labels in other languages');
      return undefined;
    }
    const preference = isSpecifiedName ? undefined : position;
    const label = this.languages.label(text, preference === undefined ? 'exact' : 'name', language);
    if (module === MODEL_MODULE) {
      label.withheld = true;
    }
    const inLanguage = preference ?? (isSpecifiedName ? Rank.specifiedName : Rank.synonym);
    const rank = Rank.perLanguage * languageRank + inLanguage;
    if (rank < entry.nameRank && label.text !== '') {
      [entry.name, entry.nameRank] = [label, rank];
    }
    return label;
  }

  /** A retired concept keeps its active descriptions, so only this file tells that it is retired. */
  async readStatus(): Promise<void> {
    for await (const rows of currentRows(this.release, CONCEPTS)) {
      for (const [id, , active] of rows) {
        this.entryOf(id).isRetired = active === '0';
      }
    }
  }

  /** Yields each concept's name, class and status, and forgets those of other types. */
  *concepts(): Generator<Concept> {
    for (const entry of this.entries.values()) {
      const { id, name, tag, formerName, waiting = [] } = entry;
      const obsolete = entry.isRetired ?? (!name && tag === undefined && formerName !== undefined);
      if (tag === 'attribute' && name) {
        this.predicates.set(id, name.text);
      }
      if (obsolete || this.types.keeps(tag ?? '')) {
        const labels: Label[] = name ? [{ ...name, scope: 'name' }, ...waiting] : [];
        yield createConcept(id, {
          name: name?.text ?? formerName ?? '',
          labels,
          className: tag,
          obsolete,
        });
      } else {
        this.schema.leaveOut('concepts of other types');
        this.entries.delete(id);
      }
      entry.name = entry.waiting = undefined;
    }
  }

  /** Of a concept's definitions, the first in the best language. */
  async *definitions(): AsyncGenerator<Concept[]> {
    const best = new Map<string, { definition: string; rank: number }>();
    for await (const rows of currentRows(this.release, DEFINITIONS)) {
      for (const [, , active, , conceptId, code, , text] of rows) {
        const id = active === '1' ? this.entries.get(conceptId)?.id : undefined;
        const language = code.toLowerCase();
        const rank = this.languages.rankOf(language);
        if (id && this.languages.wants(language) && rank < (best.get(id)?.rank ?? UNRANKED)) {
          best.set(id, { definition: detached(text), rank });
        }
      }
    }
    yield [...best].map(([id, { definition }]) => createConcept(id, { definition }));
  }

  async *edges(): AsyncGenerator<Concept[]> {
    for await (const rows of currentRows(this.release, RELATIONSHIPS)) {
      const records: Concept[] = [];
      for (const [, , active, , sourceId, destinationId, , type] of rows) {
        const id = active === '1' ? this.entries.get(sourceId)?.id : undefined;
        const known = id && this.entries.get(destinationId)?.id;
        // An extension's edges lead into the edition that it extends, which may be another source.
        if (id === undefined || (known === undefined && this.types.isSet)) {
          continue;
        }
        const target = known ?? detached(destinationId);
        if (type === IS_A) {
          recordOf(id, records).parents.push(target);
        } else {
          const predicate = this.shared(type);
          this.schema.declarationOf(predicate).label = this.predicates.get(type);
          (recordOf(id, records).relations ??= []).push({ predicate, target });
        }
      }
      yield records;
    }
  }

  async *replacements(): AsyncGenerator<Concept[]> {
    const [certain, possible] = [new Map<Entry, string[]>(), new Map<Entry, string[]>()];
    for await (const rows of currentRows(this.release, ASSOCIATIONS)) {
      for (const [, , active, , refset, retiredId, target] of rows) {
        const entry = active === '1' ? this.entries.get(retiredId) : undefined;
        if (entry && (refset === SAME_AS || refset === REPLACED_BY)) {
          addTo(certain, entry, detached(target));
        } else if (entry && refset === POSSIBLY_EQUIVALENT_TO) {
          addTo(possible, entry, detached(target));
        }
      }
    }
    for (const [{ id, isRetired = true }, replacedBy] of certain) {
      yield [createConcept(id, { obsolete: isRetired, replacedBy })];
    }
    // A sole replacement counts as the same concept, which a merely possible one must not.
    for (const [entry, replacedBy] of possible) {
      if (!certain.has(entry) && replacedBy.length > 1) {
        yield [createConcept(entry.id, { replacedBy })];
      }
    }
  }

  private entryOf(conceptId: string): Entry {
    let entry = this.entries.get(conceptId);
    if (!entry) {
      entry = { id: detached(conceptId), nameRank: UNRANKED, tagRank: UNRANKED };
      this.entries.set(entry.id, entry);
    }
    return entry;
  }
}

/** Rows of one concept that follow each other share a record. */
function recordOf(id: string, records: Concept[]): Concept {
  if (records.at(-1)?.id !== id) {
    records.push(createConcept(id));
  }
  return records[records.length - 1];
}

/** Splits "Gout (disorder)" into the term and its semantic tag. */
function splitTag(name: string): [term: string, tag?: string] {
  const parts = /^(.+)\s\(([^()]+)\)\s*$/.exec(name);
  return parts ? [parts[1], parts[2]] : [name];
}
