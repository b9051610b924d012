// The exports for training and for spreadsheets.
import assert from 'node:assert/strict';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { writableFormatNamed } from '../../../src/formats/registry';
import { linkTo } from '../../../src/model/mention';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { collect, listener, marked, readAs, writeAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const [conll, spacy, table] = ['conll', 'spacy', 'table'].map(writableFormatNamed);

/** `fields` has those of each mention that differ from a linked disease. */
function documentOf(source, ...fields) {
  const { text, spans } = marked(source);
  const usual = { className: 'Disease', status: 'SELECTED', link: linkTo('X:1'), meanings: [] };
  const mentions = spans.map((span, index) => ({ spans: [span], ...usual, ...fields[index] }));
  return { id: 'a', text, sections: [], mentions };
}

const write = (format, ...documents) => writeAs(format.forCorpus?.(documents) ?? format, documents);

async function readBack(content) {
  const context = listener();
  const file = path.join(makeFolder({ file: content }), 'file');
  const documents = await collect(readCorpus([file], { ...context, side: 'gold' }));
  assert.deepEqual(
    context.problems.filter(({ severity }) => severity === 'error'),
    [],
  );
  return documents;
}

const UNLINKED = { link: undefined, status: 'TO_DISAMBIGUATE' };

const SCHEME = {
  classes: [],
  attributes: [{ name: 'negated', values: ['false', 'true'], default: 'false' }],
};
const inProject = (format) =>
  format.inProject({ scheme: SCHEME, loadNames: async () => (id) => ({ 'X:1': 'gout' })[id] });

describe('an export as CoNLL', () => {
  it('has IOB2 tags, links and offsets, and ends no sentence within a mention', () => {
    const document = documentOf(
      'No [gout][flu]. 1,000.5 [A. Big. Cat]',
      {},
      { link: { kind: 'nil' } },
      { className: 'Pet name', link: linkTo('X:2', 'X:3') },
    );
    assert.deepEqual(write(conll, document).content.replaceAll('\t', ' ').split('\n'), [
      '-DOCSTART- (a)',
      '',
      'No O _ 0 2',
      'gout B-Disease X:1 3 7',
      'flu B-Disease NIL 7 10',
      '. O _ 10 11',
      '',
      '1,000.5 O _ 12 19',
      'A B-Pet_name X:2|X:3 20 21',
      '. I-Pet_name X:2|X:3 21 22',
      'Big I-Pet_name X:2|X:3 23 26',
      '. I-Pet_name X:2|X:3 26 27',
      'Cat I-Pet_name X:2|X:3 28 31',
      '',
      '',
    ]);
  });

  it('is read back with a damaged line reported, and the rest in place', async () => {
    const { content } = write(conll, documentOf('We saw no [gout] in the toe', { className: '' }));
    const { documents, problems } = await readAs(conll, content.replace('saw\tO', 'saw\t?'));
    const [{ spans, className }] = documents[0].mentions;
    assert.deepEqual(
      [spans, className, problems[0].line],
      [[{ start: 10, end: 14 }], undefined, 4],
    );
  });

  it('keeps the longer and the continuous mention, and counts what it cannot hold', async () => {
    const document = documentOf('[[lung] cancer], [skin] [bone] [pain], [a] and [b]', {
      attributes: { negated: 'true' },
    });
    const gapped = (first, second) => ({ ...first, spans: [...first.spans, ...second.spans] });
    const [long, short, skin, bone, pain, a, b] = document.mentions;
    const mentions = [long, short, gapped(skin, pain), bone, gapped(a, b)];
    const metadata = { pubtator: { relations: [['CID', 'X:1', 'X:2']] } };
    const { content, losses } = write(conll, { ...document, mentions, metadata });
    const [{ text, mentions: back }] = await readBack(content);
    assert.deepEqual(
      back.map(({ spans: [{ start, end }] }) => text.slice(start, end)),
      ['lung cancer', 'bone', 'a and b'],
    );
    assert.deepEqual(losses.sort(), [
      'attributes "negated"',
      'gaps in discontinuous mentions',
      'nested and overlapping mentions',
      'nested and overlapping mentions',
      'relations',
    ]);
  });
});

describe('an export for spaCy', () => {
  it('has every mention in a span group, and the outer ones as entities', async () => {
    const document = documentOf(
      '😀  [[lung] cancer]\n',
      { attributes: { side: 'left' } },
      UNLINKED,
    );
    const { content, losses } = write(await inProject(spacy), document);
    const { ents, spans, tokens } = JSON.parse(content);
    const common = { start: 3, label: 'Disease', 'attribute:negated': 'false' };
    const outer = {
      ...common,
      end: 14,
      text: 'lung cancer',
      kb_id: 'X:1',
      'attribute:side': 'left',
    };
    assert.deepEqual(
      [ents, spans],
      [[outer], { sc: [outer, { ...common, end: 7, text: 'lung', kb_id: '' }] }],
    );
    assert.deepEqual(
      tokens.map(({ start, end }) => `${start}-${end}`),
      ['0-1', '2-3', '3-7', '8-14', '14-15'],
    );
    assert.match(losses.join(), /^nested and overlapping "ents"[^,]*, which[^,]*$/);
  });

  it("reads a model's attributes too", async () => {
    const entity = { start: 3, end: 7, label: 'Disease', attributes: { negated: true, qid: 'Q1' } };
    const [{ mentions }] = await readBack(JSON.stringify({ text: 'No gout', ents: [entity] }));
    assert.deepEqual(
      [mentions[0].attributes, mentions[0].link],
      [{ negated: 'true' }, linkTo('Q1')],
    );
  });
});

describe('an export as a table', () => {
  const rowsOf = (content) => parse(content, { bom: true, columns: true });

  it('has names, attributes and context, and a row for a text without mentions', async () => {
    const reviewed = { status: 'REVIEWED', provenance: { author: 'annotator-a' } };
    const document = documentOf('No\n[gout], at "all".', {
      ...reviewed,
      attributes: { type: 'x' },
    });
    const { content } = write(await inProject(table), document, {
      ...documentOf('None'),
      id: '#b',
    });
    const [row, bare] = rowsOf(content);
    assert.deepEqual(row, {
      document_id: 'a',
      start: '3',
      end: '7',
      mention: 'gout',
      class: 'Disease',
      concept_id: 'X:1',
      concept_name: 'gout',
      negated: 'false',
      'attribute:type': 'x',
      context_before: 'No',
      context_after: ', at "all".',
      status: 'REVIEWED',
      author: 'annotator-a',
      note: '',
      confidence: '',
    });
    assert.equal(Object.values(bare).join(''), '#b');
    assert.deepEqual(
      (await readBack(content)).map(({ id, mentions }) => [id, mentions.length]),
      [
        ['a', 1],
        ['#b', 0],
      ],
    );
  });

  it('starts no cell as a formula, and reads the words back without the guard', async () => {
    const document = documentOf('@home [=1+1] -2', { note: '+A1', link: { kind: 'nil' } });
    const { content } = write(table, { ...document, id: '=cmd' });
    assert.deepEqual(
      Object.values<string>(rowsOf(content)[0]).filter((cell) => /^[=+\-@]/.test(cell)),
      [],
    );
    const [{ id, mentions }] = await readBack(content);
    assert.deepEqual([id, mentions[0].quoted, mentions[0].note], ['=cmd', '=1+1', '+A1']);
  });
});

for (const format of [conll, spacy, table]) {
  it(`reads ${format.name} back with the same mentions`, async () => {
    const unit = fc.constantFrom(...'a O 7 # " , . - _ ’ 語 😀 \t \n \n\n'.split(' '), ' ');
    const piece = fc.string({ unit, maxLength: 5 });
    const link = fc.constantFrom(
      ...[['X:1'], ['Q90'], ['7'], ['New York'], ['O'], ['A+B'], ['D1', 'D2']].map((ids) => ({
        link: linkTo(...ids),
      })),
      { link: { kind: 'nil' } },
      UNLINKED,
    );
    const attributes = fc.constantFrom(
      undefined,
      { negated: 'true', Presence: 'False' },
      { status: 'past', gold: 'X:2', dose: '250' },
    );
    const mention = fc.tuple(
      piece,
      piece,
      link,
      fc.constantFrom('Disease', 'NP', undefined),
      attributes,
    );
    const said = ({ mentions }) =>
      mentions.map((one) => [
        one.className,
        one.link,
        format === conll ? undefined : one.attributes,
        // A table has no text, so its offsets still count code points.
        format === table ? undefined : one.spans,
      ]);
    const comesBack = async (parts) => {
      const document = documentOf(
        parts.map(([before, inside]) => `${before}[x${inside}y]`).join(''),
        ...parts.map(([, , linked, className, own]) => ({ ...linked, className, attributes: own })),
      );
      const [back] = await readBack(write(format, document).content);
      assert.deepEqual(said(back), said(document));
    };
    await fc.assert(fc.asyncProperty(fc.array(mention, { maxLength: 4 }), comesBack), {
      seed: 3,
      numRuns: 100,
    });
  });
}
