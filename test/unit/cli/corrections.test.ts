import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const fixture = (name) => readFileSync(path.join(__dirname, '../../fixtures/stored', name), 'utf8');
const FILES = {
  gold: '1|t|😀 Gout and flu, zorg\n1\t2\t6\tGout\tDisease\tD1\n1\t11\t14\tflu\tDisease\tD2\n',
  run: '1\t2\t5\tD7\t1\tDisease\n1\t11\t13\tD8\t1\tDisease\n',
};
const CORRECTIONS = fixture('v1.corrections.jsonl');

function evaluate(files, ...flags) {
  const cwd = makeFolder({ ...FILES, ...files });
  const result = referent(['evaluate', ...flags, '--json'], { cwd });
  return { ...result, cwd, report: result.status === 0 && JSON.parse(result.stdout) };
}

describe('corrections beside the gold', () => {
  it('of version 1 are scored, said, and shown with the original score', () => {
    const { report, stderr } = evaluate({ 'gold.corrections.jsonl': CORRECTIONS }, 'gold', 'run');
    assert.deepEqual(
      [report.systems[0].measures.strong_link_match.fscore, report.gold.mentions],
      [1, 3],
    );
    assert.deepEqual(
      [report.corrected.count, report.corrected.original.run.strong_link_match.fscore],
      [3, 0],
    );
    assert.match(stderr, /The gold has 3 corrections/);
  });

  it('can be left out', () => {
    const { report } = evaluate(
      { 'gold.corrections.jsonl': CORRECTIONS },
      'gold',
      'run',
      '--original-gold',
    );
    assert.deepEqual(
      [report.systems[0].measures.strong_link_match.fscore, report.corrected],
      [0, undefined],
    );
  });

  it('are reported, and not made, where the text has changed', () => {
    const files = {
      'gold.corrections.jsonl': CORRECTIONS,
      gold: FILES.gold.replace('zorg', 'zork'),
    };
    const { report, stderr } = evaluate(files, 'gold', 'run');
    assert.match(stderr, /corrections\.jsonl:3: the text no longer has "zorg"/);
    assert.equal(report.corrected.count, 2);
  });

  it('give a corrected corpus', () => {
    const cwd = makeFolder({ ...FILES, 'gold.corrections.jsonl': CORRECTIONS });
    const { stdout } = referent(['convert', 'gold', '--corrected', '--to', 'neleval'], { cwd });
    assert.deepEqual(stdout.match(/D\d|NIL:z/g), ['D7', 'D2', 'NIL:z']);
  });
});

describe('reviews beside the gold', () => {
  it('of version 1 still find their error', () => {
    const { report } = evaluate(
      { 'gold.reviews.jsonl': fixture('v1.reviews.jsonl') },
      'gold',
      'run',
      '--causes',
    );
    const [reviewed, other] = report.systems[0].errors.map(({ cause }) => cause);
    assert.deepEqual(
      [reviewed.class, reviewed.confirmed, reviewed.note, other.confirmed],
      ['DS', true, 'see the guideline', false],
    );
    assert.equal(report.systems[0].causes.byClass.DS, 1);
  });

  it('and corrections of a newer version are refused', () => {
    for (const kind of ['reviews', 'corrections']) {
      const newer = fixture(`v1.${kind}.jsonl`).replace('"version":1', '"version":3');
      const { status, stderr } = evaluate(
        { [`gold.${kind}.jsonl`]: newer },
        'gold',
        'run',
        '--causes',
      );
      assert.deepEqual([status, /:1: this is format version 3/.test(stderr)], [2, true]);
    }
  });
});

describe('referent evaluate', () => {
  it('runs a named evaluation, with our own linker among its systems', () => {
    const evaluations = { dev: { gold: 'gold', systems: ['run', 'referent:linker'] } };
    const config = JSON.stringify({ knowledgeBases: [{ path: 'kb' }], evaluations });
    const { report } = evaluate({ 'referent.json': config, kb: 'D1||gout\n' }, '--name', 'dev');
    assert.deepEqual(
      report.systems.map(({ name, outcomes }) => [name, outcomes['correct link']]),
      [
        ['run', 0],
        ['Referent (cross-validated)', 1],
      ],
    );
  });

  it('writes one offline file without folder names, in which markup cannot end the data', () => {
    const gold = FILES.gold.replace('zorg', '</script><!--');
    const { cwd, report } = evaluate({ gold }, 'gold', 'run', '--html', 'out.html');
    const html = readFileSync(path.join(cwd, 'out.html'), 'utf8');
    const state = JSON.parse(/id="referent-state">(.*?)<\/script>/s.exec(html)[1]);
    assert.ok(state.evaluation.texts[1].endsWith('</script><!--'));
    assert.ok(!html.includes(path.basename(path.dirname(cwd))));
    assert.match(html, /default-src 'none'; script-src 'sha256-/);
    assert.equal(report.systems[0].errors, undefined);
  });
});
