import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compareCases } from '../../../src/dashboard/changes';
import { compareRuns, differencesOf, predecessorsOf } from '../../../src/dashboard/runs';
import { answersToKeep, keptCases } from '../../../src/evaluate/history/answers';
import type { ScoredRun } from '../../../src/evaluate/history/scoredRun';
import { summaryColumns } from '../../../src/evaluate/systemsTable';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import {
  keepRuns,
  readAnswers,
  readHistory,
  readRuns,
  removeRun,
} from '../../../src/workspace/corpus/runHistory';
import { evaluateFiles } from '../../../src/workspace/tasks/evaluation';
import { referent } from '../../support/cli';
import { collect, listener } from '../../support/core';
import { makeFolder, writeFiles } from '../../support/workspace';
import { GOLD, reportOf, SYSTEM } from '../dashboard/support';

/** One mention for each id, at positions of their own. A dash is no mention. */
const tsv = (ids, document = 'd') =>
  ids
    .split(' ')
    .map((id, at) => (id === '-' ? '' : `${document}\t${10 * at}\t${10 * at + 4}\t${id}\t1\tX\n`))
    .join('');

function project() {
  const folder = makeFolder({ 'gold.tsv': tsv('A B C D') });
  const gold = path.join(folder, 'gold.tsv');
  async function keep(answers, options = {}, more = {}) {
    writeFiles(folder, { 'run.tsv': answers });
    const systems = [path.join(folder, 'run.tsv')];
    const request = { gold, systems, ...options, details: ['causes' as const] };
    const evaluation = await evaluateFiles(request, { ...listener(), progress: () => undefined });
    return (await keepRuns({ gold, evaluation, options, ...more })).at(0);
  }
  async function changes(...runs) {
    const [before, after] = await Promise.all(
      runs.map(async (run) => ({ ...run, cases: keptCases(await readAnswers(gold, run.answers)) })),
    );
    return Object.values(compareRuns(before, after)).map(({ length }) => length);
  }
  return { folder, gold, keep, changes, file: `${gold}.runs/history.jsonl` };
}

describe('the history of runs', () => {
  it('gives the same changes from kept answers as from the cases themselves', async () => {
    const [first, second] = await Promise.all([reportOf(GOLD, SYSTEM), reportOf(GOLD, GOLD)]);
    const places = (before, after) =>
      Object.values(compareCases(before, after)).map((list) =>
        list.map((change) => (change.after ?? change.before).context.start).sort(),
      );
    const kept = ({ cases }) => keptCases(answersToKeep(cases));
    assert.equal(places(first.cases, second.cases)[0].length, 5);
    assert.deepEqual(places(kept(first), second.cases), places(first.cases, second.cases));
    assert.deepEqual(places(kept(second), kept(first)), places(second.cases, first.cases));
  });

  it('says when the options or the gold differ, and blames neither on the system', async () => {
    const { folder, keep, changes } = project();
    const first = await keep(tsv('A b C -'));
    const reordered = tsv('A B C D').split(/^/m).reverse().join('');
    writeFiles(folder, { 'gold.tsv': reordered });
    const second = await keep(tsv('A b C -'), { minConfidence: 0.5 });
    writeFiles(folder, { 'gold.tsv': tsv('X b C D E') + tsv('F', 'new') });
    const third = await keep(tsv('A b C D') + tsv('G', 'new'));
    const original = await keep(tsv('A'), { originalGold: true });
    assert.match(differencesOf(third, original)[0].sentence, /to “.*, original gold”/);
    const whatDiffers = (run) => differencesOf(first, run).map(({ what }) => what);
    assert.deepEqual([second, third].map(whatDiffers), [['options'], ['gold']]);
    // D is fixed. A and E are wrong by the new gold, but are answered as before.
    assert.deepEqual(await changes(first, third), [1, 0, 2]);
  });

  it('compares systems of ids alone by concept, and shows no span scores for them', async () => {
    const { folder, keep, changes } = project();
    writeFiles(folder, { 'gold.tsv': tsv('A B C D A') });
    const listing = (ids) => JSON.stringify({ id: 'd', entities: ids.map((id) => ({ id })) });
    const first = await keep(listing(['A', 'B', 'X']));
    const second = await keep(listing(['B', 'C', 'Y']));
    // C and X are fixed, A and Y are broken, and both lack D.
    assert.deepEqual(await changes(first, second), [2, 2, 1]);
    assert.deepEqual(
      summaryColumns([first]).map(({ title }) => title),
      ['document P', 'document R', 'document F1'],
    );
  });

  it('skips a repeat if asked, shares equal answers, and removes them with their last run', async () => {
    const { gold, keep } = project();
    const once = { skipsRepeats: true };
    const first = await keep(tsv('A B'), {}, once);
    assert.equal(await keep(tsv('A B'), {}, once), undefined);
    const second = await keep(tsv('A B'), {}, { ...once, note: ' again ' });
    assert.equal(second.note, 'again');
    await removeRun(gold, first);
    assert.ok(await readAnswers(gold, second.answers));
    await removeRun(gold, second);
    assert.deepEqual(await readRuns(gold, assert.fail), []);
    assert.deepEqual(readdirSync(`${gold}.runs`).sort(), ['.gitattributes', 'history.jsonl']);
  });

  it('is merged by git without a conflict, even if both branches began it', async () => {
    const { folder: cwd, gold, keep } = project();
    const settings = ['user.name=test', 'user.email=test@example.org', 'commit.gpgsign=false'];
    const git = (args) =>
      execFileSync('git', [...settings.flatMap((one) => ['-c', one]), ...args.split(' ')], { cwd });
    ['init -qb main', 'add gold.tsv', 'commit -qm gold'].forEach(git);
    for (const branch of ['first', 'second']) {
      git(`checkout -qb ${branch} main`);
      await keep(tsv(`A ${branch}`), {}, { note: branch });
      ['add gold.tsv.runs', 'commit -qm run'].forEach(git);
    }
    git('merge -q --no-edit first');
    const notes = (await readRuns(gold, assert.fail)).map(({ note }) => note);
    assert.deepEqual(notes, ['first', 'second']);
  });

  it('joins the runs of a system, and a new name to the run before if both stood alone', () => {
    const joined = (written) => {
      const runs = written.split(' ').map(([system, time]) => ({ system, time }));
      return Array.from(predecessorsOf<ScoredRun & { time: string }>(runs), (pair) =>
        pair.map(({ system, time }) => system + time).join('<'),
      ).join(' ');
    };
    assert.equal(joined('a1 b2 b3 c4'), 'b2<a1 b3<b2 c4<b3');
    assert.equal(joined('a1 b2 a3 b4'), 'a3<a1 b4<b2');
    assert.equal(joined('a1 b1 b2 a2 c3'), 'b2<b1 a2<a1');
  });

  it('survives repeated lines and a bad line, and does not trust damaged answers', async () => {
    const { gold, keep, file } = project();
    const runs = [await keep(tsv('A')), await keep(tsv('A B'))];
    const [header, first, second] = readFileSync(file, 'utf8').split('\n');
    const outside = first.replace(runs[0].answers, '../../a');
    writeFileSync(file, [header, second, outside, '=======', header, first, second].join('\r\n'));
    const history = await readHistory(gold);
    assert.deepEqual(history.runs, JSON.parse(JSON.stringify(runs)));
    assert.deepEqual(history.faults, [
      'line 3: "answers" must be 16 hex digits',
      'line 4: this is a marker of a git conflict; delete it to keep both sides',
    ]);
    appendFileSync(
      `${gold}.runs/${runs[0].answers}.jsonl`,
      '{"document":"e","right":[],"errors":[]}',
    );
    assert.equal(await readAnswers(gold, runs[0].answers), null);
  });

  it('is no part of a corpus whose folder it lies in', async () => {
    const { folder, keep } = project();
    await keep(tsv('A x'));
    const context = listener();
    const documents = await collect(readCorpus([folder], context));
    const files = documents.map(({ source }) => path.basename(source.annotationPath));
    assert.deepEqual([files, context.problems], [['gold.tsv', 'run.tsv'], []]);
  });

  const stored = path.join(__dirname, '../../fixtures/stored/v1-runs/gold.pubtator');

  it('opens whole in version 1', async () => {
    const runs = await readRuns(stored, assert.fail);
    assert.deepEqual(
      runs.map(({ note, options, measures }) => [note, options, measures.strong_link_match.ptp]),
      [
        ['first', {}, 1],
        [undefined, { className: 'Disease', minConfidence: 0.5 }, 2],
      ],
    );
    const cases = keptCases(await readAnswers(stored, runs[0].answers));
    assert.deepEqual(
      cases.map(({ outcome, gold, system }) => [outcome, gold?.words, system?.concepts[0].id]),
      [
        ['wrong-link', 'cold', 'D9'],
        ['missing', 'bad cough', 'D3'],
        ['correct link', '', 'D1'],
      ],
    );
  });

  it('is refused untouched in a newer version', async () => {
    const { folder, gold, keep, file } = project();
    const newer = readFileSync(`${stored}.runs/history.jsonl`, 'utf8').replace(
      '"version":1',
      '"version":9',
    );
    writeFiles(folder, { 'gold.tsv.runs/history.jsonl': newer });
    await assert.rejects(keep(tsv('A')), /format version 9/);
    assert.deepEqual([readFileSync(file, 'utf8'), readdirSync(`${gold}.runs`).length], [newer, 1]);
    assert.match((await readHistory(gold)).faults[0], /format version 9/);
  });

  it('is written only with --keep, and is listed and compared by "runs"', async () => {
    const { folder: cwd, keep } = project();
    const run = (args) => referent(args.split(' '), { cwd });
    writeFiles(cwd, { 'run.tsv': tsv('A x C -') });
    run('evaluate gold.tsv run.tsv');
    assert.deepEqual(readdirSync(cwd).sort(), ['gold.tsv', 'run.tsv']);
    run('evaluate gold.tsv run.tsv -m muc --keep --note baseline');
    await keep(tsv('y B C D'), { exactIds: true });
    // Link F1 is 2 * 2 / (3 + 4), and then 3 / 4.
    assert.match(
      run('runs gold.tsv').stdout,
      /baseline\n.* options\n\nrun\.tsv, link F1: 0\.571 ▁█ 0\.750\n/,
    );
    const { stdout, stderr } = run('runs gold.tsv 1 2');
    assert.match(stdout, /link F1 +0\.571 +0\.750 +\+0\.179\n[^]*2 errors fixed, 1 broken/);
    assert.match(stdout, /: A → y; gold: A\n/);
    assert.match(stderr, /options changed .* letter for letter/);
  });
});
