import assert from 'node:assert/strict';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { linkTo } from '../../../src/model/mention';
import { vocabularyOf } from '../../support/core';

const TEXT = 'aaaa bbbb cccc dddd';

/** A mention of the word at this place in `TEXT`. */
function word(place, id, fields = {}) {
  const spans = [{ start: 5 * place, end: 5 * place + 4 }];
  return { spans, status: 'SELECTED', meanings: [], link: id && linkTo(id), ...fields };
}

const reviewed = (place, id) => word(place, id, { status: 'REVIEWED' });
const typed = (place, id, className) => word(place, id, { className });

/** Each side has its mentions by document id. */
async function score(gold, system, options = {}, fields: object = { text: TEXT }) {
  const corpus = (name, side) =>
    collectCorpus(
      name,
      Object.entries(side).map(([id, mentions]) => ({ id, sections: [], mentions, ...fields })),
    );
  const report = evaluate(await corpus('gold', gold), [await corpus('run', system)], options);
  const [{ outcomes, measures, byType }] = report.systems;
  return {
    gold: report.gold,
    measures,
    byType,
    outcomes: Object.fromEntries(Object.entries(outcomes).filter(([, count]) => count > 0)),
    messages: report.notices.map(({ message }) => message).join('\n'),
  };
}

describe('what counts as gold', () => {
  const run = { d: [word(0, 'A'), word(1, 'B')] };

  it('is every link of a corpus that has neither decisions nor traces of a linker', async () => {
    const { outcomes, messages } = await score(run, run);
    assert.deepEqual([outcomes, messages], [{ 'correct link': 2 }, '']);
  });

  it('is the same for such a corpus in sidecars, with a warning', async () => {
    const source = { annotationPath: 'd.txt.referent.jsonl' };
    const { outcomes, messages } = await score(run, run, {}, { text: TEXT, source });
    assert.deepEqual(outcomes, { 'correct link': 2 });
    assert.match(messages, /imported as suggestions/);
  });

  it("is no linker's suggestion, even without any decision", async () => {
    const suggestion = word(1, 'X', { provenance: { matcher: 'exact' } });
    const { outcomes, gold } = await score({ d: [word(0, 'A'), suggestion] }, run);
    assert.deepEqual([outcomes, gold.unreviewed], [{ 'correct link': 1 }, 1]);
  });

  it('is a span that a person marked and left without a link', async () => {
    const { outcomes } = await score({ d: [reviewed(0, 'A'), word(1, undefined)] }, run);
    assert.deepEqual(outcomes, { 'correct link': 1, 'nil-as-link': 1 });
  });

  it('is a decision on a span that also has a suggestion', async () => {
    const { outcomes } = await score(
      { d: [word(0, 'X'), reviewed(0, 'A'), reviewed(1, 'B')] },
      run,
    );
    assert.deepEqual(outcomes, { 'correct link': 2 });
  });

  it('leaves out a system mention that overlaps only a suggestion', async () => {
    const over = (start, end) => word(0, 'B', { spans: [{ start, end }] });
    const { outcomes } = await score(
      { d: [reviewed(0, 'A'), word(1, 'X')] },
      { d: [word(0, 'A'), over(5, 14), over(0, 9)] },
    );
    assert.deepEqual(outcomes, { 'correct link': 1, extra: 1 });
  });

  it('is no document that has only suggestions, but one with a rejection or nothing', async () => {
    const rejected = word(2, undefined, { status: 'REJECTED' });
    const { outcomes, gold } = await score(
      { d: [reviewed(0, 'A')], open: [word(0, 'A')], seen: [word(0, 'A'), rejected], bare: [] },
      { d: [word(0, 'A')], open: [word(3, 'A')], seen: [word(2, 'A')], bare: [word(1, 'A')] },
    );
    assert.deepEqual(outcomes, { 'correct link': 1, extra: 2 });
    assert.deepEqual([gold.documents, gold.unjudgedDocuments], [3, 1]);
  });

  it("covers all of a system's documents if the gold has no texts, unless told otherwise", async () => {
    const sides = [{ d: [word(0, 'A')] }, { d: [word(0, 'A')], e: [word(0, 'A')] }] as const;
    assert.deepEqual((await score(...sides, {}, {})).outcomes, { 'correct link': 1, extra: 1 });
    const sample = await score(...sides, { documents: 'gold' }, {});
    assert.deepEqual(sample.outcomes, { 'correct link': 1 });
  });

  it('is reported as possibly swapped if it has confidence scores and the system has none', async () => {
    const scored = { d: [word(0, 'A', { provenance: { confidence: 0.4 } }), word(1, 'B')] };
    assert.match((await score(scored, run)).messages, /swapped/);
    assert.equal((await score(run, scored)).messages, '');
  });

  it('cannot have two texts under one id', async () => {
    const copies = ['Gout', 'Ague'].map((text) => ({ id: 'd', text, sections: [], mentions: [] }));
    const gold = await collectCorpus('gold', copies);
    assert.throws(() => evaluate(gold, [], {}), /different texts have the id "d"/);
  });
});

describe("another format's word for NIL", () => {
  const gold = { d: [word(0, 'A', { link: { kind: 'nil' } })] };

  it('is NIL', async () => {
    for (const id of ['-1', '--NME--', 'NIL', 'NIL0001']) {
      assert.deepEqual((await score(gold, { d: [word(0, id)] })).outcomes, { 'correct nil': 1 });
    }
  });

  it('is an id if the knowledge base has it', async () => {
    const { knowledgeBase } = await vocabularyOf('[Term]\nid: None\nname: None in Piedmont\n');
    const { outcomes } = await score(gold, { d: [word(0, 'None')] }, { knowledgeBase });
    assert.deepEqual(outcomes, { 'nil-as-link': 1 });
  });
});

describe('scoring one class', () => {
  const gold = { d: [typed(0, 'D', 'Disease'), typed(1, 'C', 'Chemical')] };
  const cases = [
    ["leaves out the gold's chemical", word(1, 'C'), {}],
    ['leaves out an unknown concept on its span', word(1, 'X'), {}],
    ['leaves out that chemical elsewhere', word(2, 'C'), {}],
    ['keeps a disease on its span', word(1, 'D'), { extra: 1 }],
    ['keeps an unknown concept elsewhere', word(2, 'X'), { extra: 1 }],
    ['infers a class that has another name', typed(1, 'C', 'CHEM'), {}],
    ['believes a class that the gold knows', typed(1, 'C', 'disease'), { extra: 1 }],
  ] as const;
  for (const [name, mention, errors] of cases) {
    it(name, async () => {
      const system = { d: [word(0, 'D'), mention] };
      const { outcomes } = await score(gold, system, { className: 'Disease' });
      assert.deepEqual(outcomes, { 'correct link': 1, ...errors });
    });
  }

  it("keeps a chemical on a disease's span, as a wrong link", async () => {
    const { outcomes } = await score(gold, { d: [word(0, 'C')] }, { className: 'Disease' });
    assert.deepEqual(outcomes, { 'wrong-link': 1 });
  });

  it('infers classes in a breakdown for a system without any', async () => {
    const system = { d: [word(0, 'D'), word(1, 'X'), word(2, 'D'), word(3, 'Y')] };
    const { byType } = await score(gold, system, { details: ['byType'] });
    const parts = byType?.parts.map(({ name, measures }) => {
      const { ptp, fp, fn } = measures.strong_link_match;
      return [name, ptp, fp, fn];
    });
    assert.deepEqual(parts, [
      [null, 0, 1, 0],
      ['Chemical', 0, 1, 1],
      ['Disease', 1, 1, 0],
    ]);
  });

  it('includes a mention that has it among several classes', async () => {
    const both = { d: [typed(0, 'A', 'PER|ORG'), typed(1, 'B', 'ORG'), typed(2, 'C', 'LOC')] };
    assert.deepEqual((await score(both, both, { className: 'ORG' })).outcomes, {
      'correct link': 2,
    });
  });
});

describe('type weights', () => {
  const sides = [{ d: [typed(0, 'A', 'Cell Line')] }, { d: [typed(0, 'A', 'Cell')] }] as const;
  const weighed = (gold, system) =>
    score(...sides, { typeWeights: [{ gold, system, weight: 0.5 }] });

  it('apply to any spelling of their classes', async () => {
    const { measures } = await weighed('cell_line', 'CELL');
    assert.equal(measures.strong_typed_mention_match.fscore, 0.5);
  });

  it('get a warning if none applies', async () => {
    assert.match((await weighed('Cell', 'Cell Line')).messages, /No row of the type weights/);
  });
});

describe('one long text', () => {
  it('shows an offset error that grows along its 10,000 mentions', async () => {
    const line = `${'Nothing of note was found here. '.repeat(3)}Gout.\n`;
    const side = (step) => ({
      d: Array.from({ length: 10_000 }, (_, index) => {
        const start = index * step + line.indexOf('Gout');
        return word(0, `D${index % 500}`, { spans: [{ start, end: start + 4 }] });
      }),
    });
    const options = { measures: ['strong_link_match'] };
    const fields = { text: line.repeat(10_000) };
    const { messages } = await score(side(line.length), side(line.length + 1), options, fields);
    assert.match(messages, /two characters for each line break/);
  });
});
