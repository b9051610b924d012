// Runs the command line on files with common mistakes.
import assert from 'node:assert/strict';
import path from 'node:path';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const CASES = path.join(__dirname, '../../fixtures/cases');

function run(folder, args) {
  const cwd = path.resolve(CASES, folder);
  const result = referent(['evaluate', ...args.split(' '), '--json'], { cwd });
  const json = result.stdout === '' ? undefined : JSON.parse(result.stdout);
  const counts = (measure = 'strong_link_match') => {
    const { ptp, fp, fn } = json.systems[0].measures[measure];
    return [ptp, fp, fn];
  };
  return { ...result, json, counts };
}

describe('referent evaluate on files with a common mistake', () => {
  // The right, the extra and the missing links, counted by hand.
  const scores = [
    ['class-in-other-case', 'gold.pubtator run.pubtator --class DISEASE', [4, 0, 0]],
    ['class-in-other-case', 'gold.pubtator run.pubtator --class Disease --literal', [3, 0, 1]],
    ['class-without-system-classes', 'gold.pubtator run.jsonl --class Disease', [1, 0, 0]],
    ['gold-is-a-sample', 'gold.pubtator run.pubtator --documents all', [2, 2, 0]],
    ['prefix-scores-zero', 'gold.pubtator run.pubtator --exact-ids', [0, 4, 4]],
    ['same-id-other-spelling', 'gold.jsonl run.jsonl', [4, 0, 0]],
    ['same-id-other-spelling', 'gold.jsonl run.jsonl --ignore-prefixes', [4, 0, 0]],
    ['unreviewed-suggestions-as-gold', 'gold run.pubtator --unreviewed', [1, 1, 1]],
    ['efo-orphanet-curie-and-url', 'gold.jsonl run.jsonl --kb efo.ttl', [3, 0, 0]],
    ['same-id-different-texts', 'gold.pubtator run.pubtator', [0, 2, 2]],
    ['percent-encoded-ids', 'gold.jsonl run.jsonl', [3, 0, 0]],
  ] as const;
  for (const [folder, args, expected] of scores) {
    it(`${folder}: ${args}`, () => assert.deepEqual(run(folder, args).counts(), expected));
  }

  it('takes a class in another case for the same in typed measures and breakdowns', () => {
    const { counts, json } = run('class-in-other-case', 'gold.pubtator run.pubtator --by-type');
    assert.deepEqual(counts('strong_typed_link_match'), [4, 0, 0]);
    assert.deepEqual(
      json.systems[0].byType.parts.map(({ name }) => name),
      ['Disease'],
    );
  });

  it('leaves out and counts a document that nobody judged', () => {
    const { counts, json, stderr } = run('gold-is-a-sample', 'gold.pubtator run.pubtator');
    assert.deepEqual([counts(), json.systems[0].unjudgedDocuments], [[2, 0, 0], 1]);
    assert.match(stderr, /1 document \(2\), left out as unjudged/);
  });

  it('leaves out and counts a suggestion that nobody reviewed', () => {
    const { counts, json, stderr } = run('unreviewed-suggestions-as-gold', 'gold run.pubtator');
    assert.deepEqual([counts(), json.gold.unreviewed], [[1, 0, 0], 1]);
    assert.match(stderr, /1 suggestion that nobody has reviewed.*--unreviewed/);
  });

  it('ignores an unambiguous prefix, and says so', () => {
    const { counts, stderr } = run('prefix-scores-zero', 'gold.pubtator run.pubtator');
    assert.deepEqual(counts(), [4, 0, 0]);
    assert.match(stderr, /^note: .*prefix was passed over in 4 ids/);
  });

  it('gives nothing for putting a span in a second cluster', () => {
    const { json, stderr } = run('one-span-in-two-nil-clusters', 'gold.tsv run.tsv hedged.tsv');
    const [plain, conflicting] = json.systems.map(({ measures }) => measures);
    for (const name of ['b_cubed', 'muc', 'mention_ceaf']) {
      assert.deepEqual(conflicting[name], plain[name]);
    }
    assert.equal(conflicting.b_cubed.fscore.toFixed(3), '0.667');
    assert.match(stderr, /hedged\.tsv puts 1 span in two or more clusters/);
  });

  it('trims blanks at the edges of spans', () => {
    const countsOf = (args) => run('span-with-edge-blank', args).counts('strong_mention_match');
    assert.deepEqual(countsOf('gold.jsonl run.jsonl'), [2, 0, 0]);
    assert.deepEqual(countsOf('gold.jsonl run.jsonl --literal'), [0, 2, 2]);
  });

  it('warns of a gold without links', () => {
    const { stderr } = run('gold-without-links', 'gold run.jsonl');
    assert.match(stderr, /No mention of gold has a link, so every link score is 0/);
  });

  for (const format of ['brat', 'bioc']) {
    it(`takes all links of a ${format} export for gold, though only one has a status`, () => {
      const mentions = [
        { spans: [[0, 4]], class: 'T', status: 'REVIEWED', ids: ['D1'] },
        { spans: [[9, 13]], class: 'T', status: 'SELECTED', ids: ['D2'] },
      ];
      const cwd = makeFolder({
        'a.jsonl': JSON.stringify({ id: 'd', text: 'Gout and ague', mentions }),
        'run.tsv': 'd\t0\t3\tD1\nd\t9\t12\tD2\n',
      });
      const out = format === 'brat' ? 'out' : 'out.xml';
      assert.equal(referent(['convert', 'a.jsonl', '--to', format, '-o', out], { cwd }).status, 0);
      assert.deepEqual(run(cwd, `${out} run.tsv`).counts(), [2, 0, 0]);
    });
  }

  it('does not mistake a first row of type weights without a number for a header', () => {
    const cwd = makeFolder({ 'a.tsv': 'd\t0\t3\tD1\t1\tA\n', w: 'A\tB\tn/a\nB\tA\t0.5\n' });
    assert.match(run(cwd, 'a.tsv a.tsv --type-weights w').stderr, /w:1: expected a gold class/);
  });

  it('refuses a gold folder that holds the run', () => {
    const lines = { 'all/gold.tsv': 'd\t0\t4\tD1\n', 'all/run.tsv': 'd\t6\t9\tD2\n' };
    const { status, stderr } = run(makeFolder(lines), 'all all/run.tsv');
    assert.equal(status, 2);
    assert.match(stderr, /all: this folder also holds run\.tsv/);
  });

  it('finds no difference significant in a single document', () => {
    const cwd = makeFolder({ 'gold.tsv': 'd\t0\t4\tD1\n', 'run.tsv': 'd\t0\t4\tD2\n' });
    const { json, stderr } = run(
      cwd,
      'gold.tsv gold.tsv run.tsv --significance -m strong_link_match',
    );
    assert.deepEqual(json.comparisons[0].differences.fscore.bootstrap, {
      oneSided: 1,
      twoSided: 1,
    });
    assert.match(stderr, /the gold has only 1\./);
  });

  it('leaves out what lies beyond the annotated part of an ELEVANT article', () => {
    const article = { id: 1, title: '', text: 'Paris and Rome' };
    const label = { id: 0, span: [0, 5], entity_id: 'Q90', name: 'Paris', type: 'LOC' };
    const cwd = makeFolder({
      'gold.jsonl': JSON.stringify({ ...article, evaluation_span: [0, 6], labels: [label] }),
      'run.tsv': '1\t0\t4\tQ90\n1\t10\t13\tQ220\n',
    });
    assert.deepEqual(run(cwd, 'gold.jsonl run.tsv').counts(), [1, 0, 0]);
  });

  describe('a threshold', () => {
    const LINE = 'd\t0\t4\tD1\t1\tDisease\n';
    const THRESHOLD = '--fail-under strong_link_match=0.9';

    it('is not met on a gold that was read in part', () => {
      const args = `gold.pubtator run.pubtator ${THRESHOLD}`;
      const { status, stderr, json } = run('skipped-pass-threshold', args);
      assert.deepEqual([status, json.skipped], [2, [{ file: 'gold.pubtator', records: 2 }]]);
      assert.match(stderr, /read in part: 2 records were skipped/);
    });

    const faults = {
      system: { 'run.tsv': `${LINE}d\tsix\t9\n` },
      corrections: {
        'gold.tsv.corrections.jsonl': '{"format":"referent-corrections","version":1}\n{"act\n',
      },
      'knowledge base': { 'kb.obo': '[Term]\nid: D1\nname: gout\n\n[Term]\nname: no id\n' },
    };
    const valid = { 'gold.tsv': LINE, 'run.tsv': LINE, 'kb.obo': '[Term]\nid: D1\nname: gout\n' };
    const statusWith = (files) =>
      run(makeFolder({ ...valid, ...files }), `gold.tsv run.tsv --kb kb.obo ${THRESHOLD}`).status;
    it('is met on valid files', () => assert.equal(statusWith({}), 0));
    for (const [name, files] of Object.entries(faults)) {
      it(`is not met with a skipped record in the ${name}`, () => {
        assert.equal(statusWith(files), 2);
      });
    }
  });

  describe('with nothing to score', () => {
    const document = (id, mention) => JSON.stringify({ id, text: id, mentions: [mention] });
    const link = { spans: [[0, 4]], status: 'SELECTED', ids: ['D1'] };
    const files = {
      'gold.jsonl': document('Gout', link),
      'linked.jsonl': document('Gout', { ...link, matcher: 'exact' }),
      'other.jsonl': document('Ague', link),
      'empty.tsv': '',
    };
    const causes = {
      'empty.tsv gold.jsonl': /empty\.tsv: /,
      'linked.jsonl gold.jsonl': /1 suggestion that nobody has reviewed.*The gold comes first/,
      'gold.jsonl other.jsonl': /none of its documents, such as "Ague"/,
    };
    for (const [args, cause] of Object.entries(causes)) {
      it(`exits with 2 for ${args}`, () => {
        const { status, stdout, stderr } = run(makeFolder(files), args);
        assert.deepEqual([status, stdout], [2, '']);
        assert.match(stderr, cause);
      });
    }
  });
});
