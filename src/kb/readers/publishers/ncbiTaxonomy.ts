// The files are as in the readme of NCBI's taxdump. Tab, bar, tab separates cells, and tab, bar
// ends a row.
import { detached } from '../../../util/collections';
import { createConcept, type Concept, type LabelScope } from '../../concept';
import { IdTable } from './idTable';
import { releaseReader, type Part, type Release } from './release';
import { Languages } from './terms';

function part(name: string, width: Part['width'], row: string): Part {
  return {
    title: `NCBI Taxonomy's ${name}.dmp`,
    fileName: new RegExp(String.raw`^${name}\.dmp(\.gz)?$`, 'i'),
    separator: '\t|',
    width,
    row: new RegExp(String.raw`^\d+\t\|\t${row}`),
  };
}

/** tax_id, name, unique name, name class */
const NAMES = part('names', [4, 5], String.raw`[^\t]*\t\|\t[^\t]*\t\|\t[a-z]`);
/** tax_id, parent, rank, and ten or more others */
const NODES = part('nodes', [13, Infinity], String.raw`\d+\t\|\t[a-z]`);
/** old tax_id, new tax_id */
const MERGED = part('merged', [2, 3], String.raw`\d+(\t\|)?$`);

const ROOT = '1';

/** By name class. The classes that are not listed are synonyms, common names and acronyms. */
const SCOPES = new Map<string, LabelScope>([
  ['scientific name', 'name'],
  ['includes', 'narrow'],
  ['in-part', 'broad'],
  ['blast name', 'related'],
  ['misspelling', 'related'],
  ['misnomer', 'related'],
]);
const NO_NAMES = new Set(['authority', 'type material']);

export const ncbiTaxonomy = releaseReader({
  name: 'ncbi-taxonomy',
  main: NAMES,
  companions: [NODES, MERGED],
  idPrefix: 'NCBITaxon:',
  async *read(release, settings, schema) {
    const languages = new Languages(settings);
    const taxa = new IdTable();
    let taxon: Concept | undefined;
    for await (const rows of release.mainRows(NAMES)) {
      for (const [id, text, uniqueName, nameClass] of rows.map(trim)) {
        if (id !== taxon?.id) {
          yield* taxon ? [taxon] : [];
          taxon = createConcept(id);
          taxa.set(id);
        }
        if (NO_NAMES.has(nameClass)) {
          schema.leaveOut('authorities and type material');
          continue;
        }
        const label = languages.label(text, SCOPES.get(nameClass) ?? 'exact');
        // The root is called "root" and "all".
        taxon.labels.push(id === ROOT ? { ...label, withheld: true } : label);
        if (label.scope === 'name') {
          taxon.name = label.text;
          // Such as "Bacillus <stick insects>".
          taxon.definition = uniqueName === '' ? undefined : detached(uniqueName);
        }
      }
    }
    yield* taxon ? [taxon] : [];
    yield* additions(release, taxa);
  },
});

async function* additions(release: Release, taxa: IdTable): AsyncGenerator<Concept> {
  for await (const rows of release.rowsOf(NODES)) {
    for (const [id, parent, rank] of rows.map((row) => trim(row.slice(0, 3)))) {
      if (taxa.has(id)) {
        const parents = parent !== id && taxa.has(parent) ? [parent] : [];
        yield createConcept(id, {
          parents,
          definition: rank === 'no rank' ? undefined : detached(rank),
        });
      }
    }
  }
  for await (const rows of release.rowsOf(MERGED)) {
    for (const [old, id] of rows.map(trim)) {
      if (taxa.has(id) && !taxa.has(old)) {
        yield createConcept(id, { alternativeIds: [old] });
      }
    }
  }
}

function trim(cells: string[]): string[] {
  return cells.map((cell) => cell.trim());
}
