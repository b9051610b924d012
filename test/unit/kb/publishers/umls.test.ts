import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { zipOf } from '../../../support/archives';
import { atom, lines, inBranches, loadRelease } from '../../../support/releases';

const MRCONSO = lines(
  atom('C9900001', 'Poumon de verre', { language: 'FRE', source: 'MSHFRE' }),
  atom('C9900001', 'Lung, Glass', { status: 'P VW Y' }),
  atom('C9900001', 'Glass Lung', { type: 'MH' }),
  atom('C9900001', 'Silica Chest', { status: 'S PF Y', source: 'NCI' }),
  atom('C9900001', 'Glass lung NOS', { status: 'S PF Y', suppress: 'Y' }),
  atom('C9900002', 'Velotrin'),
  atom('C9900003', 'Lung Ailment'),
  atom('C9900004', 'Miner Cough', { suppress: 'O' }),
);
const relation = (cui, kind, other, suppress = 'N') =>
  `${cui}|A1|SDUI|${kind}|${other}|A2|SDUI||R1||MSH|MSH|||${suppress}||`;
const META = {
  'MRCONSO.RRF': MRCONSO,
  'MRSTY.RRF': lines(
    'C9900001|T047|B2.2.1.2.1|Disease or Syndrome|AT1|256|',
    'C9900002|T109|A1.4.1.2.1|Organic Chemical|AT2|256|',
    'C9900002|T121|A1.4.1.1.1|Pharmacologic Substance|AT3|256|',
  ),
  'MRDEF.RRF': lines(
    'C9900001|A1|AT4||MSHFRE|Un poumon dur.|N||',
    'C9900001|A2|AT5||NCI|An old view.|O||',
    'C9900001|A3|AT6||MSH|A hard lung.|N||',
  ),
  'MRREL.RRF': lines(
    relation('C9900001', 'PAR', 'C9900003'),
    relation('C9900001', 'PAR', 'C9900001'),
    relation('C9900001', 'PAR', 'C9900002', 'O'),
    relation('C9900001', 'RO', 'C9900002'),
    relation('C9900003', 'CHD', 'C9900001'),
  ),
  'MRCUI.RRF': lines(
    'C9900010|2030AA|SY|||C9900001|Y|',
    'C9900011|2030AA|RB|||C9900003|Y|',
    'C9900012|2030AB|DEL|||||',
  ),
};
const TERMS = [
  'C9900001: Glass Lung / Lung, Glass / Poumon de verre / Silica Chest',
  'C9900002: Velotrin',
  'C9900003: Lung Ailment',
];
const below = (folder, files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]),
  );

describe('UMLS', () => {
  it('has the preferred English name, and no suppressed labels', async () => {
    const { terms, get, messages } = await loadRelease({ kb: MRCONSO }, 'kb');
    assert.deepEqual([terms, messages], [TERMS, []]);
    assert.deepEqual([get('UMLS:C9900004').name, get('C9900004').obsolete], ['Miner Cough', true]);
    assert.deepEqual(get('C9900001').crossReferences, ['MESH:D990001']);
  });

  it('takes types, definitions, parents and retired ids from the files beside it', async () => {
    const { get, knowledgeBase, messages } = await loadRelease(META, 'MRCONSO.RRF');
    const { className, definition, parents } = get('C9900001');
    assert.deepEqual(
      [className, definition, parents],
      ['Disease or Syndrome', 'A hard lung.', ['C9900003']],
    );
    assert.deepEqual([get('C9900003').parents, messages], [[], []]);
    assert.equal(knowledgeBase.find('C9900010').id, 'C9900001');
    for (const id of ['C9900011', 'C9900012']) {
      assert.deepEqual([knowledgeBase.find(id).id, knowledgeBase.find(id).obsolete], [id, true]);
    }
  });

  it('is the same however it is named and packed', async () => {
    const { 'MRCONSO.RRF': _, ...companions } = META;
    const bytes = Buffer.from(MRCONSO);
    const split = {
      ...Object.fromEntries(
        Object.entries(companions).map(([name, text]) => [`${name}.gz`, gzipSync(text)]),
      ),
      'MRCONSO.RRF.aa.gz': gzipSync(bytes.subarray(0, 230)),
      'MRCONSO.RRF.ab.gz': gzipSync(bytes.subarray(230)),
    };
    const { concepts } = await loadRelease(META, 'MRCONSO.RRF');
    for (const [files, ...sources] of [
      [below('2031AA/META', META), '2031AA'],
      [{ 'umls.zip': await zipOf(below('2031AA/META', split)) }, 'umls.zip'],
      [split, 'MRCONSO.RRF.aa.gz'],
      [META, 'MRSTY.RRF', 'MRCONSO.RRF', 'MRREL.RRF'],
      [META, 'MRSTY.RRF'],
      [
        { ...META, 'MRSTY.RRF': '', 'other/types': META['MRSTY.RRF'] },
        'MRCONSO.RRF',
        'other/types',
      ],
    ]) {
      const found = await loadRelease(files, ...sources);
      assert.deepEqual([found.concepts, found.messages], [concepts, []], sources.join());
    }
  });

  it('reads rows in any order, below a header', async () => {
    const rows = MRCONSO.trim().split('\n');
    const kb = lines('CUI|LAT|TS', ...[1, 5, 4, 6, 2, 7, 0, 3].map((index) => rows[index]));
    assert.deepEqual((await loadRelease({ kb }, 'kb')).terms, TERMS);
  });

  it('reads what a database or a spreadsheet has saved', async () => {
    const rows = ['CUI|LAT|TS', ...MRCONSO.trim().split('\n')].map((row) => row.split('|'));
    for (const kb of [
      lines(...rows.map((cells) => cells.join('\t'))),
      lines(...rows.map((cells) => `"${cells.slice(0, 18).join('","')}"`)),
      lines('Our subset;;', ...rows.map((cells) => `${cells.join(';')};;`)),
    ]) {
      assert.deepEqual((await loadRelease({ kb }, 'kb')).terms, TERMS);
    }
  });

  for (const [filter, terms] of [
    [{ languages: ['fr'] }, ['C9900001: Poumon de verre']],
    [{ sources: ['nci'] }, ['C9900001: Silica Chest']],
    [{ types: ['T121'] }, ['C9900002: Velotrin']],
    [{ types: ['Disease or Syndrome'], sources: ['MSH'] }, ['C9900001: Glass Lung / Lung, Glass']],
  ]) {
    it(`reads only a part with ${JSON.stringify(filter)}`, async () => {
      const found = await loadRelease(META, { path: 'MRCONSO.RRF', ...filter });
      assert.deepEqual([found.terms, found.messages], [terms, []]);
    });
  }

  it('does not take a French word for the English one', async () => {
    const kb = lines(atom('C1', 'Bread'), atom('C1', 'Pain', { language: 'FRE' }));
    const statusOf = async (source) =>
      (await loadRelease({ kb }, source)).get('C1').labels.at(-1).ambiguous;
    assert.equal(await statusOf('kb'), true);
    assert.equal(await statusOf({ path: 'kb', languages: ['fr'] }), undefined);
  });

  it('names the file, line and cause of a fault', async () => {
    const files = { 'MRCONSO.RRF': `${MRCONSO}C9900005|ENG|P|L1\n`, 'MRDEF.RRF': 'a\nb\n' };
    const { messages } = await loadRelease(files, {
      path: 'MRCONSO.RRF',
      sources: ['MSH', 'MESH'],
    });
    assert.deepEqual(messages, [
      `MRCONSO.RRF:9: this row has too few cells for UMLS's MRCONSO.RRF: "C9900005|ENG|P|L1"`,
      `MRDEF.RRF:1: this is not UMLS's MRDEF.RRF, despite its name, so it is not read`,
      'MRCONSO.RRF: "sources" lists MESH, which never occurs in this file',
    ]);
    await assert.rejects(
      loadRelease({ kb: META['MRSTY.RRF'] }, 'kb'),
      /MRSTY.RRF, which has no labels/,
    );
    await assert.rejects(
      loadRelease(files, { path: 'MRCONSO.RRF', types: ['T047'] }),
      /needs MRSTY/,
    );
    await assert.rejects(
      loadRelease(files, { path: 'MRCONSO.RRF', species: [9606] }),
      /read as umls, and "species" is only for ncbi-gene/,
    );
  });

  it('has the branches of MRREL', async () => {
    assert.deepEqual(
      await inBranches(
        META,
        'MRCONSO.RRF',
        'Glass lung, velotrin',
        { only: ['C9900003'] },
        { except: ['UMLS:C9900003'] },
      ),
      ['Glass lung=C9900001', 'velotrin=C9900002'],
    );
  });
});
