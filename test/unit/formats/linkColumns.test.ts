import assert from 'node:assert/strict';
import { readFiles } from '../../support/corpus';
import { jsonLines } from '../../support/summaries';

const PLACES = ['1,0,4,Gout', '1,17,23,Asthma', '2,0,6,Scurvy'];
const TWO_ANSWERS = ['D1,D1', 'D2,D8', 'D3,D7'];

function table(headings, cells = TWO_ANSWERS) {
  const rows = PLACES.map((place, index) => `${place},${cells[index]}\n`);
  return `document,start,end,mention,${headings}\n${rows.join('')}`;
}

async function links(content, side) {
  const { documents } = await readFiles({ run: content }, { side });
  return documents.flatMap(({ mentions }) => mentions.map(({ link }) => link?.ids.join('|')));
}

describe('the links of a table', () => {
  const sided = [
    'gold_id,predicted_id',
    'concept_id,prediction',
    'concept_id,pred_label',
    'label,prediction',
    'gold_label,pred_label',
    'y_true,y_pred',
    'Gold,System',
    'cui_gold,cui_model',
    'ID (gold),ID (pred)',
  ];
  for (const headings of sided) {
    it(`are those of the side that is read, under ${headings}`, async () => {
      assert.deepEqual(await links(table(headings), 'gold'), ['D1', 'D2', 'D3']);
      assert.deepEqual(await links(table(headings), 'system'), ['D1', 'D8', 'D7']);
      await assert.rejects(links(table(headings)), /could each hold the links/);
    });
  }

  const unclear = {
    'concept_id,gpt4': TWO_ANSWERS,
    'id_x,id_y': TWO_ANSWERS,
    'pred1,pred2': TWO_ANSWERS,
    'gold_id,pred_name': ['D1,gout', 'D2,flu', 'D3,mumps'],
    'prediction,kb_id': ['Disease,D1', 'Disease,D2', 'Drug,D3'],
    'mesh_id,umls_cui': ['D000001,C0000007', 'D000002,C0000008', 'D000003,C0000009'],
  };
  for (const [headings, cells] of Object.entries(unclear)) {
    it(`are not guessed under ${headings}`, async () => {
      const named = `"${headings.replace(',', '" and "')}" could each hold the links`;
      await assert.rejects(links(table(headings, cells), 'system'), new RegExp(named));
    });
  }

  const plain = {
    'concept_id,parent_id': TWO_ANSWERS,
    'answer,year': ['D1,1999', 'D2,1999', 'D3,2004'],
    'model_id,kb_id': ['bert,D1', 'bert,D2', 'bert,D3'],
    'link,correct': ['D1,True', 'D2,False', 'D3,True'],
    'ids,score': ["['D1'],0.5", '"[""D2""]",NA', '"c(""D3"")",'],
  };
  for (const [headings, cells] of Object.entries(plain)) {
    it(`are found under ${headings}`, async () => {
      assert.deepEqual(await links(table(headings, cells), 'system'), ['D1', 'D2', 'D3']);
    });
  }

  it('may be the numbers 1, 2 and 3, but other numbers need a heading', async () => {
    assert.deepEqual(await links(table('concept_id', [1, 2, 3]), 'system'), ['1', '2', '3']);
    await assert.rejects(links(table('answer', [7157, 672, 1956]), 'system'), /"answer" may hold/);
  });

  it('go with the offsets of their side', async () => {
    const run =
      'doc,gold_start,gold_end,gold_id,pred_start,pred_end,pred_id\n' +
      '1,0,4,D1,0,3,D2\n1,8,12,D1,,,\n1,NA,NA,NA,20,24,D5\n';
    const read = async (side) => (await readFiles({ run }, { side })).mentions;
    assert.deepEqual(await read('gold'), ['1: 0-4 / D1 / SELECTED', '1: 8-12 / D1 / SELECTED']);
    assert.deepEqual(await read('system'), ['1: 0-3 / D2 / SELECTED', '1: 20-24 / D5 / SELECTED']);
    await assert.rejects(read(undefined), /"gold_start" and "pred_start" could each hold/);
  });

  it("go with the characters' offsets, not the tokens'", async () => {
    const run = 'doc,start,end,start_char,end_char,kb_id\n1,3,4,17,23,D2\n';
    assert.deepEqual((await readFiles({ run })).mentions, ['1: 17-23 / D2 / SELECTED']);
  });

  const headless = {
    'words and an id': [['Gout', 'MESH:D1'], ['Asthma', 'MESH:D2'], 'MESH:D1', 'MESH:D2'],
    'words and a number': [['Gout', '7157'], ['Asthma', '672'], '7157', '672'],
    'words and a title': [['Gout', 'Gout'], ['Asthma', 'Mild_asthma'], 'Gout', 'Mild_asthma'],
    'an id and words': [['D1', 'Gout'], ['D2', 'Asthma'], 'D1', 'D2'],
    'words, a score and an id': [['Gout', '0.9', 'D1'], ['Asthma', '0.8', 'D2'], 'D1', 'D2'],
  };
  for (const [name, [first, second, ...ids]] of Object.entries(headless)) {
    it(`are found between tabs without a header, with ${name}`, async () => {
      const run = `1\t0\t4\t${first.join('\t')}\n1\t17\t23\t${second.join('\t')}\n`;
      assert.deepEqual((await readFiles({ run }, { side: 'system' })).mentions, [
        `1: 0-4 / ${ids[0]} / SELECTED`,
        `1: 17-23 / ${ids[1]} / SELECTED`,
      ]);
    });
  }
});

describe("neleval's file from a spreadsheet", () => {
  const files = {
    'decimal commas': 'a\t0\t3\tD1\t0,9\tX\nb\t1200\t1205\tD2\t0,5\tX\n',
    'quotes around every cell':
      '"a"\t"0"\t"3"\t"D1"\t"0.9"\t"X"\n"b"\t"1200"\t"1205"\t"D2"\t"1"\t"X"\n',
    'decimals and empty scores': 'a\t0.0\t3.0\tD1\t0.9\tX\nb\t1200.0\t1205.0\tD2\t\tX\n',
  };
  for (const [name, run] of Object.entries(files)) {
    it(`keeps its inclusive ends with ${name}`, async () => {
      const { mentions, said } = await readFiles({ run });
      assert.deepEqual(mentions, [
        'a: 0-4 / X / D1 / SELECTED',
        'b: 1200-1206 / X / D2 / SELECTED',
      ]);
      assert.equal(said, '');
    });
  }
});

describe("our JSON Lines from someone's script", () => {
  const record = (id, mention, more) => {
    return { id, text: 'Gout', mentions: [{ spans: [[0, 4]], ...mention }], ...more };
  };

  it('loses no record to a null, an unknown key or a missing status', async () => {
    const run = jsonLines(
      record('a', { ids: ['D1'] }),
      record('b', { status: 'SELECTED', ids: ['D2'], note: null }, { year: 2004 }),
      record('c', { status: 'selected', ids: 'D3', nil: false, score: 0.9, model: 'bert' }),
      record('d', { ids: [], class: null }),
    );
    const { documents, mentions, errors } = await readFiles({ run });
    assert.deepEqual(mentions, [
      'a: Gout / D1 / SELECTED',
      'b: Gout / D2 / SELECTED',
      'c: Gout / D3 / SELECTED',
      'd: Gout / TO_DISAMBIGUATE',
    ]);
    assert.equal(errors, '');
    const [{ provenance, metadata }] = documents[2].mentions;
    assert.deepEqual(
      [documents[1].metadata, provenance, metadata],
      [{ json: { year: 2004 } }, { confidence: 0.9 }, { json: { model: 'bert' } }],
    );
  });

  const doubts = {
    id: record('b', { id: 'D1' }),
    idz: record('b', { idz: ['gout'] }),
    answer: record('b', { answer: 'MESH:D1' }),
    predicted_id: record('b', { ids: ['D1'], predicted_id: 'D2' }),
    state: record('b', { state: 'REJECTED' }),
    mention: { id: 'b', text: 'Gout', mention: [{ spans: [[0, 4]], ids: ['D1'] }] },
    found: { id: 'b', text: 'Gout', found: [{ start: 0, end: 4, kb_id: 'D1' }] },
    start: { id: 'b', text: 'Gout', start: 0, end: 4 },
  };
  for (const [key, doubted] of Object.entries(doubts)) {
    it(`names the key "${key}" rather than lose what it holds`, async () => {
      const run = jsonLines(record('a', { ids: ['D1'] }), doubted);
      const { mentions, errors } = await readFiles({ run }, { side: 'system' });
      assert.deepEqual(mentions, ['a: Gout / D1 / SELECTED']);
      assert.match(errors, new RegExp(`^error 2: (mention 1: )?"${key}" may hold`));
    });
  }
});
