import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describeMerged } from '../../../src/agreement/report';
import { changeFor } from '../../../src/annotations/deciding';
import { linkTo } from '../../../src/model/mention';
import { QUIET } from '../../../src/util/jobContext';
import { readConfig } from '../../../src/workspace/config/config';
import { gitNameIn } from '../../../src/workspace/config/gitName';
import { annotatorNamed, readTeam } from '../../../src/workspace/config/team';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { examplesOf } from '../../../src/workspace/learning/learningExamples';
import { readTrainingTexts } from '../../../src/workspace/learning/learningTexts';
import {
  checkGoldFolder,
  declareGold,
  recordMerge,
  writeGold,
} from '../../../src/workspace/tasks/adjudication';
import { compareAnnotatorFiles } from '../../../src/workspace/tasks/agreement';
import { assignTexts, parseShare } from '../../../src/workspace/tasks/assign';
import { indexTexts } from '../../../src/workspace/tasks/projectIndex';
import { queryWorkspace } from '../../../src/workspace/tasks/query';
import { teamStatus } from '../../../src/workspace/tasks/status';
import { loadVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { referent } from '../../support/cli';
import { collect, listener } from '../../support/core';
import { storedRecords } from '../../support/editor';
import { annotatedText } from '../../support/sidecars';
import { cloneOf, commitAll, git, openOnDisk, queueOf, work } from '../../support/team';
import { copyExamples, makeFolder, writeFiles } from '../../support/workspace';

const TEXT = 'Gout\nand flu.';
const GOUT = { words: 'Gout', id: 'X:1' };
const FLU = { words: 'flu', id: 'X:2' };

const numbered = (from, to) =>
  Object.fromEntries(
    Array.from({ length: to - from }, (_, index) => [
      `texts/${from + index}.txt`,
      `${TEXT} ${from + index}`,
    ]),
  );

function project(files, config = {}) {
  const root = makeFolder({
    'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb.csv' }], ...config }),
    'kb.csv': 'id,name\nX:1,podagra\nX:2,influenza\n',
    ...files,
  });
  const at = (name) => path.join(root, name);
  const assign = (
    annotators,
    { texts = 'texts', ...more }: Record<string, unknown> & { texts?: string } = {},
  ) => assignTexts({ root, texts: [at(texts)], annotators, ...more }, QUIET);
  const compare = (names = ['a', 'b'], more = {}) =>
    compareAnnotatorFiles(
      { annotators: names.map((name) => at(`annotators/${name}`)), ...more },
      QUIET,
    );
  return { root, at, assign, compare, status: () => teamStatus({ paths: [root] }, QUIET) };
}

const loads = ({ annotators }) => annotators.map(({ texts }) => texts);
const progress = ({ annotators }) =>
  annotators.map(({ name, texts, done, decisions }) => [name, texts, done, decisions]);

describe('assigning texts', () => {
  it('keeps all work when texts and annotators are added', async () => {
    const { root, assign } = project(numbered(0, 4));
    assert.deepEqual(loads(await assign(['a', 'b'], { overlap: 0.5 })), [3, 3]);
    const queue = queueOf(root, 'a');
    await work(queue[0], 'a', [GOUT]);
    const sidecar = readFileSync(`${queue[0]}.referent.jsonl`, 'utf8');
    writeFiles(root, numbered(4, 8));
    const again = await assign(['A', 'b', 'c']);
    assert.deepEqual([loads(again), again.shared], [[4, 4, 4], 4]);
    assert.ok(queue.every((text) => existsSync(text)));
    assert.equal(readFileSync(`${queue[0]}.referent.jsonl`, 'utf8'), sidecar);
    assert.ok(
      (await assign(['a', 'b', 'c'], { texts: '.', seed: 9 })).annotators.every(
        ({ added }) => added === 0,
      ),
    );
  });

  it('takes back only unstarted texts, and only when asked', async () => {
    const { root, assign } = project(numbered(0, 6));
    await assign(['a', 'b'], { overlap: 0 });
    assert.match((await assign(['c'])).notices[0].message, /No text is left for c/);
    const [started, edited] = queueOf(root, 'a');
    await work(started, 'a', [GOUT], { done: false });
    writeFileSync(edited, 'Corrected.');
    assert.deepEqual(loads(await assign(['b', 'c'], { reassign: true })), [2, 2, 2]);
    assert.deepEqual(queueOf(root, 'a'), [started, edited]);
  });

  it("copies bytes and stored suggestions, but nobody else's decisions", async () => {
    const latin = Buffer.from('Caf\xe9\r\n', 'latin1');
    const decided = { ...GOUT, provenance: { author: 'a' } };
    const { root, at, assign, status } = project(
      {
        'texts/sub/latin.rst': latin,
        'texts/draft.txt': 'Not included.',
        ...annotatedText('texts/one.rst', TEXT, [decided, { ...FLU, status: 'SELECTED' }]),
      },
      { encoding: 'windows-1252', include: ['texts/**/*.rst'] },
    );
    await assign(['a', 'b'], { overlap: 1 });
    assert.deepEqual(readFileSync(at('annotators/b/sub/latin.rst')), latin);
    const words = (name) =>
      storedRecords(root, `annotators/${name}/one.rst`).map(({ text }) => text);
    assert.deepEqual([words('a'), words('b')], [['Gout', 'flu'], ['flu']]);
    assert.deepEqual(progress(await status()), [
      ['a', 2, 0, 1],
      ['b', 2, 0, 0],
    ]);
  });

  it('copies an edited original again, unless someone has started or edited a copy', async () => {
    const { root, at, assign, status } = project(numbered(0, 3));
    await assign(['a', 'b'], { overlap: 1 });
    await work(at('annotators/a/1.txt'), 'a', [GOUT], { done: false });
    writeFileSync(at('annotators/b/2.txt'), 'Edited by b.');
    writeFiles(root, { 'texts/0.txt': 'New 0', 'texts/1.txt': 'New 1', 'texts/2.txt': 'New 2' });
    assert.match((await status()).notices[0].message, /originals of 3 documents .* have changed/);
    const { notices } = await assign(['a', 'b']);
    assert.deepEqual(
      ['a', 'b'].map((name) => queueOf(root, name).map((text) => readFileSync(text, 'utf8'))),
      [
        ['New 0', `${TEXT} 1`, `${TEXT} 2`],
        ['New 0', `${TEXT} 1`, 'Edited by b.'],
      ],
    );
    assert.match(notices[0].message, /\(0.txt\) have changed.*copied again/);
    assert.match((await status()).notices[0].message, /originals of 2 documents \(1, 2\)/);
  });

  it('names the originals whose decisions a merge would lack', async () => {
    const { at, assign, status } = project(numbered(0, 2));
    await work(at('texts/0.txt'), 'a', [GOUT], { done: false });
    await assign(['a', 'b'], { overlap: 1 });
    await work(at('texts/1.txt'), 'lead', [FLU]);
    assert.match(
      (await status()).notices[0].message,
      /originals of 1 document \(1\) are not merged/,
    );
  });

  it("knows an annotator by git's name, in any case and normal form", async () => {
    const { root, assign } = project(numbered(0, 2));
    await assign(['Zoë Annotator', 'b']);
    git(root, 'init');
    git(root, 'config', 'user.name', 'zoë annotator'.normalize('NFD'));
    const { annotators } = await readTeam(root);
    assert.equal(annotatorNamed(annotators, await gitNameIn(root)), 'Zoë Annotator');
  });

  it('makes a text of each document in a corpus file', async () => {
    const lines = ['{"id":"http://example.org/1","text":"Gout"}', '{"id":"two","text":"Flu"}'];
    const { assign, status } = project({ 'corpus.jsonl': lines.join('\n') });
    await assign(['a', 'b'], { texts: 'corpus.jsonl', overlap: 1 });
    const { annotators, notices } = await status();
    assert.deepEqual(
      annotators[1].unfinished.map(({ id }) => id),
      ['http://example.org/1', 'two'],
    );
    assert.deepEqual(notices, []);
  });

  it('says so if a name is taken by another text, and refuses what cannot work', async () => {
    const { at, assign } = project({
      ...numbered(0, 1),
      'more/0.txt': 'Another text.',
      'none/a.pdf': '%PDF',
    });
    await assert.rejects(
      assign(['a'], { overlap: 0.5 }),
      /needs 2 annotators here, and the team has 1/,
    );
    await assert.rejects(assign(['a'], { texts: 'none' }), /no text/);
    assert.equal(existsSync(at('referent.team.json')), false);
    await assign(['a']);
    assert.match(
      (await assign(['a'], { texts: 'more' })).notices[0].message,
      /other texts under the names of 1 document \(0.txt\)/,
    );
    assert.equal(readFileSync(at('annotators/a/0.txt'), 'utf8'), `${TEXT} 0`);
    await assert.rejects(assign(['b'], { texts: 'annotators/a' }), /name the originals/);
    for (const gold of ['texts', 'annotators/gold']) {
      await assert.rejects(checkGoldFolder(at(gold), [at('annotators/a')]), /folder of its own/);
    }
  });

  it('reads a share as people write it', () => {
    const written = ['0.2', '.2', '0,2', '20%', ' 20 % ', '1', '20', '-1', '', 'x'];
    assert.deepEqual(written.map(parseShare), [
      0.2,
      0.2,
      0.2,
      0.2,
      0.2,
      1,
      ...Array(4).fill(undefined),
    ]);
  });

  it("refuses a team's file that is newer, or names a folder elsewhere", async () => {
    const teamIn = (fields) =>
      readTeam(
        makeFolder({
          'referent.team.json': JSON.stringify({ format: 'referent-team', ...fields }),
        }),
      );
    await assert.rejects(teamIn({ version: 2 }), /format version 2/);
    await assert.rejects(
      teamIn({ version: 1, annotators: ['../x'] }),
      /cannot be the name of a folder/,
    );
  });
});

describe("an annotator's project", () => {
  it("has none of the others' decisions or curations: to count, to search or to learn from", async () => {
    const { root, at, assign } = project(numbered(0, 1));
    await assign(['a', 'b'], { overlap: 1 });
    await work(at('annotators/b/0.txt'), 'b', [GOUT]);
    await work(at('texts/0.txt'), 'lead', [GOUT]);
    writeFiles(root, {
      'annotators/b/referent.curations.jsonl':
        '{"format":"referent-curations","version":1}\n{"action":"add","text":"Gout","ids":["X:1"]}\n',
    });
    const configPath = at('referent.json');
    const seenBy = async (annotator) => {
      const { vocabulary } = await readConfig(configPath, assert.fail, annotator);
      const summaries = await indexTexts({ configPath, annotator, within: [root] });
      const query = { configPath, annotator, query: '?(X:1)', edited: [], limit: 9 };
      return [
        summaries.map(({ decided }) => decided),
        (await queryWorkspace(query, QUIET)).total,
        (await readTrainingTexts(vocabulary.learning!, assert.fail)).length,
      ];
    };
    assert.deepEqual(await seenBy('a'), [[0], 0, 0]);
    assert.deepEqual(await seenBy('b'), [[1], 1, 1]);
    assert.deepEqual(await seenBy(''), [[], 0, 0]);
    assert.deepEqual(await seenBy(undefined), [[0, 1, 1], 3, 2]);
  });

  it('takes a finished text for fully marked, even one without a mention', async () => {
    const { at } = project({
      'a.txt': 'Gout hurts. Nothing here.',
      'b.txt': 'Gout hurts. Unread.',
      'c.txt': 'Nothing.',
    });
    await work(at('a.txt'), 'a', [GOUT]);
    await work(at('b.txt'), 'a', [GOUT], { done: false });
    await work(at('c.txt'), 'a', []);
    const { vocabulary } = await readConfig(at('referent.json'), assert.fail);
    const texts = await readTrainingTexts(vocabulary.learning!, assert.fail);
    const examples = examplesOf(texts, (await loadVocabulary(vocabulary, QUIET)).linker);
    assert.deepEqual(
      examples.map(({ complete }) => complete),
      [undefined, [{ start: 0, end: 11 }], undefined],
    );
  });
});

describe('merging a team', () => {
  it('takes finished texts, and names each of the others', async () => {
    const { root, at, assign, compare, status } = project(numbered(0, 5));
    await assign(['a', 'b'], { overlap: 0.2 });
    const [a, b] = ['a', 'b'].map((name) =>
      queueOf(root, name).map((text) => path.basename(text, '.txt')),
    );
    const shared = a.find((id) => b.includes(id));
    const [[done, edited], [empty, started]] = [a, b].map((ids) =>
      ids.filter((id) => id !== shared),
    );
    const of = (name, id) => at(`annotators/${name}/${id}.txt`);
    for (const id of a) {
      await work(of('a', id), 'a', [GOUT]);
    }
    await work(of('b', empty), 'b', []);
    await work(of('b', started), 'b', [FLU], { done: false });
    writeFileSync(of('a', edited), `${TEXT} Edited.`);
    writeFiles(root, numbered(5, 6));

    const comparison = await compare();
    assert.equal(
      describeMerged(comparison),
      '2 of 6 texts (2 with one annotator, 3 unfinished, 1 left out)',
    );
    assert.deepEqual(
      Object.fromEntries(comparison.unfinished.map(({ id, annotators }) => [id, annotators])),
      { [shared!]: ['b'], [edited]: ['a'], [started]: ['b'] },
    );
    assert.match(comparison.notices[0].message, /Nobody has been assigned 1 document \(5\)/);
    await writeGold(at('gold'), comparison.texts, assert.fail);
    assert.deepEqual(
      readdirSync(at('gold')).filter((name) => name.endsWith('.txt')),
      [`${done}.txt`, `${empty}.txt`].sort(),
    );
    const found = await status();
    assert.deepEqual(progress(found), [
      ['a', 3, 2, 3],
      ['b', 3, 1, 1],
    ]);
    assert.equal(found.annotators[0].unfinished[0].state, 'reopened');
    assert.equal((await compare(['a', 'b'], { takesUnfinished: true })).texts.length, 5);
  });

  it('warns of a text that was reopened after it was merged, and of a missing annotator', async () => {
    const { at, assign, compare } = project(numbered(0, 1));
    await assign(['a', 'b', 'c'], { overlap: 1, copies: 3 });
    await Promise.all(['a', 'b'].map((name) => work(at(`annotators/${name}/0.txt`), name, [GOUT])));
    const { texts, notices } = await compare();
    assert.match(notices[0].message, /The team also has c/);
    await writeGold(at('gold'), texts, assert.fail);
    const { report, problems } = listener();
    const comparison = await compare(['a', 'b', 'c']);
    await recordMerge(at('gold'), comparison, report);
    assert.match(problems[0].message, /still has 1 document \(0\) from an earlier merge/);
    assert.equal(comparison.overall.documents, 1);
  });

  it('goes by done marks in folders that nobody assigned', async () => {
    const copies = (name) => ({
      [`annotators/${name}/1.txt`]: TEXT,
      [`annotators/${name}/2.txt`]: TEXT,
    });
    const { at, compare } = project({ ...copies('a'), ...copies('b') });
    await work(at('annotators/a/1.txt'), 'a', [GOUT]);
    await work(at('annotators/b/2.txt'), 'b', [GOUT], { done: false });
    const { texts, unfinished } = await compare();
    assert.deepEqual(
      [texts.map(({ id }) => id), unfinished],
      [['1'], [{ id: '2', annotators: ['b'] }]],
    );
  });

  it('scores classes and each attribute, with a default for no value', async () => {
    const scheme = {
      attributes: [{ name: 'present', values: ['true', 'false'], default: 'true' }],
    };
    const { at, assign, compare } = project({ 'texts/t.txt': 'w x y z' }, { scheme });
    await assign(['a', 'b'], { overlap: 1 });
    const marks = (classes, values) =>
      [...'wxyz'].map((words, index) => {
        const attributes =
          values[index] === undefined ? undefined : { present: String(values[index]) };
        return { words, className: classes[index], attributes };
      });
    await work(at('annotators/a/t.txt'), 'a', marks('PPQQ', [true, false, false]));
    await work(at('annotators/b/t.txt'), 'b', marks('PPQP', [undefined, undefined, false]));
    const { overall, texts } = await compare();
    // Three of four agree, and half would by chance. Of the 8 labels, 5 and 3 are alike.
    const expected = { units: 4, alike: 3, kappa: 0.5, alpha: 1 - (7 * 2) / (64 - 25 - 9) };
    assert.deepEqual([overall.classes, overall.attributes], [expected, { present: expected }]);
    assert.deepEqual(
      texts[0].disagreements.map(({ kind }) => kind),
      ['attributes', 'class'],
    );
  });

  it("keeps a person's change to the attributes of a merged mention", async () => {
    const { root, at, assign, compare } = project(numbered(0, 1));
    await assign(['a']);
    await work(at('annotators/a/0.txt'), 'a', [{ ...GOUT, attributes: { grade: '1' } }, FLU]);
    const merge = async () => writeGold(at('gold'), (await compare(['a'])).texts, assert.fail);
    await merge();
    const { file, save } = await openOnDisk(at('gold/0.txt'));
    file
      .mentions()
      .forEach((one) => file.apply(file.replacing({ ...one, attributes: { grade: '2' } })));
    await save();
    await merge();
    assert.deepEqual(
      storedRecords(root, 'gold/0.txt').map(({ attributes }) => attributes),
      [{ grade: '2' }, { grade: '2' }],
    );
  });

  it('keeps the relations of an imported text that one annotator links', async () => {
    const { root, at, assign, compare } = project({
      'brat/t.txt': TEXT,
      'brat/t.ann': 'T1\tDisease 0 4\tGout\nT2\tDisease 9 12\tflu\nR1\tWith Arg1:T1 Arg2:T2\n',
    });
    referent(['convert', 'brat', '--to', 'referent', '-o', 'texts/'], { cwd: root });
    await assign(['a']);
    const { file, save } = await openOnDisk(at('annotators/a/t.txt'));
    for (const mention of file.mentions()) {
      file.apply(changeFor(file, mention, { status: 'REVIEWED', link: linkTo('X:1') }, 'a'));
    }
    file.apply({ removed: [], added: [], done: file.finishing('a') });
    await save();
    await writeGold(at('gold'), (await compare(['a'])).texts, assert.fail);
    referent(['convert', 'gold', '--to', 'brat', '-o', 'out/'], { cwd: root });
    assert.match(readFileSync(at('out/t.ann'), 'utf8'), /^R1\tWith Arg1:T1 Arg2:T2/m);
  });

  it('keeps the letters of a gold outside "include", and the bytes of TEI', async () => {
    const tei =
      '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p><rs ref="X:2">Caf\xe9</rs>\r\nGout</p></body></text></TEI>';
    const files = {
      'texts/a.xml': Buffer.from(tei, 'latin1'),
      'texts/b.txt': Buffer.from('Caf\xe9 Gout', 'latin1'),
    };
    const { at, assign, compare, status } = project(files, {
      encoding: 'windows-1252',
      include: ['texts/*'],
    });
    assert.deepEqual((await assign(['a'])).notices, []);
    assert.deepEqual(progress(await status()), [['a', 2, 0, 0]]);
    for (const name of ['a.xml', 'b.txt']) {
      await work(at(`annotators/a/${name}`), 'a', [GOUT], { encoding: 'latin1' });
    }
    await declareGold(at('gold'), [at('annotators/a')]);
    await writeGold(at('gold'), (await compare(['a'])).texts, assert.fail);
    assert.deepEqual(readFileSync(at('gold/a.xml')), files['texts/a.xml']);
    const gold = await collect(readCorpus([at('gold')], { report: assert.fail }));
    assert.deepEqual(
      gold.map(({ text, mentions }) => [text.includes('Café'), mentions.length]),
      [
        [true, 2],
        [true, 1],
      ],
    );
  });

  it('gives the status of folders that nobody assigned', async () => {
    const root = copyExamples();
    const decisions = (name) =>
      ['gold-rush', 'hat-makers'].flatMap((text) =>
        storedRecords(root, `annotators/${name}/${text}.txt`),
      ).length;
    assert.deepEqual(
      progress(await teamStatus({ paths: [root] }, QUIET)),
      ['annotator-a', 'annotator-b'].map((name) => [name, 2, 0, decisions(name)]),
    );
  });
});

describe('two clones that git merges', () => {
  function clonesOf(root) {
    git(root, 'init');
    commitAll(root);
    return [cloneOf(root, 'a'), cloneOf(root, 'b', '--config', 'core.autocrlf=true')];
  }

  it('never conflict in assigned texts, whatever their line endings', async () => {
    const { root, assign, status } = project(numbered(0, 4));
    await assign(['a', 'b'], { overlap: 0.5 });
    for (const clone of clonesOf(root)) {
      const name = path.basename(clone);
      for (const text of queueOf(clone, name)) {
        assert.equal(readFileSync(text, 'utf8').includes('\r\n'), name === 'b');
        await work(text, name, [GOUT, FLU]);
      }
      commitAll(clone);
      git(root, 'pull', '--no-edit', clone);
    }
    const found = await status();
    assert.deepEqual(progress(found), [
      ['a', 3, 3, 6],
      ['b', 3, 3, 6],
    ]);
    assert.deepEqual([found.comparison?.ready, found.comparison?.overall.links.f1], [4, 1]);
  });

  it('both keep the concepts that they saved from a service', async () => {
    const { root, at, assign } = project(numbered(0, 2), {
      knowledgeBases: [{ service: 'https://example.org/' }],
    });
    await assign(['a', 'b']);
    for (const clone of clonesOf(root)) {
      writeFiles(clone, { 'referent.concepts.jsonl': `${path.basename(clone)}\n` });
      commitAll(clone);
      git(root, 'pull', '--no-edit', clone);
    }
    assert.equal(readFileSync(at('referent.concepts.jsonl'), 'utf8'), 'a\nb\n');
  });

  for (const style of ['merge', 'diff3']) {
    it(`keep all decisions and marks of a shared sidecar, in a conflict of style ${style}`, async () => {
      const { root, at } = project({ 'old.txt': TEXT, 'new.txt': TEXT });
      await work(at('old.txt'), 'lead', [{ words: 'and', status: 'REJECTED' }], { done: false });
      const [a, b] = clonesOf(root);
      for (const [clone, decision] of [
        [a, GOUT],
        [b, FLU],
      ] as const) {
        for (const name of ['old.txt', 'new.txt']) {
          await work(path.join(clone, name), path.basename(clone), [decision]);
        }
        commitAll(clone);
      }
      assert.throws(
        () => git(a, '-c', `merge.conflictStyle=${style}`, 'pull', b),
        ({ stdout }) => /CONFLICT/.test(stdout),
      );
      const expected = [
        ['a', 2, 2, 2],
        ['b', 2, 2, 2],
        ['lead', 2, 0, 1],
      ];
      assert.deepEqual(progress(await teamStatus({ paths: [a] }, QUIET)), expected);

      await work(path.join(a, 'new.txt'), 'a', [{ ...GOUT, note: 'checked' }]);
      assert.doesNotMatch(readFileSync(path.join(a, 'new.txt.referent.jsonl'), 'utf8'), /^[<=>|]/m);
      assert.deepEqual(progress(await teamStatus({ paths: [a] }, QUIET)), expected);
    });
  }
});
