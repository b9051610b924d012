import assert from 'node:assert/strict';
import { neleval } from '../../../src/formats/neleval';
import { pubtator } from '../../../src/formats/pubtator';
import { referent } from '../../../src/formats/referent';
import { detectFormat } from '../../../src/formats/registry';
import { quote } from '../../../src/text/span';
import { readAs } from '../../support/core';

const lines = (...rows) => rows.map((row) => `${row.replaceAll(' ⇥ ', '\t')}\n`).join('');
const located = (problems) => problems.map(({ line, message }) => `${line}: ${message}`);

describe('PubTator', () => {
  const content = lines(
    '7|t|😀 Gout | flu',
    '7|a|Lung and liver cancer.',
    '7 ⇥ 2 ⇥ 6 ⇥ Gout ⇥ Disease ⇥ D1',
    '7 ⇥ 9 ⇥ 12 ⇥ flu ⇥ Disease ⇥ -1',
    '7 ⇥ 13 ⇥ 34 ⇥ Lung and liver cancer ⇥ Disease ⇥ D2+OMIM:3 ⇥ lung cancer|liver cancer',
    '7 ⇥ 22 ⇥ 27 ⇥ liver ⇥ Organ ⇥ ',
    '7 ⇥ CID ⇥ D1 ⇥ D2',
    '',
  );

  it('reads code points, composites, NIL and mentions without an id', async () => {
    const {
      documents: [{ text, mentions }],
      problems,
    } = await readAs(pubtator, content);
    assert.deepEqual(problems, []);
    assert.deepEqual(
      mentions.map(({ spans, link }) => [quote(text, spans), link]),
      [
        ['Gout', { kind: 'concepts', ids: ['D1'] }],
        ['flu', { kind: 'nil' }],
        ['Lung and liver cancer', { kind: 'concepts', ids: ['D2', 'OMIM:3'] }],
        ['liver', undefined],
      ],
    );
  });

  it('writes back the same bytes, relations and further cells too', async () => {
    const { documents } = await readAs(pubtator, content);
    assert.equal(pubtator.write(documents[0], assert.fail), content);
  });

  it('reports each bad line and keeps the rest', async () => {
    const { documents, problems } = await readAs(
      pubtator,
      lines(
        '1|t|Gout and flu',
        'stray',
        '1 ⇥ 0 ⇥ x ⇥ Gout ⇥ D ⇥ D1',
        '1 ⇥ 9 ⇥ 99 ⇥ flu ⇥ D ⇥ D2',
        '1 ⇥ 0 ⇥ 4 ⇥ gut ⇥ D ⇥ D1',
      ),
    );
    assert.deepEqual(located(problems), [
      '2: expected "id|t|title", "id|a|abstract" or tab-separated cells',
      '3: an offset must be a whole number, not "x"',
      '4: the span from 9 to 99 ends after the text, which has 12 characters',
      '5: the offsets cover "Gout", not "gut"; the offsets are used',
    ]);
    assert.equal(documents[0].mentions.length, 1);
  });

  it('corrects offsets that count nothing between the title and the abstract', async () => {
    const content = lines('1|t|Gout', '1|a|A flu', '1 ⇥ 6 ⇥ 9 ⇥ flu');
    const { documents, problems } = await readAs(pubtator, content);
    assert.equal(quote(documents[0].text, documents[0].mentions[0].spans), 'flu');
    assert.match(located(problems).join(), /^3: the offsets count nothing between the title/);
  });

  it('keeps the blanks that end a title only if the offsets count them', async () => {
    for (const [start, text] of [
      [7, 'Gout\nA flu'],
      [9, 'Gout  \nA flu'],
    ]) {
      const content = lines('1|t|Gout  ', '1|a|A flu', `1 ⇥ ${start} ⇥ ${start + 3} ⇥ flu`);
      const { documents, problems } = await readAs(pubtator, content);
      assert.deepEqual([documents[0].text, documents[0].mentions.length, problems], [text, 1, []]);
    }
  });

  it('is told from neleval when it has no text', () => {
    assert.equal(detectFormat(lines('1 ⇥ 0 ⇥ 4 ⇥ Gout ⇥ Disease ⇥ D1')), pubtator);
    assert.equal(detectFormat(lines('1 ⇥ 0 ⇥ 3 ⇥ D1 ⇥ 1.0 ⇥ Disease')), neleval);
    assert.equal(detectFormat('Some prose, 1 to 2 lines.'), undefined);
  });
});

describe('neleval TSV', () => {
  it('takes ends as inclusive, and the first of the best candidates as the link', async () => {
    const { documents } = await readAs(
      neleval,
      lines(
        'a ⇥ 0 ⇥ 3 ⇥ E1 ⇥ 0.2 ⇥ ORG ⇥ E2 ⇥ 0.7 ⇥ GPE ⇥ E3 ⇥ 0.7 ⇥ PER',
        'b ⇥ 5 ⇥ 5',
        'a ⇥ 5 ⇥ 6 ⇥ NILE_Corp',
      ),
    );
    assert.deepEqual(
      documents.flatMap(({ mentions }) =>
        mentions.map(({ spans, link, className }) => [spans, link, className]),
      ),
      [
        [[{ start: 0, end: 4 }], { kind: 'concepts', ids: ['E2'] }, 'GPE'],
        [[{ start: 5, end: 7 }], { kind: 'nil', cluster: 'NILE_Corp' }, undefined],
        [[{ start: 5, end: 6 }], undefined, undefined],
      ],
    );
  });

  it('reports a bad score and an incomplete candidate', async () => {
    const { problems } = await readAs(
      neleval,
      lines('a ⇥ 0 ⇥ 3 ⇥ E1 ⇥ high', 'a ⇥ 0 ⇥ 3 ⇥ E1 ⇥ 1 ⇥ T ⇥ E2'),
    );
    assert.deepEqual(
      problems.map(({ line }) => line),
      [1, 2],
    );
  });
});

describe('our JSON Lines', () => {
  it('takes an id and a text alone, and reports a line that is neither', async () => {
    const content = '{"id":7,"text":"Gout"}\n{"id":8,"txt":"Flu"}\n';
    const { documents, problems } = await readAs(detectFormat(content), content);
    assert.deepEqual(
      documents.map(({ id, text }) => [id, text]),
      [['7', 'Gout']],
    );
    assert.deepEqual(located(problems), ['2: "text" is missing, and "txt" is not a known key']);
  });

  it('reports a mention whose span does not cover its text', async () => {
    const mention = '{"spans":[[0,3]],"text":"Gout","status":"NOT_SURE"}';
    const { problems } = await readAs(referent, `{"id":"a","text":"Gout","mentions":[${mention}]}`);
    assert.deepEqual(located(problems), ['1: mention 1: its span covers "Gou", not "Gout"']);
  });
});
