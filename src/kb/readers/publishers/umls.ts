import { basename, dirname } from 'node:path';
import { detached } from '../../../util/collections';
import { createConcept, type Concept } from '../../concept';
import type { Schema } from '../../schema';
import type { SourceSettings } from '../../settings';
import type { Filter } from './filter';
import { IdTable } from './idTable';
import { releaseReader, type Release } from './release';
import { Languages, Terms } from './terms';
import { LANGUAGE_TAGS, MRCONSO, MRCUI, MRDEF, MRREL, MRSTY } from './umlsFiles';
import { readSemanticTypes, type SemanticTypes } from './umlsTypes';

/** Reads the UMLS Metathesaurus. Its files are sorted by CUI, which saves work but is not required. */
export const umls = releaseReader({
  name: 'umls',
  main: MRCONSO,
  companions: [MRSTY, MRDEF, MRREL, MRCUI],
  folderOf: (file) => (basename(dirname(file)) === 'META' ? dirname(file) : undefined),
  filters: ['sources', 'types'],
  async *read(release, settings, schema) {
    const types = await readSemanticTypes(release);
    const reader = new Metathesaurus(release, settings, schema);
    for (const step of [
      reader.concepts(types),
      reader.definitions(),
      reader.parents(),
      reader.retired(),
    ]) {
      for await (const concepts of step) {
        // `yield*` would make several promises for each concept.
        for (const concept of concepts) {
          yield concept;
        }
      }
    }
  },
});

/** Obsolete, suppressed by an editor, and suppressed for its source and term type. */
const SUPPRESSED = new Set(['O', 'E', 'Y']);

/** By source, the term types whose code denotes the concept itself, and the code's prefix. */
const CROSS_REFERENCES = new Map([
  ['MSH', { termTypes: ['MH', 'NM'], prefix: 'MESH:' }],
  ['SNOMEDCT_US', { termTypes: ['PT'], prefix: 'SNOMEDCT:' }],
]);

/** The atoms of one concept that follow each other in MRCONSO. */
interface Atoms {
  cui: string;
  terms: Terms;
  crossReferences: string[];
  hasPreferredName: boolean;
  suppressedName?: string;
}

class Metathesaurus {
  private readonly languages: Languages;
  private readonly sources: Filter;
  /** The concepts that were given labels. */
  private readonly read = new IdTable('C');
  /** MRDEF does not name the language of a definition, but each source has only one. */
  private readonly languageOfSource = new Map<string, string>();

  constructor(
    private readonly release: Release,
    settings: SourceSettings,
    private readonly schema: Schema,
  ) {
    this.languages = new Languages(settings);
    this.sources = release.filter('sources');
  }

  async *concepts(types: SemanticTypes): AsyncGenerator<Concept[]> {
    const suppressed = new Map<string, string>();
    let finished: Concept[] = [];
    let atoms: Atoms | undefined;
    const finish = () => {
      if (atoms && !atoms.terms.isEmpty) {
        finished.push(this.conceptOf(atoms, types.nameOf(atoms.cui)));
      } else if (atoms?.suppressedName !== undefined) {
        suppressed.set(atoms.cui, detached(atoms.suppressedName));
      }
    };
    for await (const rows of this.release.mainRows(MRCONSO)) {
      for (const row of rows) {
        if (row[0] !== atoms?.cui) {
          finish();
          atoms = { cui: row[0], terms: new Terms(), crossReferences: [], hasPreferredName: false };
        }
        if (types.isWanted(atoms.cui)) {
          this.addAtom(row, atoms);
        } else {
          this.schema.leaveOut('labels of other types');
        }
      }
      yield finished;
      finished = [];
    }
    finish();
    yield finished;
    // Gold data still has the ids of concepts whose labels are all suppressed.
    for (const [cui, name] of suppressed) {
      yield this.read.has(cui) ? [] : [createConcept(cui, { name, obsolete: true })];
    }
  }

  private addAtom(row: string[], atoms: Atoms): void {
    const [source, text] = [row[11], row[14]];
    const language = LANGUAGE_TAGS.get(row[1]) ?? row[1].toLowerCase();
    if (!this.languageOfSource.has(source)) {
      this.languageOfSource.set(detached(source), language);
    }
    if (!this.sources.keeps(source)) {
      this.schema.leaveOut('labels from other sources');
    } else if (!this.languages.wants(language)) {
      this.schema.leaveOut('labels in other languages');
    } else if (SUPPRESSED.has(row[16])) {
      this.schema.leaveOut('suppressed labels');
      atoms.suppressedName ??= text;
    } else {
      // The preferred atom of the preferred form of the preferred term: TS, STT and ISPREF.
      const distance =
        (row[2] === 'P' ? 0 : 4) + (row[4] === 'PF' ? 0 : 2) + (row[6] === 'Y' ? 0 : 1);
      const rank = 8 * this.languages.rankOf(language) + distance;
      atoms.terms.add(
        this.languages.label(text, distance === 0 ? 'name' : 'exact', language),
        rank,
      );
      atoms.hasPreferredName ||= rank === 0;
      const reference = CROSS_REFERENCES.get(source);
      if (reference?.termTypes.includes(row[12])) {
        atoms.crossReferences.push(reference.prefix + detached(row[13]));
      }
    }
  }

  private conceptOf(atoms: Atoms, className: string | undefined): Concept {
    const { cui, terms, crossReferences, hasPreferredName } = atoms;
    const { name, labels } = terms.finish();
    this.read.set(cui);
    // Without a name the first label is shown, unless later rows have the preferred one.
    return createConcept(cui, {
      name: hasPreferredName ? name : '',
      labels,
      className,
      crossReferences,
    });
  }

  /** Of a concept's definitions, the first in the best language. */
  async *definitions(): AsyncGenerator<Concept[]> {
    let best: { cui: string; text: string; rank: number } | undefined;
    const finish = () =>
      best ? [createConcept(best.cui, { definition: detached(best.text) })] : [];
    for await (const rows of this.release.rowsOf(MRDEF)) {
      const finished: Concept[] = [];
      for (const [cui, , , , source, text, suppress] of rows) {
        const language = this.languageOfSource.get(source);
        if (this.isUsed(cui, source, suppress) && this.languages.wants(language)) {
          const rank = this.languages.rankOf(language);
          finished.push(...(cui === best?.cui ? [] : finish()));
          best = cui === best?.cui && best.rank <= rank ? best : { cui, text, rank };
        }
      }
      yield finished;
    }
    yield finish();
  }

  /** REL says what the second concept is to the first. Each PAR row has a CHD row as its inverse. */
  async *parents(): AsyncGenerator<Concept[]> {
    const isParentRow = (line: string) => line.includes('|PAR|');
    for await (const rows of this.release.rowsOf(MRREL, undefined, isParentRow)) {
      const children: Concept[] = [];
      for (const { 0: cui, 3: relation, 4: parent, 10: source, 14: suppress } of rows) {
        const isEdge = relation === 'PAR' && parent !== cui && this.read.has(parent);
        if (isEdge && this.isUsed(cui, source, suppress)) {
          if (children.at(-1)?.id !== cui) {
            children.push(createConcept(cui));
          }
          children.at(-1)?.parents.push(parent);
        }
      }
      yield children;
    }
  }

  /** Only SY is a merger. SUBX is a current concept that the user's subset leaves out. */
  async *retired(): AsyncGenerator<Concept[]> {
    for await (const rows of this.release.rowsOf(MRCUI)) {
      yield rows.flatMap(([cui, , relation, , , successor]) => {
        if (this.read.has(cui) || relation === 'SUBX') {
          return [];
        }
        if (relation !== 'SY') {
          return createConcept(cui, { obsolete: true });
        }
        return this.read.has(successor) ? createConcept(successor, { alternativeIds: [cui] }) : [];
      });
    }
  }

  private isUsed(cui: string, source: string, suppress: string): boolean {
    return this.read.has(cui) && this.sources.keeps(source) && !SUPPRESSED.has(suppress);
  }
}
