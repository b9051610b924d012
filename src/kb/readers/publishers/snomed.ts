import { addTo, detached, memoizeWords } from '../../../util/collections';
import { createConcept, type Concept } from '../../concept';
import type { Schema } from '../../schema';
import type { SourceSettings } from '../../settings';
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
import { Languages, Terms } from './terms';

/** Reads SNOMED CT. Its rows come in any order, so the concepts are held until all are read. */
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
    await edition.readDescriptions(await readPreferences(release, settings));
    await edition.readStatus();
    edition.applyFilter();
    await edition.readDefinitions();
    await edition.readRelationships();
    await edition.readReplacements();
    yield* edition.concepts();
  },
});

const IS_A = '116680003';
/** Its concepts, such as "Synonym" and "Core", describe the files themselves. */
const MODEL_MODULE = '900000000000012004';
const [SAME_AS, REPLACED_BY] = ['900000000000527005', '900000000000526001'];
const POSSIBLY_EQUIVALENT_TO = '900000000000523009';

/** How a term ranks as the name within its language, after those that a dialect prefers. */
const Rank = { specifiedName: 100, synonym: 101, perLanguage: 102 } as const;

interface Entry {
  concept: Concept;
  terms: Terms;
  /** An inactive term, for a concept that has no other. */
  formerName?: string;
  isRetired?: boolean;
  /** The ranks of the languages of the semantic tag and the definition. */
  tagRank: number;
  definitionRank: number;
}

class Edition {
  private readonly entries = new Map<string, Entry>();
  private readonly languages: Languages;
  /** One copy of each semantic tag and each type of relationship. */
  private readonly shared = memoizeWords(detached);
  private readonly predicates = new Map<string, string>();

  constructor(
    private readonly release: Release,
    settings: SourceSettings,
    private readonly schema: Schema,
  ) {
    this.languages = new Languages(settings);
  }

  async readDescriptions(preferenceOf: (id: string) => number | undefined): Promise<void> {
    for await (const rows of currentRows(this.release, DESCRIPTIONS)) {
      for (const [id, , active, module, conceptId, code, type, term] of rows) {
        const entry = this.entryOf(conceptId);
        const isSpecifiedName = type === FULLY_SPECIFIED_NAME;
        const [text, tag] = isSpecifiedName ? splitTag(term) : [term];
        if (active === '0') {
          this.schema.leaveOut('inactive descriptions');
          entry.formerName ??= detached(text);
          continue;
        }
        const language = code.toLowerCase();
        const languageRank = this.languages.rankOf(language);
        if (tag !== undefined && languageRank < entry.tagRank) {
          entry.concept.className = this.shared(tag);
          entry.tagRank = languageRank;
        }
        if (!this.languages.wants(language)) {
          this.schema.leaveOut('labels in other languages');
          continue;
        }
        const preference = isSpecifiedName ? undefined : preferenceOf(id);
        const label = this.languages.label(
          text,
          preference === undefined ? 'exact' : 'name',
          language,
        );
        const rank = preference ?? (isSpecifiedName ? Rank.specifiedName : Rank.synonym);
        entry.terms.add(
          module === MODEL_MODULE ? { ...label, withheld: true } : label,
          Rank.perLanguage * languageRank + rank,
        );
      }
    }
  }

  /** A retired concept keeps its active descriptions, so only this file tells that it is retired. */
  async readStatus(): Promise<void> {
    for await (const rows of currentRows(this.release, CONCEPTS)) {
      for (const [id, , active] of rows) {
        this.entryOf(id).isRetired = active === '0';
      }
    }
  }

  applyFilter(): void {
    const types = this.release.filter('types');
    for (const [id, entry] of this.entries) {
      const { concept, terms, formerName, tagRank } = entry;
      Object.assign(concept, terms.finish());
      concept.name ||= formerName ?? '';
      const hasNoActiveTerm = terms.isEmpty && tagRank === Infinity && formerName !== undefined;
      concept.obsolete = entry.isRetired ?? hasNoActiveTerm;
      if (concept.className === 'attribute') {
        this.predicates.set(id, concept.name);
      }
      if (!concept.obsolete && !types.keeps(concept.className ?? '')) {
        this.schema.leaveOut('concepts of other types');
        this.entries.delete(id);
      }
    }
  }

  async readDefinitions(): Promise<void> {
    for await (const rows of currentRows(this.release, DEFINITIONS)) {
      for (const [, , active, , conceptId, code, , text] of rows) {
        const entry = active === '1' ? this.entries.get(conceptId) : undefined;
        const language = code.toLowerCase();
        const rank = this.languages.rankOf(language);
        if (entry && this.languages.wants(language) && rank < entry.definitionRank) {
          entry.concept.definition = detached(text);
          entry.definitionRank = rank;
        }
      }
    }
  }

  async readRelationships(): Promise<void> {
    const isFiltered = this.schema.leftOut.has('concepts of other types');
    for await (const rows of currentRows(this.release, RELATIONSHIPS)) {
      for (const [, , active, , sourceId, destinationId, , type] of rows) {
        const concept = active === '1' ? this.entries.get(sourceId)?.concept : undefined;
        const known = this.entries.get(destinationId)?.concept.id;
        // An extension's edges lead into the edition that it extends, which may be another source.
        if (!concept || (known === undefined && isFiltered)) {
          continue;
        }
        const target = known ?? detached(destinationId);
        if (type === IS_A) {
          concept.parents.push(target);
        } else {
          const predicate = this.shared(type);
          this.schema.declarationOf(predicate).label = this.predicates.get(type);
          (concept.relations ??= []).push({ predicate, target });
        }
      }
    }
  }

  async readReplacements(): Promise<void> {
    const possible = new Map<Concept, string[]>();
    for await (const rows of currentRows(this.release, ASSOCIATIONS)) {
      for (const [, , active, , refset, retiredId, target] of rows) {
        const concept = active === '1' ? this.entries.get(retiredId)?.concept : undefined;
        if (concept && (refset === SAME_AS || refset === REPLACED_BY)) {
          concept.obsolete ||= this.entries.get(retiredId)?.isRetired ?? true;
          concept.replacedBy.push(detached(target));
        } else if (concept && refset === POSSIBLY_EQUIVALENT_TO) {
          addTo(possible, concept, detached(target));
        }
      }
    }
    // A sole replacement counts as the same concept, which a merely possible one must not.
    for (const [concept, targets] of possible) {
      if (concept.replacedBy.length === 0 && targets.length > 1) {
        concept.replacedBy = targets;
      }
    }
  }

  *concepts(): Generator<Concept> {
    for (const [id, { concept }] of this.entries) {
      this.entries.delete(id);
      yield concept;
    }
  }

  private entryOf(conceptId: string): Entry {
    let entry = this.entries.get(conceptId);
    if (!entry) {
      const concept = createConcept(detached(conceptId));
      entry = { concept, terms: new Terms(), tagRank: Infinity, definitionRank: Infinity };
      this.entries.set(concept.id, entry);
    }
    return entry;
  }
}

/** Splits "Gout (disorder)" into the term and its semantic tag. */
function splitTag(name: string): [term: string, tag?: string] {
  const parts = /^(.+)\s\(([^()]+)\)\s*$/.exec(name);
  return parts ? [parts[1], parts[2]] : [name];
}
