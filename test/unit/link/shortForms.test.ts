import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { withSuggestions } from '../../../src/model/withSuggestions';
import { NearbySections } from '../../../src/worker/nearbySections';
import { compileVocabulary, openLinker } from '../../../src/workspace/vocabulary/vocabulary';
import { listener, vocabularyOfLabels } from '../../support/core';
import { linked, linkedWith, obo } from '../../support/suggestions';
import { makeFolder } from '../../support/workspace';

const CASES = path.join(__dirname, '../../fixtures/cases');
const gapped = { linking: { lists: 'gapped' } };

function check(labels, cases, settings?) {
  for (const [text, ...expected] of cases) {
    it(`reads ${JSON.stringify(text)}`, async () => {
      assert.deepEqual(await linked(labels, text, settings), expected);
    });
  }
}

describe('definitions of abbreviations', () => {
  for (const [name, long, short] of [
    ['after-hereafter', 'glass lung disease', 'GLD'],
    ['in-quotes', 'Harbour Safety Board', 'HSB'],
    ['with-blank', 'Harbour Dues Act 2031', 'HDA 2031'],
    ['with-full-stops', 'glass lung disease', 'G.L.D.'],
  ]) {
    it(`reads the case abbreviation-${name}`, async () => {
      const read = (file) => readFileSync(path.join(CASES, `abbreviation-${name}`, file), 'utf8');
      assert.deepEqual(
        await linkedWith(read('terms.tsv'), read('text.txt')),
        [long, short, short].map((words) => `${words}=EX:1`),
      );
    });
  }

  const both = ['tin ear fever=C1', 'TEF=C1', 'TEF=C1'];
  check(
    ['tin ear fever', 'Salt Tax Act 1990'],
    [
      ...[
        'hereinafter TEF',
        'hereafter, TEF',
        'Hereafter: TEF',
        'referred to as TEF',
        'hereinafter referred to as the “TEF”',
        'henceforth called TEF',
        'abbreviated as TEF',
        'also known as TEF',
        'or TEF',
        'the "TEF"',
        "'TEF'",
        '‘TEF’',
        '„TEF“',
        '« TEF »',
        '"TEF"; see below',
      ].map((inside) => [`A tin ear fever (${inside}) spread. Then TEF ended.`, ...both]),
      ['A tin ear fever, hereafter TEF, spread. Then TEF ended.', ...both],
      ['It is tin ear fever, abbreviated TEF. Then TEF ended.', ...both],
      ['tin ear fever (T.E.F.) or TEF', 'tin ear fever=C1', 'T.E.F.=C1', 'TEF=C1'],
      ['tin ear fever (T. E. F.), T. E. F. too', 'tin ear fever=C1', 'T. E. F.=C1', 'T. E. F.=C1'],
      ['tin ear fever (T.E.F) is T.E.F.', 'tin ear fever=C1', 'T.E.F=C1', 'T.E.F=C1'],
      ['T.E.F. (tin ear fever), not T.E.F.L.', 'T.E.F.=C1', 'tin ear fever=C1'],
      [
        'Salt Tax Act 1990 (STA 1990), STA\u00a01990, STA 1991',
        'Salt Tax Act 1990=C2',
        'STA 1990=C2',
        'STA\u00a01990=C2',
      ],
      ['A tin ear fever (hereafter XYZ) spread.', 'tin ear fever=C1'],
      ['A tin ear fever (Tefft 1990) spread.', 'tin ear fever=C1'],
      ['lost in tin ear fever (LITEF)', 'tin ear fever=C1'],
    ],
  );
});

describe('terms with an abbreviation in them', () => {
  const labels = ['embryonic stem cell', 'root ganglion', 'lumbar root ganglion'];
  const text = 'embryonic stem (ES) cells; ES cells; ES media';
  check(labels, [
    [text, 'embryonic stem (ES) cells=C1', 'ES cells=C1'],
    ['root ganglion (RG); lumbar RG', 'root ganglion=C2', 'RG=C2', 'lumbar RG=C3'],
  ]);
  check(labels, [[text, 'embryonic stem…cells=C1', 'ES…cells=C1', 'ES cells=C1']], gapped);
  check(
    ['embryonic stem cell|ESC', 'fat cell', 'mast cell'],
    [['ES cells, XY cells', 'ES cells=C1']],
  );
});

describe('lists with gaps', () => {
  const labels = ['inner hair cell', 'outer hair cell', 'hair cell', 'digit 1', 'digit 2'];
  const text = 'inner and outer hair cells';
  const members = ['inner…hair cells=C1', 'outer hair cells=C2'];
  check(
    labels,
    [
      [text, ...members],
      ['digits 1 and 2', 'digits…2=C5', 'digits 1=C4'],
    ],
    gapped,
  );

  it('are the default for an OBO ontology, unless the setting says otherwise', async () => {
    const ontology = obo([
      ['X:0000001', labels[0]],
      ['X:0000002', labels[1]],
    ]);
    assert.deepEqual(await linkedWith(ontology, text), [
      'inner…hair cells=X:0000001',
      'outer hair cells=X:0000002',
    ]);
    assert.deepEqual(await linkedWith(ontology, text, { linking: { lists: 'composite' } }), [
      `${text}=X:0000001+X:0000002`,
    ]);
  });

  it('keep a member visible once the other is accepted', async () => {
    const { linker } = await vocabularyOfLabels(labels, gapped);
    const both = linker.suggest({ text, sections: [] });
    for (const member of both) {
      assert.equal(withSuggestions([{ ...member, status: 'REVIEWED' }], both, {}).length, 2);
    }
  });
});

describe('parts of a term that the text has in full', () => {
  check(
    [
      'pancreatic alpha cell',
      'Sertoli cell',
      'photoreceptor cell',
      'red stem cell',
      'wet stem cell',
      'ventral horn of spinal cord',
    ],
    [
      ['pancreatic α cells, and then α cells', 'pancreatic α cells=C1', 'α cells=C1'],
      ['only α cells'],
      ['Sertoli cells are Sertoli', 'Sertoli cells=C2', 'Sertoli=C2'],
      ['photoreceptors are photoreceptor cells', 'photoreceptors=C3', 'photoreceptor cells=C3'],
      [
        'red stem cells, wet stem cells, stem cells',
        'red stem cells=C4',
        'wet stem cells=C5',
        'stem cells=?',
      ],
      [
        'ventral horn of spinal cord; ventral horns',
        'ventral horn of spinal cord=C6',
        'ventral horns=C6',
      ],
    ],
  );

  check(
    ['Angela Merkel', 'Bill Clinton', 'Hillary Rodham Clinton', 'University of Texas'],
    [
      ['Merkel left. Angela Merkel, or Angela.', 'Merkel=C1', 'Angela Merkel=C1', 'Angela=C1'],
      ['Merkel left.'],
      ['Angela Merkel; Chancellor Merkel', 'Angela Merkel=C1', 'Merkel=C1'],
      ['Angela Merkel met Max Merkel and Angela Davis.', 'Angela Merkel=C1'],
      [
        'Bill Clinton, Hillary Rodham Clinton: Clinton',
        'Bill Clinton=C2',
        'Hillary Rodham Clinton=C3',
        'Clinton=?',
      ],
      [
        'Hillary Rodham Clinton, or Hillary Clinton',
        'Hillary Rodham Clinton=C3',
        'Hillary Clinton=C3',
      ],
      ['The University of Texas is in Texas.', 'University of Texas=C4'],
    ],
  );

  it("prefers a person's surname to a place of that name", async () => {
    const table =
      'id\tname\tclass\nP\tAngela Merkel\tPerson\nT\tMerkel\tPlace\nC\tBayern München\tClub\nM\tMünchen\tPlace\n';
    assert.deepEqual(await linkedWith(table, 'Angela Merkel; Merkel'), [
      'Angela Merkel=P',
      'Merkel=P',
    ]);
    assert.deepEqual(await linkedWith(table, 'Bayern München; München'), [
      'Bayern München=C',
      'München=M',
    ]);
  });

  it('reads a distant full name when only one place is linked', async () => {
    const settings = {
      knowledgeBases: [{ path: `${makeFolder({ kb: 'M||Angela Merkel\n' })}/kb` }],
    };
    const compiled = await compileVocabulary(settings, listener());
    const text = `Angela Merkel spoke. ${'It rained. '.repeat(500)}Merkel left.`;
    const start = text.lastIndexOf('Merkel');
    const sections = new NearbySections(compiled).around(
      { start, end: start + 6 },
      { text, sections: [] },
    );
    assert.equal(sections.length, 2);
    const found = openLinker(compiled, settings).suggest({ text, sections });
    assert.deepEqual(found.at(-1).spans, [{ start, end: start + 6 }]);
  });

  it('supplies a word that the text often has', async () => {
    const labels = ['retinal ganglion cell', 'fat cell', 'mast cell'];
    assert.deepEqual(await linked(labels, `${'The retina. '.repeat(10)}Its ganglion cells.`), [
      'ganglion cells=C1',
    ]);
    assert.deepEqual(await linked(labels, 'The retina. Its ganglion cells.'), []);
  });
});
