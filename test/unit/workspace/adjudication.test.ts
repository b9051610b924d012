import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { checkGoldFolder, writeGold } from '../../../src/workspace/tasks/adjudication';
import { GoldText } from '../../../src/workspace/tasks/adjudicationText';
import { compareAnnotatorFiles } from '../../../src/workspace/tasks/agreement';
import { reopened, save, shown } from '../../support/annotations';
import { referent } from '../../support/cli';
import { storedRecords } from '../../support/editor';
import { copyExamples, makeFolder } from '../../support/workspace';

const TEXT = '😀 Gout\nand flu\nand cold';
const SPANS = { Gout: [[2, 6]], flu: [[11, 14]], cold: [[19, 23]] };

function on(text, id, more = {}) {
  return { spans: SPANS[text], text, status: 'REVIEWED', ids: [id], ...more };
}

function sidecar(records) {
  const lines = [{ format: 'referent-annotations', version: 1 }, ...records];
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}

/** The folders a and b with the text t.txt, and short ways to compare and to merge them. */
function team(a, b, files = {}) {
  const folder = makeFolder({
    'a/t.txt': TEXT,
    'b/t.txt': TEXT,
    'a/t.txt.referent.jsonl': sidecar(a),
    'b/t.txt.referent.jsonl': sidecar(b),
    ...files,
  });
  const at = (name) => path.join(folder, name);
  const problems = [];
  const report = (problem) => problems.push(problem.message);
  const compare = (names = ['a', 'b']) =>
    compareAnnotatorFiles({ annotators: names.map(at) }, { report, progress() {} });
  const merge = async (names?) => writeGold(at('gold'), (await compare(names)).texts, report);
  const goldFile = () =>
    reopened({ textPath: at('gold/t.txt') }, readFileSync(at('gold/t.txt'), 'utf8'));
  return {
    at,
    problems,
    compare,
    merge,
    goldFile,
    gold: () => storedRecords(folder, 'gold/t.txt'),
  };
}

const brief = (records) => records.map(({ text, status, ids }) => `${text} ${ids ?? status}`);

describe('comparing the files of annotators', () => {
  it('counts only decisions, names authors, and says what is left out', async () => {
    const suggestion = on('flu', 'F', { status: 'SELECTED' });
    const { compare } = team(
      [on('Gout', 'G', { author: 'first' }), suggestion],
      [on('Gout', 'G')],
      {
        'a/u.txt': TEXT,
        'a/u.txt.referent.jsonl': sidecar([suggestion]),
        'b/u.txt': TEXT,
        'b/u.txt.referent.jsonl': sidecar([on('flu', 'F')]),
      },
    );
    const { overall, notices } = await compare();
    assert.deepEqual([overall.annotators, overall.spans.f1], [['b', 'first'], 1]);
    assert.deepEqual(
      notices.map(({ message }) => message),
      [
        'Only b has worked on 1 document (u): not compared.',
        'first has 2 unreviewed suggestions: not counted.',
      ],
    );
  });

  it('warns if no link is shared', async () => {
    const { notices } = await team([on('flu', 'D1')], [on('flu', 'D2')]).compare();
    assert.match(notices[0].message, /share 1 span but not one link/);
  });

  it('refuses texts that differ, but not for their line endings', async () => {
    const withText = (text) => team([on('flu', 'F')], [on('flu', 'F')], { 'b/t.txt': text });
    await assert.rejects(
      withText(`${TEXT}s`).compare(),
      /texts of a and b differ, first on line 3/,
    );
    const { overall } = await withText(TEXT.replaceAll('\n', '\r\n')).compare();
    assert.equal(overall.links.f1, 1);
  });

  it('takes the text for a file of offsets from another annotator', async () => {
    const { merge, gold } = team([on('Gout', 'G')], [], { 'c.tsv': 't\t2\t5\tG\t1\tDisease\n' });
    await assert.rejects(merge(['c.tsv', 'c.tsv']), /no annotator has the text of 1 document/);
    await merge(['a', 'c.tsv']);
    assert.deepEqual(brief(gold()), ['Gout G']);
  });
});

describe('building a gold set', () => {
  const disputed = (files?) =>
    team(
      [on('Gout', 'G'), on('cold', 'C1', { note: 'why' })],
      [on('Gout', 'G'), on('cold', 'C2')],
      files,
    );

  it('returns a set merged with itself, with stacked mentions, authors and notes', async () => {
    const stacked = on('Gout', 'G', { author: 'first', note: 'twice' });
    const unsure = { spans: SPANS.flu, text: 'flu', status: 'NOT_SURE' };
    const records = [
      stacked,
      stacked,
      unsure,
      { spans: SPANS.cold, text: 'cold', status: 'REJECTED' },
    ];
    const { merge, gold } = team(records, []);
    assert.deepEqual(await merge(['a', 'a']), []);
    const added = ['metadata', 'before', 'after'];
    const own = (record) => Object.entries(record).filter(([key]) => !added.includes(key));
    assert.deepEqual(gold().map(own).map(Object.fromEntries), records);
  });

  it('keeps the answers in a stored form, and changes nothing when run again', async () => {
    const { merge, gold } = disputed();
    await merge();
    const first = gold();
    assert.deepEqual(brief(first), ['Gout G', 'cold NOT_SURE']);
    const { checksum, ...trace } = first[1].metadata['referent-adjudication'];
    const answer = { place: '20-24', status: 'REVIEWED' };
    assert.match(checksum, /^[\da-f]{12}$/);
    assert.deepEqual(trace, {
      version: 1,
      outcome: 'open',
      places: ['20-24'],
      answers: [
        { annotator: 'a', mentions: [{ ...answer, ids: ['C1'], note: 'why' }] },
        { annotator: 'b', mentions: [{ ...answer, ids: ['C2'] }] },
      ],
    });
    assert.equal((await merge()).length, 1);
    assert.deepEqual(gold(), first);
  });

  it('follows the annotators, except where it was adjudicated, also with CRLF', async () => {
    const { at, merge, gold, goldFile } = disputed({ 'gold/t.txt': TEXT.replaceAll('\n', '\r\n') });
    const [{ merged, disagreement }] = await merge();
    const file = await goldFile();
    const { mentions } = disagreement.opinions[1];
    file.apply(new GoldText(file, merged).answering(disagreement, mentions, 'judge'));
    await save(file);
    assert.equal(shown(file), '😀 [Gout]\r\nand flu\r\nand [cold]');

    writeFileSync(at('b/t.txt.referent.jsonl'), sidecar([on('Gout', 'X'), on('cold', 'C1')]));
    assert.equal((await merge()).length, 1);
    assert.deepEqual(brief(gold()), ['Gout NOT_SURE', 'cold C2']);
    assert.equal(gold()[1].author, 'judge');
  });

  it('keeps what a person changed in the gold, and what a newer version wrote', async () => {
    const { at, merge, gold } = disputed();
    await merge();
    const [agreed, open] = gold();
    open.metadata['referent-adjudication'].version = 2;
    writeFileSync(at('gold/t.txt.referent.jsonl'), sidecar([{ ...agreed, ids: ['MINE'] }, open]));
    const before = gold();
    assert.deepEqual(await merge(), []);
    assert.deepEqual(gold(), before);
  });

  it('does not bring back a merged mention that a person rejected', async () => {
    const { at, merge, gold } = disputed();
    await merge();
    const [agreed, open] = gold();
    const rejected = { ...agreed, status: 'REJECTED', ids: undefined };
    writeFileSync(at('gold/t.txt.referent.jsonl'), sidecar([rejected, open]));
    await merge();
    assert.deepEqual(brief(gold()), ['Gout REJECTED', 'cold NOT_SURE']);
  });

  it('leaves alone a gold text that differs', async () => {
    const { merge, gold, problems } = disputed({ 'gold/t.txt': 'Other words' });
    await merge();
    assert.deepEqual(gold(), []);
    assert.match(problems.join(), /differs from the annotators'/);
  });

  it("refuses a folder in or around an annotator's, also through a link", async () => {
    const { at } = disputed();
    symlinkSync(at('a'), at('link'), 'junction');
    for (const name of ['a', 'a/gold', '.', 'link/new/gold']) {
      await assert.rejects(checkGoldFolder(at(name), [at('a')]), /a folder of its own/);
    }
    await checkGoldFolder(at('a-gold'), [at('a')]);
  });
});

describe('referent agreement', () => {
  it('writes a gold set that Evaluate takes, and lists the disagreements', () => {
    const cwd = copyExamples();
    const annotators = ['annotators/annotator-a', 'annotators/annotator-b'];
    const { stdout, stderr } = referent(['agreement', ...annotators, '--json', '-o', 'gold/'], {
      cwd,
    });
    assert.match(stderr, /with 4 open disagreements/);
    assert.deepEqual(
      JSON.parse(stdout).disagreements.map(({ kind }) => kind),
      ['link', 'boundaries', 'not sure', 'marked by some'],
    );
    for (const annotator of annotators) {
      const { systems } = JSON.parse(
        referent(['evaluate', 'gold', annotator, '--json'], { cwd }).stdout,
      );
      assert.equal(systems[0].measures.strong_all_match.fscore, 1);
    }
    assert.equal(referent(['agreement', annotators[0]], { cwd }).status, 2);
  });
});
