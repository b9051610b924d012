// The files are as in the README of NCBI's gene/DATA folder.
import { detached } from '../../../util/collections';
import { createConcept, type Concept, type Label, type LabelScope } from '../../concept';
import { IdTable } from './idTable';
import { releaseReader, type Part } from './release';

/**
 * tax_id GeneID Symbol LocusTag Synonyms dbXrefs chromosome map_location description type_of_gene,
 * the authority's symbol, name and status, Other_designations Modification_date Feature_type
 */
const GENE_INFO: Part = {
  title: "NCBI's gene_info",
  fileName: /^(.+\.)?gene_info(\.gz)?$/i,
  separator: '\t',
  width: [15, Infinity],
  row: /^\d+\t\d+\t(?:[^\t]*\t){12}(?:\d{8}|-)(?:\t|$)/,
  header: /^tax_id\t/i,
};

/** tax_id GeneID Discontinued_GeneID Discontinued_Symbol Discontinue_Date */
const GENE_HISTORY: Part = {
  title: "NCBI's gene_history",
  fileName: /^gene_history(\.gz)?$/i,
  separator: '\t',
  width: [5, 5],
  row: /^\d+\t(?:\d+|-)\t\d+\t[^\t]*\t(?:\d{8}|-)$/,
  header: /^tax_id\t/i,
};

/** Each species has a record with this symbol, for submitting notes on genes that have none. */
const PLACEHOLDER = 'NEWENTRY';
const SAYS_NOTHING = /^(hypothetical|uncharacterized|predicted) protein$/i;

export const ncbiGene = releaseReader({
  name: 'ncbi-gene',
  main: GENE_INFO,
  companions: [GENE_HISTORY],
  filters: ['species', 'types'],
  idPrefix: 'NCBIGene:',
  // Of several species' files, the user must name those to read.
  chooseMain: (files) => (files.length === 1 ? files[0] : undefined),
  async *read(release, _settings, schema) {
    const [species, types] = [release.filter('species'), release.filter('types')];
    const [genes, taxa] = [new IdTable(), new IdTable()];
    // The file of all species has tens of millions of rows, which are not worth cutting up.
    const isOfSpecies = (line: string) => {
      const isKept = !species.isSet || !/^\d/.test(line) || species.keeps(taxonOf(line));
      if (!isKept) {
        schema.leaveOut('genes of other species');
      }
      return isKept;
    };
    for await (const rows of release.mainRows(GENE_INFO, isOfSpecies)) {
      for (const row of rows.filter(([, , symbol]) => symbol !== PLACEHOLDER)) {
        if (types.keeps(row[9])) {
          taxa.set(row[0]);
          genes.set(row[1]);
          yield geneOf(row);
        } else {
          schema.leaveOut('concepts of other types');
        }
      }
    }
    const isOfTaxa = (line: string) => taxa.has(taxonOf(line));
    for await (const rows of release.rowsOf(GENE_HISTORY, undefined, isOfTaxa)) {
      for (const [, successor, id, symbol] of rows.filter((row) => !genes.has(row[2]))) {
        if (successor === '-') {
          yield createConcept(id, { name: detached(symbol), obsolete: true });
        } else if (genes.has(successor)) {
          yield createConcept(successor, { alternativeIds: [id] });
        }
      }
    }
  },
});

function taxonOf(line: string): string {
  return line.slice(0, line.indexOf('\t'));
}

function geneOf(row: string[]): Concept {
  const [taxon, id, symbol, locusTag, synonyms, references, , , description, type] = row;
  const [officialSymbol, officialName, , designations] = row.slice(10);
  const labelsOf = (scope: LabelScope, texts: string[]) =>
    [...new Set(texts)]
      .filter((text) => isValue(text) && !SAYS_NOTHING.test(text))
      .map((text): Label => ({ text: detached(text), scope }));
  const labels = [
    ...labelsOf('name', [symbol, officialSymbol, description, officialName]),
    ...labelsOf('exact', [...listIn(synonyms), ...listIn(designations), locusTag]),
  ];
  // Species share their symbols, so the definition is what tells the candidates apart.
  const facts = [description, type, `taxon ${taxon}`].filter(isValue);
  return createConcept(id, {
    name: labels.at(0)?.text ?? '',
    labels,
    className: 'Gene',
    definition: facts.join('; '),
    // HGNC's and MGI's own ids have a prefix, so theirs is written twice.
    crossReferences: listIn(references).map((each) => detached(each.replace(/^(\w+:)\1/, '$1'))),
  });
}

function isValue(cell: string): boolean {
  return cell !== '-' && cell !== '';
}

function listIn(cell: string): string[] {
  return isValue(cell) ? cell.split('|') : [];
}
