import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as referent from '../../src/library';
import { collect } from '../support/core';
import { makeFolder } from '../support/workspace';

const GOLD = '1|t|Gout and grippe\n1|a|\n1\t0\t4\tGout\tT\tD1\n1\t9\t15\tgrippe\tT\tD2\n\n';

describe('the library', () => {
  const folder = makeFolder({ kb: 'D1|OLD1||gout|podagra\nD2||influenza\n', gold: GOLD });
  const file = (name) => path.join(folder, name);
  const cache = process.env.REFERENT_CACHE;
  let knowledgeBase;
  before(async () => {
    process.env.REFERENT_CACHE = file('cache');
    knowledgeBase = await referent.loadKnowledgeBase(file('kb'));
  });
  after(() => {
    delete process.env.REFERENT_CACHE;
    Object.assign(process.env, cache && { REFERENT_CACHE: cache });
  });

  it('keeps the names that programs use', () => {
    const names = 'InputError annotate evaluate loadKnowledgeBase readDocuments writeDocuments';
    assert.deepEqual(
      names.split(' ').filter((name) => !referent[name]),
      [],
    );
  });

  it('finds concepts by any id and by label', () => {
    assert.deepEqual(knowledgeBase.find('OLD1').labels, ['gout', 'podagra']);
    assert.equal(knowledgeBase.find('D9'), undefined);
    assert.equal(knowledgeBase.search('influ')[0].id, 'D2');
  });

  it("uses the project's defaults and names, as the command line does", async () => {
    const certainty = { name: 'certainty', values: ['high', 'low'], default: 'high' };
    const line = (attributes) =>
      JSON.stringify({
        id: '1',
        text: 'Podagra',
        spans: [{ start: 0, end: 7, id: 'D1', attributes }],
      });
    const root = makeFolder({
      'referent.json': JSON.stringify({
        knowledgeBases: [{ path: 'kb.dict' }],
        scheme: { attributes: [certainty] },
      }),
      'kb.dict': 'D1||tophus\n',
      'gold.jsonl': line({}),
      'run.jsonl': line({ certainty: 'high' }),
    });
    const [gold, run] = ['gold.jsonl', 'run.jsonl'].map((name) => path.join(root, name));
    const quiet = { onProblem: () => undefined };
    for (const side of [gold, referent.readDocuments(gold, quiet)]) {
      assert.equal((await referent.evaluate(side, run, quiet)).attributes.certainty.accuracy, 1);
    }
    for (const [options, row] of [
      [{}, /tophus.*high/],
      [{ knowledgeBase }, /gout.*high/],
    ]) {
      const documents = referent.readDocuments(gold, quiet);
      await referent.writeDocuments(documents, file('table.csv'), {
        format: 'table',
        ...quiet,
        ...options,
      });
      assert.match(readFileSync(file('table.csv'), 'utf8'), row);
    }
  });

  it('annotates a string, with offsets into it', async () => {
    const { text, mentions } = await referent.annotate('😀 Podagra.', knowledgeBase);
    const found = mentions.map(({ spans: [span], link }) => [
      text.slice(span.start, span.end),
      link,
    ]);
    assert.deepEqual(found, [['Podagra', { kind: 'concepts', ids: ['D1'] }]]);
  });

  describe('after learning', () => {
    const OTHER = '2|t|Bad grippe\n2|a|\n2\t4\t10\tgrippe\tT\tD2\n\n';
    const both = path.join(makeFolder({ both: GOLD + OTHER }), 'both');
    const onProblem = () => undefined;
    const linkedBy = async (vocabulary) => {
      const documents = await collect(referent.readDocuments(both));
      return Promise.all(documents.map((document) => referent.annotate(document, vocabulary)));
    };
    const taught = () => referent.loadKnowledgeBase(file('kb'), { learn: [file('gold')] });

    it('does better, and is not scored on what it learnt from', async () => {
      const before = await referent.evaluate(both, await linkedBy(knowledgeBase));
      assert.equal(before.measures.strong_link_match.recall, 1 / 3);
      const copies = (await linkedBy(await taught())).map((document) => ({ ...document }));
      const after = await referent.evaluate(both, copies, { onProblem });
      const { rtp, fn } = after.measures.strong_link_match;
      assert.deepEqual([rtp, fn, after.leftOut.learntDocuments], [1, 0, 1]);
      assert.match(after.notices.join(), /learnt from 1 document \(1\) of the gold/);
    });

    it("scores all of another system's output, and warns of a saved run of its own", async () => {
      const options = { knowledgeBase: await taught(), onProblem };
      const other = await referent.evaluate(both, both, options);
      assert.deepEqual([other.measures.strong_link_match.rtp, other.notices], [3, []]);
      await referent.writeDocuments(await linkedBy(options.knowledgeBase), file('saved.jsonl'));
      const saved = await referent.evaluate(both, file('saved.jsonl'), options);
      assert.match(saved.notices.join(), /learnt from 1 document \(1\).*too high/);
    });
  });

  it('writes another format, and tells what that leaves out', async () => {
    const said = [];
    const options = { format: 'neleval', onProblem: ({ message }) => said.push(message) };
    await referent.writeDocuments(referent.readDocuments(file('gold')), file('out'), options);
    assert.equal(readFileSync(file('out'), 'utf8'), '1\t0\t3\tD1\t1\tT\n1\t9\t14\tD2\t1\tT\n');
    assert.match(said[0], /texts \(1\)/);
  });

  it('refuses a missing file and an unknown format', async () => {
    await assert.rejects(referent.loadKnowledgeBase(file('absent')), referent.InputError);
    await assert.rejects(referent.writeDocuments([], file('out'), { format: 'x' }), RangeError);
  });
});
