import assert from 'node:assert/strict';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

describe('referent evaluate', () => {
  const cwd = makeFolder({
    'gold.tsv': 'd\t0\t4\tD1\t1\tDisease\nd\t6\t9\tCTD:D2\t1\tDisease\n',
    'a/run.tsv': 'd\t0\t4\tD1\t1\tDisease\nd\t6\t9\tMESH:D2\t1\tDisease\n',
    'b/run.tsv': 'd\t0\t4\tOLD1\t1\tDisease\nd\t6\t9\tD2\t1\tDisease\nd\tsix\t9\n',
    'kb.txt': 'D1|OLD1||asthma\nD2||gout\n',
  });
  const run = (args, input) => referent(['evaluate', ...args.split(' ')], { cwd, input });
  const linkScores = ({ stdout }) =>
    JSON.parse(stdout).systems.map(({ name, measures }) => [
      name,
      measures.strong_link_match.fscore,
    ]);

  it('prints a table, and advice apart from it', () => {
    const { status, stdout, stderr } = run('gold.tsv a/run.tsv');
    assert.equal(status, 0);
    assert.match(stdout, /strong_link_match +0\.500 +0\.500 +0\.500 +1 +1 +1 +1\n/);
    assert.match(stdout, /wrong-link +1\n/);
    assert.match(stderr, /MESH:D2 and CTD:D2.*--ignore-prefixes/);
  });

  it('tells systems of one name apart, and reports a skipped line', () => {
    const result = run('gold.tsv a/run.tsv b/run.tsv --ignore-prefixes --json');
    assert.deepEqual(linkScores(result), [
      ['a/run.tsv', 1],
      ['b/run.tsv', 0.5],
    ]);
    assert.match(result.stderr, /run\.tsv:3: /);
  });

  it('follows alternative ids in a knowledge base', () => {
    assert.deepEqual(linkScores(run('gold.tsv b/run.tsv --kb kb.txt --json')), [['run.tsv', 1]]);
  });

  it('reads one side from stdin', () => {
    const result = run('gold.tsv - --json', 'd\t0\t4\tD1\nd\t6\t9\tD2\n');
    assert.deepEqual(linkScores(result), [['stdin', 1]]);
  });

  it('exits with 1 only under a threshold', () => {
    assert.equal(run('gold.tsv a/run.tsv --fail-under strong_link_match=0.5').status, 0);
    assert.equal(run('gold.tsv a/run.tsv --fail-under strong_link_match=0.51').status, 1);
  });

  const badInput = {
    'gold.tsv': /at least one system/,
    '- -': /stdin/,
    'gold.tsv absent.tsv': /absent\.tsv: no such file/,
    'gold.tsv gold.tsv --class Gene': /its classes are Disease/,
    'gold.tsv gold.tsv --from xml': /pubtator/,
    'gold.tsv gold.tsv --fail-under links=0.5': /strong_link_match/,
    'gold.tsv gold.tsv --fail-under entity_match=80': /from 0 to 1/,
    'gold.tsv gold.tsv --fail-under entity_match=': /from 0 to 1/,
  };
  for (const [args, cause] of Object.entries(badInput)) {
    it(`exits with 2 and gives the cause for: ${args}`, () => {
      const { status, stdout, stderr } = run(args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, cause);
    });
  }
});
