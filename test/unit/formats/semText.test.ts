import assert from 'node:assert/strict';
import fc from 'fast-check';
import { referent } from '../../../src/formats/referent';
import { semText, semTextPlain } from '../../../src/formats/semText';
import { linkTo } from '../../../src/model/mention';
import { withVerdict } from '../../../src/model/operations';
import { extent, quote } from '../../../src/text/span';
import { mark, marked, readAs, writeAs } from '../../support/core';
import { anyDocument, byWayOf, comparable, mentionAt, readOne, writeOne } from './kazuAndSemText';

const OURS = 'referent.annotations';

function meaning(id, probability, fields = {}) {
  return { id, kind: 'UNKNOWN', probability, name: {}, description: {}, metadata: {}, ...fields };
}

function term(start, end, fields = {}) {
  const choice = { meaningStatus: 'TO_DISAMBIGUATE', selectedMeaning: null, meanings: [] };
  return { start, end, ...choice, metadata: {}, ...fields };
}

function sentence(start, end, terms = [], metadata = {}) {
  return { start, end, terms, metadata };
}

function textOf(text, sentences) {
  return { locale: '', text, sentences, metadata: {} };
}

const planet = { kind: 'ENTITY', name: { en: ['Venus'], '': ['♀'] }, metadata: { rank: 1 } };
const GODDESS = meaning('goddess', 0.2, { description: { it: ['dea'] } });
const VENUS = term(3, 8, {
  meaningStatus: 'SELECTED',
  selectedMeaning: meaning('planet', 7, planet),
  meanings: [
    meaning('planet', 0.6, planet),
    GODDESS,
    meaning('planet', 0.1, { kind: 'CONCEPT' }),
    meaning('', 0.1),
  ],
  metadata: { 'org.example': { pass: 1 } },
});
const SAMPLE = {
  locale: 'en',
  text: '😀 Venus glows. So hot. ',
  sentences: [
    sentence(0, 15, [VENUS], { 'org.example': [1] }),
    sentence(16, 23, [term(16, 16), term(19, 22, { meaningStatus: 'NOT_SURE' })]),
    sentence(24, 24),
  ],
  metadata: { semtext: 123 },
};

async function readWithProblems(json) {
  const { documents, problems } = await readAs(semText, JSON.stringify(json));
  const [{ text, mentions, sentences }] = documents;
  return {
    words: mentions.map(({ spans }) => quote(text, spans)),
    sentences: mark(text, sentences),
    messages: problems.map(({ message }) => message).join('\n'),
  };
}

describe('reading SemText', () => {
  it('reads terms in UTF-16 units, with their statuses and candidates', async () => {
    const { documents, problems } = await readAs(semText, JSON.stringify(SAMPLE));
    const [{ id, text, mentions }] = documents;
    assert.equal(id, 'input');
    const summary = mentions.map(({ spans, status, link }) => [quote(text, spans), status, link]);
    assert.deepEqual(summary, [
      ['Venus', 'SELECTED', linkTo('planet')],
      ['hot', 'NOT_SURE', undefined],
    ]);
    assert.deepEqual(mentions[0].meanings, [
      { id: 'planet', probability: 0.6 },
      { id: 'goddess', probability: 0.2 },
    ]);
    assert.equal(problems.length, 1);
    assert.match(problems[0].message, /a term covers no text/);
  });

  it('takes a list and JSON Lines, with ids from version 1 of our metadata or the file', async () => {
    const named = { ...textOf('b', []), metadata: { [OURS]: { version: 1, id: 'given' } } };
    const records = [textOf('a', []), named, textOf('c', [])];
    const lines = records.map((record) => JSON.stringify(record)).join('\n');
    for (const content of [JSON.stringify(records, null, 2), lines]) {
      const { documents } = await readAs(semText, content);
      const ids = documents.map(({ id }) => id);
      assert.deepEqual(ids, ['input', 'given', 'input-3']);
      assert.equal(writeAs(semText, documents).content, `${lines}\n`);
    }
  });

  it('refuses a text with a newer version of our metadata', async () => {
    const newer = { ...textOf('b', []), metadata: { [OURS]: { version: 3 } } };
    const { documents, problems } = await readAs(semText, JSON.stringify(newer));
    assert.deepEqual(documents, []);
    assert.match(problems[0].message, /format version 3/);
  });

  it('skips terms that SemText refuses, and cuts a sentence that overruns', async () => {
    const terms = [
      term(0, 2, { meaningStatus: 'REVIEWED' }),
      term(3, 5, { selectedMeaning: GODDESS }),
    ];
    const sentences = [sentence(0, 5, [...terms, term(6, 8)]), sentence(6, 12, [term(6, 8)])];
    const result = await readWithProblems(textOf('ab cd ef', sentences));
    assert.deepEqual([result.words, result.sentences], [['ef'], '[ab cd] [ef]']);
    assert.match(result.messages, /terms\.0: a REVIEWED term needs a "selectedMeaning" with an id/);
    assert.match(result.messages, /terms\.1: a TO_DISAMBIGUATE term cannot have/);
    assert.match(result.messages, /terms\.2: the term from 6 to 8 lies outside its sentence/);
    assert.match(result.messages, /a sentence ends after the text/);
  });

  it('corrects offsets that start again in each sentence, or count code points', async () => {
    const relative = await readWithProblems(textOf('ab. cd.', [sentence(4, 7, [term(0, 2)])]));
    assert.deepEqual(relative.words, ['cd']);
    assert.match(relative.messages, /start again in each sentence/);
    const points = await readWithProblems(textOf('😀 Venus', [sentence(0, 7, [term(2, 7)])]));
    assert.deepEqual([points.words, points.sentences], [['Venus'], '[😀 Venus]']);
    assert.match(points.messages, /count code points/);
  });

  it('detects its own files alone, in any key order and cut anywhere', () => {
    const long = 'x'.repeat(70_000);
    const heads = (values) => values.map((value) => JSON.stringify(value).slice(0, 65_536));
    const own = [
      SAMPLE,
      [textOf('a', [])],
      textOf(long, []),
      { sentences: [sentence(0, 1)], text: long },
    ];
    heads(own).forEach((head) => assert.ok(semText.detect(head), head.slice(0, 60)));
    const others = [
      { id: 'a', text: 'b', sentences: [] },
      { text: 'a', sentences: ['a'] },
      { locale: 'en', text: 'a' },
      { text: long },
    ];
    heads(others).forEach((head) => assert.ok(!semText.detect(head), head.slice(0, 60)));
  });
});

describe('writing SemText', () => {
  const readSample = async () => (await readAs(semText, JSON.stringify(SAMPLE))).documents[0];

  it('round-trips equal JSON, also by way of our own format', async () => {
    const document = await readSample();
    assert.deepEqual(writeOne(semText, document), { json: SAMPLE, losses: [] });
    const [stored] = await byWayOf(referent, [document]);
    assert.deepEqual(writeOne(semText, stored), { json: SAMPLE, losses: [] });
  });

  it('writes every key, and a locale that SemText can read', async () => {
    const terms = [{ end: 1, meaningStatus: 'REVIEWED', selectedMeaning: { id: 'x' } }];
    const sparse = { locale: 'pt_BR', text: 'a', sentences: [{ end: 1, terms }] };
    const full = term(0, 1, { meaningStatus: 'REVIEWED', selectedMeaning: meaning('x', 0) });
    const { json } = writeOne(semText, await readOne(semText, sparse));
    assert.deepEqual(json, { ...textOf('a', [sentence(0, 1, [full])]), locale: 'pt-BR' });
  });

  it("lets a person's link, status and span win over what was read", async () => {
    const after = async (edit) => {
      const document = await readSample();
      document.mentions[0] = edit(document.mentions[0]);
      return writeOne(semText, document).json.sentences[0].terms[0];
    };
    const verdict = (given) => after((mention) => withVerdict(mention, given, undefined));
    const reviewed = { ...VENUS, meaningStatus: 'REVIEWED' };
    assert.deepEqual(await verdict({ status: 'REVIEWED', link: linkTo('planet') }), reviewed);
    assert.deepEqual(await verdict({ status: 'REVIEWED', link: linkTo('goddess') }), {
      ...reviewed,
      selectedMeaning: GODDESS,
    });
    assert.deepEqual(await verdict({ status: 'NOT_SURE' }), {
      ...VENUS,
      meaningStatus: 'NOT_SURE',
      selectedMeaning: null,
    });
    assert.equal(await verdict({ status: 'REJECTED' }), undefined);
    const spans = [{ start: 3, end: 14 }];
    assert.deepEqual(await after((mention) => ({ ...mention, spans })), { ...VENUS, end: 14 });
  });

  it("keeps a person's mention of two that overlap, and else the longer", () => {
    const { text, spans } = marked('[[a] b] [[c] d] [e] f [g]');
    const mentions = [
      ...spans.slice(0, 3).map((span) => mentionAt([span])),
      mentionAt([spans[3]], { status: 'NOT_SURE' }),
      mentionAt(spans.slice(4)),
    ];
    const { json, losses } = writeOne(semText, { id: 'a', text, sections: [], mentions });
    assert.equal(mark(text, json.sentences), `[${text}]`);
    assert.equal(mark(text, json.sentences[0].terms), '[a b] [c] d [e f g]');
    const nested = 'nested or crossing mentions';
    assert.deepEqual(losses, [nested, nested, 'gaps in discontinuous mentions']);
  });

  it('writes no namespace of ours in the plain form, and counts what that loses', () => {
    const { text, spans } = marked('[a] [b]');
    const meanings = [
      { id: 'x', probability: 1 },
      { id: 'y', probability: 3 },
    ];
    const mentions = [
      mentionAt([spans[0]], { status: 'SELECTED', link: linkTo('y', 'x'), meanings }),
      mentionAt([spans[1]], { status: 'REVIEWED', link: { kind: 'nil' }, className: 'gene' }),
    ];
    const { json, losses } = writeOne(semTextPlain, { id: 'a', text, sections: [], mentions });
    const ranked = [meaning('y', 0.75), meaning('x', 0.25)];
    const terms = [
      term(0, 1, { meaningStatus: 'SELECTED', selectedMeaning: ranked[0], meanings: ranked }),
      term(2, 3, { meaningStatus: 'NOT_SURE' }),
    ];
    assert.deepEqual(json, textOf(text, [sentence(0, 3, terms)]));
    assert.deepEqual(losses.sort(), [
      'NIL links',
      'classes',
      'classes and raw scores of candidates',
      'document ids',
      'further concepts of composite links',
    ]);
  });

  function assertInOrderWithin(outer, spans) {
    const edges = [outer.start, ...spans.flatMap(({ start, end }) => [start, end]), outer.end];
    const sorted = edges.toSorted((a, b) => a - b);
    assert.deepEqual(edges, sorted);
  }

  /** The rules that SemText checks. */
  function assertValid({ text, sentences }) {
    assertInOrderWithin({ start: 0, end: text.length }, sentences);
    for (const each of sentences) {
      assertInOrderWithin(each, each.terms);
      for (const { meaningStatus, selectedMeaning, meanings } of each.terms) {
        const isChosen = ['SELECTED', 'REVIEWED'].includes(meaningStatus);
        assert.ok(isChosen ? selectedMeaning.id : selectedMeaning === null);
        assert.ok([selectedMeaning, ...meanings].every((one) => !one || one.probability >= 0));
      }
    }
  }

  it('writes any documents validly, and reads back all that it did not count as lost', async () => {
    const property = fc.asyncProperty(
      fc.array(anyDocument, { minLength: 1 }),
      async (documents) => {
        const { content, losses } = writeAs(semText, documents);
        const reread = await byWayOf(semText, documents);
        const lines = content.trimEnd().split('\n');
        let missing = 0;
        for (const [index, original] of documents.entries()) {
          const json = JSON.parse(lines[index]);
          assertValid(json);
          const mentions = original.mentions.map((each) => ({
            ...each,
            spans: [extent(each.spans)],
          }));
          const [before, after] = comparable([{ ...original, mentions }, reread[index]], 'semtext');
          const rest = ({ sections, sentences, mentions, ...others }) => others;
          assert.deepEqual(rest(after), rest(before));
          const given = before.mentions.map((each) => JSON.stringify(each));
          after.mentions.forEach((each) => assert.ok(given.includes(JSON.stringify(each))));
          const terms = json.sentences.flatMap((each) => each.terms);
          assert.deepEqual(
            terms.map(({ start, end }) => json.text.slice(start, end)),
            after.mentions.map((each) => each.text),
          );
          missing += before.mentions.length - after.mentions.length;
        }
        assert.equal(losses.filter((what) => what.startsWith('nested')).length, missing);
        assert.deepEqual(writeAs(semText, reread), { content, losses: [] });
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 25 });
  });
});
