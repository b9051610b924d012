import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { canonicalId, rulesFor } from '../../../../src/kb/idRules';
import { linkTo } from '../../../../src/model/mention';
import { zipOf } from '../../../support/archives';
import { dumpRow, gene, lines, inBranches, loadRelease } from '../../../support/releases';

const GENES = lines(
  '9606\t9900101\tVRK9\t-\tGLK2|VRKL\tMIM:990101|HGNC:HGNC:99101\t7\t7q99.1\tvitreous rod kinase 9\tprotein-coding\tVRK9\tvitreous rod kinase 9\tO\tglass kinase 2|rod kinase, glassy\t20310131\t-',
  gene(9606, 990020, 'ZOR4', 'pseudo'),
  gene(9606, 9900103, 'NEWENTRY', 'other'),
  gene(10090, 9900104, 'Vrk9'),
);
const node = (id, parent, rank) => dumpRow(id, parent, rank, '', 0, 1, 1, 1, 0, 1, 0, 0, '');
const TAXDUMP = {
  'names.dmp': lines(
    dumpRow(1, 'root', '', 'scientific name'),
    dumpRow(990010, 'Vitrea', 'Vitrea <moths>', 'scientific name'),
    dumpRow(990020, 'glass moth', '', 'genbank common name'),
    dumpRow(990020, 'Vitrea alba Lind, 1831', '', 'authority'),
    dumpRow(990020, 'Vitrea alba', '', 'scientific name'),
  ),
  'nodes.dmp': lines(
    node(1, 1, 'no rank'),
    node(990010, 1, 'genus'),
    node(990020, 990010, 'species'),
  ),
  'merged.dmp': lines(dumpRow(990030, 990020)),
  'readme.txt': 'The files are in the style of bcp.',
};

describe("NCBI's gene_info", () => {
  it('reads symbols, names and cross-references, with a header or without', async () => {
    for (const header of ['', '#tax_id\tGeneID\tSymbol\n']) {
      const { terms, get, messages } = await loadRelease({ kb: header + GENES }, 'kb');
      assert.deepEqual(terms, [
        '9900101: VRK9 / GLK2 / VRKL / glass kinase 2 / rod kinase, glassy / vitreous rod kinase 9',
        '990020: ZOR4',
        '9900104: Vrk9',
      ]);
      assert.deepEqual(
        [get('NCBIGene:9900101').crossReferences, messages],
        [['MIM:990101', 'HGNC:99101'], []],
      );
    }
  });

  it('filters by species and type, and follows gene_history', async () => {
    const gene_history = lines(
      '9606\t9900101\t9900001\tVRK\t20300101',
      '9606\t-\t9900002\tOLD\t20300101',
    );
    const source = { path: 'gene_info', species: [9606], types: ['protein-coding'] };
    const { terms, knowledgeBase } = await loadRelease({ gene_info: GENES, gene_history }, source);
    assert.equal(terms.length, 1);
    assert.equal(knowledgeBase.find('9900001').id, '9900101');
    assert.equal(knowledgeBase.find('9900002').obsolete, true);
  });
});

describe('NCBI Taxonomy', () => {
  it('reads names, parents and merged ids, from the files or their zip', async () => {
    const files = { ...TAXDUMP, 'taxdmp.zip': await zipOf(TAXDUMP) };
    for (const source of ['names.dmp', 'taxdmp.zip']) {
      const { terms, get, concepts, messages } = await loadRelease(files, source);
      assert.deepEqual(terms, ['1: root', '990010: Vitrea', '990020: Vitrea alba / glass moth']);
      assert.deepEqual(
        concepts.map(({ parents }) => parents),
        [[], ['1'], ['990010']],
      );
      assert.deepEqual([get('990010').definition, messages], ['Vitrea <moths>', []]);
      for (const id of [
        'NCBITaxon:990020',
        'NCBI:txid990020',
        'txid990030',
        'species:ncbi:990020',
      ]) {
        assert.equal(get(id)?.id, '990020', id);
      }
    }
  });

  it('tells what to do with the tar archive', async () => {
    const header = `${'names.dmp'.padEnd(257, '\0')}ustar  `.padEnd(512, '\0');
    const files = { 'taxdump.tar.gz': gzipSync(header + TAXDUMP['names.dmp']) };
    await assert.rejects(loadRelease(files, 'taxdump.tar.gz'), /tar archive; unpack it/);
  });

  it('stays apart from a gene with the same number', async () => {
    const { knowledgeBase, get } = await loadRelease(
      { ...TAXDUMP, genes: GENES },
      'genes',
      'names.dmp',
    );
    assert.deepEqual(
      [get('NCBIGene:990020').name, get('NCBI:txid990020').name],
      ['ZOR4', 'Vitrea alba'],
    );
    assert.deepEqual(
      [get('9900101').id, get('NCBITaxon:990020').parents],
      ['NCBIGene:9900101', ['NCBITaxon:990010']],
    );

    // Gold corpora write both kinds of id as plain numbers.
    const mentions = ['990020', 'NCBITaxon:990020', 'NCBIGene:9900101'].map((id, index) => {
      return { link: linkTo(id), className: index < 2 ? 'Species' : 'Gene' };
    });
    assert.equal(canonicalId('990020', rulesFor({ knowledgeBase }, mentions)), 'NCBITaxon:990020');
  });

  it('has branches', async () => {
    assert.deepEqual(
      await inBranches(
        TAXDUMP,
        'names.dmp',
        'A glass moth is a Vitrea.',
        { only: ['NCBITaxon:990010'] },
        { except: ['990030'] },
      ),
      ['glass moth=990020 Vitrea=990010', 'Vitrea=990010'],
    );
  });
});
