import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describeOpinion } from '../../../src/agreement/report';
import { writeGold } from '../../../src/workspace/tasks/adjudication';
import { GoldText } from '../../../src/workspace/tasks/adjudicationText';
import { compareAnnotatorFiles } from '../../../src/workspace/tasks/agreement';
import { reopened, save } from '../../support/annotations';
import { referent } from '../../support/cli';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const TEXT = 'Gout and asthma';
const GOUT = { spans: [[0, 4]], text: 'Gout', status: 'REVIEWED', ids: ['D1'] };
const ASTHMA = { spans: [[9, 15]], text: 'asthma', status: 'REVIEWED', ids: ['D2'] };

/** One document for each list of mentions, numbered from 1. */
const jsonl = (...documents) =>
  documents
    .map((mentions, index) => {
      const id = String(index + 1);
      return `${JSON.stringify({ format: 'referent-document', version: 1, id, text: TEXT, mentions })}\n`;
    })
    .join('');

/** Each annotator is the first part of a file's path. */
async function compare(files, options = {}) {
  const folder = makeFolder(files);
  const names = new Set(Object.keys(files).map((file) => file.split('/')[0]));
  const annotators = [...names].map((name) => path.join(folder, name));
  const comparison = await compareAnnotatorFiles({ annotators, ...options }, listener());
  const disputes = comparison.texts
    .flatMap(({ disagreements }) => disagreements)
    .map(({ kind, opinions }) => [kind, ...opinions.map((one) => describeOpinion(one))]);
  const messages = comparison.notices.map(({ message }) => message).join('\n');
  return { ...comparison, folder, disputes, messages };
}

describe('the documents that an annotator has worked on', () => {
  it('include one that a corpus file lists without mentions', async () => {
    const both = [GOUT, ASTHMA];
    const { overall } = await compare({ 'a.jsonl': jsonl(both, both), 'b.jsonl': jsonl(both, []) });
    assert.deepEqual([overall.documents, overall.spans.f1], [2, 2 / 3]);
  });

  it("leave out one with nothing but a linker's suggestions", async () => {
    const suggested = [{ ...GOUT, status: 'SELECTED', matcher: 'exact' }];
    const files = { 'a.jsonl': jsonl([GOUT], [GOUT]), 'b.jsonl': jsonl([GOUT], suggested) };
    assert.equal((await compare(files)).overall.documents, 1);
    const machine = { 'a.jsonl': jsonl(suggested), 'b.jsonl': jsonl(suggested) };
    await assert.rejects(compare(machine), /no document can be compared.*unreviewed suggestion/);
  });
});

describe('answers that are only written differently', () => {
  const files = {
    'a.jsonl': jsonl([{ ...GOUT, ids: ['MESH:D006073'], class: 'Disease', note: 'acute' }]),
    'b.jsonl': jsonl([
      {
        ...GOUT,
        spans: [[0, 5]],
        text: 'Gout ',
        ids: ['mesh:D006073'],
        class: 'DISEASE',
        note: 'toe',
      },
    ]),
  };

  it('agree, and keep all their notes', async () => {
    const { overall, disputes, texts } = await compare(files);
    assert.deepEqual([overall.links.f1, disputes], [1, []]);
    assert.deepEqual(texts[0].agreed[0].opinions[0].mentions[0].note.split('\n'), ['acute', 'toe']);
  });

  it('differ if ids are compared letter for letter', async () => {
    assert.equal((await compare(files, { exactIds: true })).overall.links.f1, 0);
  });
});

describe('an annotator who was read in part', () => {
  const files = {
    'a.jsonl': jsonl([GOUT, ASTHMA]),
    'b.csv': 'document,start,end,text,concept_id\n1.txt,0,4,Gout,D1\n1.txt,9,15,scurvy,D2\n',
  };

  it('is named with the records whose words are not in the text', async () => {
    const { annotators, overall, messages } = await compare(files);
    assert.deepEqual([annotators.map(({ skipped }) => skipped), overall.spans.f1], [[0, 1], 2 / 3]);
    assert.match(messages, /b.csv was read in part: 1 record was skipped/);
  });

  it('is not merged', () => {
    const cwd = makeFolder(files);
    const { status, stderr } = referent(['agreement', 'a.jsonl', 'b.csv', '-o', 'gold/'], { cwd });
    assert.deepEqual([status, existsSync(path.join(cwd, 'gold'))], [2, false]);
    assert.match(stderr, /b.csv: 1 record was skipped, so nothing is merged/);
  });
});

describe('the attributes and relations of annotators', () => {
  /** `gout` and `asthma` are the ids that this annotator's file gives to the two mentions. */
  const brat = (name, gout, asthma, ...lines) => ({
    [`${name}/1.txt`]: TEXT,
    [`${name}/1.ann`]: [
      `${gout}\tDisease 0 4\tGout`,
      `${asthma}\tDisease 9 15\tasthma`,
      `N1\tReference ${gout} X:1\tGout`,
      `N2\tReference ${asthma} X:2\tasthma`,
      ...lines,
      '',
    ].join('\n'),
  });
  const team = {
    ...brat(
      'a',
      'T1',
      'T2',
      'A1\tUncertain T1',
      'A2\tSeverity T2 mild',
      'R1\tCauses Arg1:T1 Arg2:T2',
      'R2\tLike Arg1:T1 Arg2:T2',
    ),
    ...brat(
      'b',
      'T2',
      'T1',
      'A1\tSeverity T1 mild',
      'A2\tNegated T2',
      'R1\tLike Arg1:T1 Arg2:T2',
      'R5\tCauses Arg1:T2 Arg2:T1',
    ),
    ...brat(
      'c',
      'T7',
      'T8',
      'A1\tNegated T7',
      'A2\tSeverity T8 mild',
      'R1\tCauses Arg1:T7 Arg2:T8',
    ),
  };

  it('are disputed where one says Uncertain and two say Negated', async () => {
    const { disputes, messages } = await compare(team);
    assert.deepEqual(disputes, [
      ['attributes', 'X:1 [Disease] (Negated)', 'X:1 [Disease] (Uncertain)'],
    ]);
    assert.match(messages, /Not all annotators have 2 relations or events of 1 document/);
  });

  it('reach an export as they were adjudicated or agreed', async () => {
    const { folder, texts } = await compare(team);
    const gold = path.join(folder, 'gold');
    const [{ path: textPath, merged, disagreement }] = await writeGold(gold, texts, assert.fail);
    const file = await reopened({ textPath }, TEXT);
    const { mentions } = disagreement.opinions[0];
    file.apply(new GoldText(file, merged).answering(disagreement, mentions, 'judge'));
    await save(file);
    assert.equal(
      referent(['convert', 'gold', '--to', 'brat', '-o', 'out/'], { cwd: folder }).status,
      0,
    );
    const lines = readFileSync(path.join(folder, 'out/1.ann'), 'utf8').split('\n');
    const said = lines.filter((line) => /^[TAR]/.test(line) && !line.includes('Referent_status'));
    assert.deepEqual(said.map((line) => line.replace(/^[AR]\d+\t/, '')).sort(), [
      'Causes Arg1:T1 Arg2:T2',
      'Negated T1',
      'Severity T2 mild',
      'T1\tDisease 0 4\tGout',
      'T2\tDisease 9 15\tasthma',
    ]);
  });

  it('are disputed by one who gives none, unless their kind of file has none', async () => {
    const negating = brat('a', 'T1', 'T2', 'A1\tNegated T1');
    const plain = await compare({ ...negating, ...brat('b', 'T1', 'T2') });
    assert.deepEqual(plain.disputes, [['attributes', 'X:1 [Disease] (Negated)', 'X:1 [Disease]']]);
    const offsets = '1\t0\t3\tX:1\t1\tDisease\n1\t9\t14\tX:2\t1\tDisease\n';
    const { disputes, texts } = await compare({ '0.tsv': offsets, ...negating });
    assert.deepEqual(disputes, []);
    assert.equal(describeOpinion(texts[0].agreed[0].opinions[0]), 'X:1 [Disease] (Negated)');
  });

  it("are disputed in a table's columns and in own metadata, apart from bookkeeping", async () => {
    const row = (cells) =>
      `document,start,end,concept_id,assertion,created_at\n1,0,4,D1,${cells}\n`;
    const tables = async (cells) =>
      (await compare({ 'a.csv': row('absent,2020'), 'b.csv': row(cells) })).disputes;
    assert.deepEqual(await tables('absent,2021'), []);
    assert.deepEqual(await tables('present,2020'), [
      ['attributes', 'D1 (assertion: absent)', 'D1 (assertion: present)'],
    ]);
    const own = jsonl([{ ...GOUT, metadata: { study: { negated: true } } }]);
    const { disputes } = await compare({ 'a.jsonl': own, 'b.jsonl': jsonl([GOUT]) });
    assert.deepEqual(disputes, [['attributes', 'D1 (negated)', 'D1']]);
  });

  it('keep only those relations of PubTator files that all have', async () => {
    const file = (...relations) =>
      `1|t|${TEXT}\n1|a|x\n1\t0\t4\tGout\tD\tD1\n${relations.map((id) => `1\tCID\t${id}\tD1\n`).join('')}`;
    const { texts } = await compare({ 'a.txt': file('D7', 'D8'), 'b.txt': file('D8') });
    assert.deepEqual(texts[0].metadata.pubtator.relations, [['CID', 'D8', 'D1']]);
  });
});
