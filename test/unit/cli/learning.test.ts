import assert from 'node:assert/strict';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { editCorrections } from '../../../src/workspace/corpus/goldFiles';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const KB = 'id\tname\nD1\tgout\nD2\tflu\n';

/** A PubTator document whose title is these words and its id, with the words linked. */
const marked = (id, words, concept, title = `${words} ${id}`) =>
  `${id}|t|${title}\n${id}|a|End.\n${id}\t0\t${words.length}\t${words}\tIll\t${concept}\n\n`;

const linksIn = ({ stdout }) =>
  stdout
    .split('\n')
    .filter((line) => line.includes('\t'))
    .map((line) => line.split('\t').slice(3, 6).join(' ').trim());

const project = (learning) => JSON.stringify({ knowledgeBases: [{ path: 'kb.tsv' }], learning });

describe('annotate, with learning', () => {
  const FILES = {
    'kb.tsv': KB,
    'one.pubtator': marked('1', 'podagra', 'D1'),
    'two.pubtator': marked('2', 'grippe', 'D2'),
    'new.txt': 'Both podagra and grippe.',
  };
  const annotate = (cwd, args, more = {}) =>
    referent(['annotate', '--to', 'pubtator', ...args], { cwd, ...more });
  const KB_ONLY = ['--kb', 'kb.tsv'];

  it('learns from each gold', () => {
    const cwd = makeFolder(FILES);
    assert.deepEqual(linksIn(annotate(cwd, [...KB_ONLY, 'new.txt'])), []);
    const result = annotate(cwd, [
      ...KB_ONLY,
      'new.txt',
      '--learn',
      'one.pubtator',
      '--learn',
      'two.pubtator',
    ]);
    assert.deepEqual(linksIn(result), ['podagra Ill D1', 'grippe Ill D2']);
    assert.doesNotMatch(result.stderr, /learnt from/);
  });

  it('links without any knowledge base, with probabilities that are numbers', () => {
    const terms = [
      ['acute podagra', 'D1'],
      ['winter grippe', 'D2'],
    ];
    const cwd = makeFolder({
      'referent.json': '{"knowledgeBases": []}',
      gold: Array.from({ length: 40 }, (_, id) => marked(`${id}`, ...terms[id % 2])).join(''),
      'new.txt': 'acute podagra 77. winter grippe 78.',
    });
    const { stdout } = referent(['annotate', 'new.txt', '--learn', 'gold'], { cwd });
    const probabilities = [...stdout.matchAll(/"probability":([^,}]+)/g)].map(([, value]) =>
      Number(value),
    );
    assert.ok(
      probabilities.length > 0 && probabilities.every((value) => value >= 0 && value <= 1),
      stdout,
    );
    const read = referent(['convert', '-', '--to', 'neleval'], { input: stdout });
    assert.deepEqual(read.stdout.match(/D\d/g), ['D1', 'D2']);
  });

  it('learns nothing from links that the linker has given to spans', () => {
    const cwd = makeFolder({
      ...FILES,
      spans: marked('1', 'gout', 'D2'),
      'other.tsv': 'id\tname\nX1\tacne\n',
    });
    referent(['annotate', 'spans', ...KB_ONLY, '--given-spans', '-o', 'linked.jsonl'], { cwd });
    const result = annotate(cwd, [
      '--text',
      'gout, acne',
      '--kb',
      'other.tsv',
      '--learn',
      'linked.jsonl',
    ]);
    assert.deepEqual(
      linksIn(result).map((link) => link.split(' ').at(-1)),
      ['X1'],
    );
  });

  it('trains once, and again when the gold changes', () => {
    const cwd = makeFolder(FILES);
    const cache = makeFolder();
    const run = () =>
      annotate(cwd, [...KB_ONLY, 'new.txt', '--learn', 'one.pubtator'], {
        env: { REFERENT_CACHE: cache },
      });
    // A file that is written again is a new file.
    const files = () => readdirSync(cache).map((name) => statSync(path.join(cache, name)).ino);
    run();
    const first = files();
    assert.equal(first.length, 2);
    assert.deepEqual(linksIn(run()), ['podagra Ill D1']);
    assert.deepEqual(files(), first);
    writeFileSync(path.join(cwd, 'one.pubtator'), marked('1', 'podagra', 'D2'));
    assert.deepEqual(linksIn(run()), ['podagra Ill D2']);
  });

  it('applies the corrections beside the gold', async () => {
    const cwd = makeFolder(FILES);
    const words = { spans: [[0, 7]], text: 'podagra', class: 'Ill' };
    await editCorrections(path.join(cwd, 'one.pubtator'), {
      added: [{ action: 'edit', document: '1', remove: words, add: { ...words, ids: ['D2'] } }],
    });
    assert.deepEqual(linksIn(annotate(cwd, [...KB_ONLY, 'new.txt', '--learn', 'one.pubtator'])), [
      'podagra Ill D2',
    ]);
  });

  it("follows the project's settings, in queries too", () => {
    const decision = {
      text: 'grippe',
      spans: [[0, 6]],
      status: 'REVIEWED',
      ids: ['D2'],
      class: 'Ill',
    };
    const cwd = makeFolder({
      ...FILES,
      'referent.json': project({ gold: ['one.pubtator'] }),
      'old.txt': 'grippe',
      'old.txt.referent.jsonl': `{"format":"referent-annotations","version":1}\n${JSON.stringify(decision)}\n`,
    });
    assert.deepEqual(linksIn(annotate(cwd, ['new.txt'])), ['podagra Ill D1', 'grippe Ill D2']);
    assert.match(referent(['query', 'gout'], { cwd }).stdout, /^new\.txt:1:6\tpodagra\tD1/);
    assert.deepEqual(linksIn(annotate(cwd, [...KB_ONLY, 'new.txt'])), []);
    writeFileSync(
      path.join(cwd, 'referent.json'),
      project({ gold: ['one.pubtator'], fromDecisions: false }),
    );
    assert.deepEqual(linksIn(annotate(cwd, ['new.txt'])), ['podagra Ill D1']);
  });

  it('warns of a document that it has learnt from, under any id', () => {
    const input = marked('9', 'podagra', 'D1', 'podagra 1');
    const { stderr } = annotate(makeFolder(FILES), [...KB_ONLY, '-', '--learn', 'one.pubtator'], {
      input,
    });
    assert.match(
      stderr,
      /warning: stdin: the document "9" has the id or the text of one that was learnt from/,
    );
  });

  it('keeps given spans and classes, and neither their links nor other mentions', () => {
    const input = marked('1', 'gout', 'D2', 'gout and flu');
    const result = annotate(makeFolder(FILES), [...KB_ONLY, '-', '--given-spans'], { input });
    assert.deepEqual(linksIn(result), ['gout Ill D1']);
  });

  it('does not learn the links of given spans', () => {
    const cwd = makeFolder(FILES);
    const args = [...KB_ONLY, '--given-spans', '--learn', 'one.pubtator'];
    const result = annotate(cwd, [...args, 'one.pubtator']);
    assert.match(linksIn(result).join(), /^podagra Ill/);
    assert.doesNotMatch(result.stdout, /D1/);
    assert.match(result.stderr, /nothing is learnt from 1 document/);
    const piped = annotate(cwd, [...args, '-'], { input: FILES['one.pubtator'] });
    assert.notEqual(piped.status, 0);
    assert.match(piped.stderr, /give the input as a file/);
  });

  it('refuses gold that is missing or has no texts or mentions, and spans that are not given', () => {
    const cwd = makeFolder({
      ...FILES,
      'offsets.tsv': '1\t0\t3\tD1\t1.0\tIll\n',
      'bare.pubtator': '1|t|Gout.\n1|a|It hurts.\n',
    });
    for (const [args, message] of [
      [['new.txt', '--learn', 'gone'], /gone: /],
      [['new.txt', '--learn', 'offsets.tsv'], /learning needs texts/],
      [['new.txt', '--learn', 'bare.pubtator'], /learning needs mentions/],
      [['new.txt', '--given-spans'], /not in a known annotation format/],
      [['--text', 'gout', '--given-spans'], /has no spans/],
    ]) {
      const { status, stderr } = annotate(cwd, [...KB_ONLY, ...args]);
      assert.notEqual(status, 0);
      assert.match(stderr, message);
    }
  });
});

describe("evaluating Referent's own linker", () => {
  const ids = Array.from({ length: 20 }, (_, index) => String(index + 1));
  function score(files, system = 'referent:linker') {
    const cwd = makeFolder({ 'kb.tsv': KB, 'referent.json': project({}), ...files });
    const args = ['evaluate', 'gold.pubtator', system, '--json', '-m', 'strong_link_match'];
    const { systems, notices } = JSON.parse(referent(args, { cwd }).stdout);
    const [{ name, measures }] = systems;
    return {
      name,
      recall: measures.strong_link_match.recall,
      notices: notices.map(({ message }) => message).join('\n'),
    };
  }
  const shared = ids.map((id) => marked(id, 'podagra', 'D1')).join('');

  it('learns from the other folds, and says so', () => {
    const { name, recall, notices } = score({ 'gold.pubtator': shared });
    assert.deepEqual([name, recall], ['Referent (cross-validated)', 1]);
    assert.match(notices, /cut into 5 parts/);
  });

  it('offers the untrained linker', () => {
    const { name, recall } = score({ 'gold.pubtator': shared }, 'referent:dictionary');
    assert.deepEqual([name, recall], ['Referent (untaught)', 0]);
  });

  it('does not learn from copies of a text under other ids', () => {
    const copies = ids.map((id) => marked(id, 'podagra', 'D1', 'podagra again')).join('');
    assert.equal(score({ 'gold.pubtator': copies }).recall, 0);
  });

  it("learns from the project's gold, but from nothing with a scored id or text", () => {
    const withTraining = (training) =>
      score({
        'gold.pubtator': marked('1', 'podagra', 'D1'),
        'train.pubtator': training,
        'referent.json': project({ gold: ['train.pubtator'], fromDecisions: false }),
      }).recall;
    assert.equal(withTraining(marked('2', 'podagra', 'D1')), 1);
    assert.equal(withTraining(marked('1', 'podagra', 'D1', 'podagra anew')), 0);
    assert.equal(withTraining(marked('2', 'podagra', 'D1', 'podagra  1')), 0);
  });
});
