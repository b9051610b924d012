import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { workbookOf } from '../../support/archives';
import { vocabularyOf } from '../../support/core';

const CASES = path.join(__dirname, '../../fixtures/cases');

/** Each concept as "id class: labels", and each problem as "line: message". */
async function read(content, source = {}) {
  const { knowledgeBase, problems } = await vocabularyOf(content, { source });
  const all = Array.from({ length: knowledgeBase.size }, (_, at) => knowledgeBase.conceptAt(at));
  return {
    knowledgeBase,
    concepts: all.map(({ id, className, labels }) => {
      return `${id}${className ? ` ${className}` : ''}: ${labels.map(({ text }) => text).join(' / ')}`;
    }),
    said: problems.map(({ line, message }) => `${line}: ${message}`),
  };
}

const tsv = (...rows) => rows.map((row) => `${row.replaceAll(' · ', '\t')}\n`).join('');

describe('a vocabulary of another tool', () => {
  const [P, C] = ['http://example.org/onto/p', 'C990000'];
  const cases = {
    'annif-tsv-vocabulary/subjects.tsv': [`tide mills ${P}101`, `salt marshes ${P}102`],
    'oger-term-list/terms.tsv': [
      'velotrin CHEBI:990001',
      'glass salt CHEBI:990001',
      'ORV-7 CVCL_9Z01',
    ],
    'scispacy-kb-jsonl/kb.jsonl': [`Glass lung ${C}1`, `silica chest ${C}1`, `velotrin ${C}2`],
    'owl-alternative-term/assays.owl': [
      'bead settling assay OBI:9900001',
      'glass bead test OBI:9900001',
    ],
    'owl-functional-syntax/exo-edit.owl': [
      'glass cell EXO:0000002',
      'vitreocyte EXO:0000002',
      'lining cell EXO:0000001',
    ],
  };
  for (const [file, expected] of Object.entries(cases)) {
    it(`links a text: ${file}`, async () => {
      const { linker, problems } = await vocabularyOf(readFileSync(path.join(CASES, file)));
      const text = readFileSync(path.join(CASES, file, '../text.txt'), 'utf8');
      const found = linker
        .suggest({ text, sections: [] })
        .map(({ spans: [{ start, end }], link }) => `${text.slice(start, end)} ${link?.ids}`);
      assert.deepEqual([found, problems], [expected, []]);
    });
  }
});

describe("scispaCy's entities", () => {
  const entities = [
    { concept_id: 'C1', canonical_name: 'gout', aliases: ['podagra'], types: ['T047', 'T184'] },
    { concept_id: 2, canonical_name: 'urate', aliases: [], definition: null },
  ];
  const lines = entities.map((entity) => JSON.stringify(entity));

  it('are the same as lines and as a list', async () => {
    for (const json of [
      lines.join('\r\n\r\n'),
      JSON.stringify(entities),
      JSON.stringify(entities, null, 2),
    ]) {
      assert.deepEqual((await read(json)).concepts, ['C1 T047: gout / podagra', '2: urate']);
    }
  });

  it('can be limited to types, and lose only a bad record', async () => {
    const { concepts, said } = await read([...lines, '{"aliases": []}'].join('\n'), {
      types: ['T184'],
    });
    assert.deepEqual(concepts, ['C1 T184: gout / podagra']);
    assert.match(said.join(), /^3: "concept_id" is missing$/);
  });
});

describe("OGER's term list", () => {
  const HUB = [
    'C0018099 · MeSH desc · D1 · podagra · gout · disease',
    'CUI-less · ChEBI · CHEBI:2 · 5\\"-urate · urate · chemical',
  ];
  const header = 'cui · resource · original_id · term · preferred_term · entity_type';
  const legacy = [
    'D1 · podagra · disease · gout',
    'D1 · gout · disease · gout',
    'CHEBI:2 · 5"-urate · chemical · urate',
  ];
  const layouts = {
    'of the Bio Term Hub': tsv(...HUB),
    'with a header, also a second time': tsv(header, HUB[0], header, HUB[1]),
    'saved with semicolons below a title': tsv('Our terms', header, ...HUB)
      .replaceAll('\t', ';')
      .replace('5\\"', '5"'),
    'with four columns': tsv(...legacy),
    'with six columns and an extra one': tsv(...legacy.map((row) => `${row} · CTD · 7 · x`)),
  };
  for (const [name, content] of Object.entries(layouts)) {
    it(`is read ${name}`, async () => {
      const { concepts, said } = await read(content);
      const expected = ['D1 disease: gout / podagra', 'CHEBI:2 chemical: urate / 5"-urate'];
      assert.deepEqual([concepts, said], [expected, []]);
    });
  }

  it('keeps apart one number in two resources', async () => {
    const { concepts, said } = await read(
      tsv(
        '1 · NCBI Taxonomy · 9606 · man · man · species',
        '2 · EntrezGene · 9606 · VRK9 · VRK9 · gene',
      ),
    );
    assert.deepEqual(concepts, ['9606 species: man', 'EntrezGene:9606 gene: VRK9']);
    assert.match(said.join(), /^2: NCBI Taxonomy and EntrezGene both have the id 9606/);
  });

  it('is not seen in a table of synonyms, or if the columns are set', async () => {
    const synonyms = tsv('D1 · gout · podagra · urate disease', 'D2 · flu · grippe · influenza');
    await assert.rejects(read(synonyms), /no known header/);
    const columns = ['id', 'ignore', 'ignore', 'name'];
    assert.deepEqual((await read(tsv(...HUB), { columns })).concepts[0], 'C0018099: podagra');
  });
});

describe("Annif's vocabulary", () => {
  it('has notations, which are no labels, and deprecated subjects', async () => {
    const { concepts, knowledgeBase, said } = await read(
      tsv(
        'Subjects',
        '<http://x.org/1> · mills · 42.1',
        '<http://x.org/2>',
        '<http://x.org/3> · marshes',
      ),
    );
    assert.deepEqual(concepts, [
      'http://x.org/1: mills',
      'http://x.org/2: ',
      'http://x.org/3: marshes',
    ]);
    assert.deepEqual([knowledgeBase.get('http://x.org/2').obsolete, said], [true, []]);
  });

  it('has a language for each column, in CSV and in a workbook', async () => {
    const rows = [
      ['uri', 'notation', 'label_fi', 'label_en'],
      ['http://x.org/1', '42', 'myllyt', 'mills'],
    ];
    for (const content of [rows.join('\n'), await workbookOf({ A: rows })]) {
      assert.equal((await read(content)).knowledgeBase.get('http://x.org/1').name, 'mills');
      assert.deepEqual((await read(content, { languages: ['fi'] })).concepts, [
        'http://x.org/1: myllyt',
      ]);
    }
  });
});
