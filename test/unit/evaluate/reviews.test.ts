import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { applyReviews, reviewEdit } from '../../../src/evaluate/reviews';
import { evaluateFiles } from '../../../src/workspace/tasks/evaluation';
import { editReviews, readReviews } from '../../../src/workspace/corpus/goldFiles';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';
import { errorsOf, evaluationOf } from '../dashboard/support';

// The dashboard of the first release wrote these files: every error was confirmed, under the
// options that each file's name gives.
const stored = (name) =>
  readFileSync(path.join(__dirname, '../../fixtures/stored/v1-reviewed', name), 'utf8');

function folderWith(name, files = {}) {
  return makeFolder({
    gold: stored('gold.pubtator'),
    run: stored('run.pubtator'),
    'kb.obo': stored('kb.obo'),
    'gold.reviews.jsonl': name ? stored(`${name}.reviews.jsonl`) : '',
    'gold.corrections.jsonl': name?.endsWith('same-ids') ? stored(`${name}.corrections.jsonl`) : '',
    ...files,
  });
}

function score(folder, { kb, ...options } = {}) {
  const [gold, run, obo] = ['gold', 'run', 'kb.obo'].map((name) => path.join(folder, name));
  const vocabulary = kb && { knowledgeBases: [{ path: obo }] };
  const request = { gold, systems: [run], vocabulary, details: ['causes'], ...options };
  return evaluateFiles(request, {
    report: (problem) => assert.fail(problem.message),
    progress() {},
  });
}

const confirmedIn = (evaluation) =>
  errorsOf(evaluation)
    .filter(({ cause }) => cause.confirmed)
    .map(({ context }) => context.mention.trim());

const ERRORS = [
  'asthma',
  'aspirin',
  'cold',
  'bad cough',
  'fever',
  'Breast and ovarian cancer',
  'migraine',
  'Pain',
  'rash',
];
const OPTIONS = [
  {},
  { ignorePrefixes: true },
  { exactIds: true },
  { className: 'Disease' },
  { kb: true },
  { kb: true, ignorePrefixes: true, className: 'Disease' },
  { kb: true, originalGold: true },
];

describe('stored reviews', () => {
  for (const name of ['plain', 'no-prefixes', 'one-class', 'same-ids', 'kb', 'kb-same-ids']) {
    it(`match their errors under all options, if made under "${name}"`, async () => {
      const folder = folderWith(name);
      for (const options of OPTIONS) {
        // "cold" was no error once its ids were declared the same. For "asthma" the review holds
        // the concept of which the run's id is an alternative, and only the knowledge base says so.
        const gone = [
          name.endsWith('same-ids') && 'cold',
          name.startsWith('kb') && !options.kb && 'asthma',
        ];
        const confirmed = confirmedIn(await score(folder, options));
        assert.deepEqual(
          confirmed.filter((words) => ERRORS.includes(words)),
          ERRORS.filter((words) => !gone.includes(words)),
          JSON.stringify(options),
        );
      }
    });
  }

  it('are kept and counted where they match no error', () => {
    // Two were of links that were wrong only by their prefix.
    const cwd = folderWith('plain');
    const { stderr } = referent(['evaluate', 'gold', 'run', '--causes'], { cwd });
    assert.match(stderr, /2 reviews match no error here, and are kept/);
    assert.equal(
      readFileSync(path.join(cwd, 'gold.reviews.jsonl'), 'utf8'),
      stored('plain.reviews.jsonl'),
    );
  });

  it('do not pass to another answer', async () => {
    const run = stored('run.pubtator').replace('cold\tDisease\tMESH:D12', 'cold\tDisease\tMESH:D5');
    const evaluation = await score(folderWith('no-prefixes', { run }));
    assert.deepEqual(
      confirmedIn(evaluation),
      ERRORS.filter((words) => words !== 'cold'),
    );
    assert.equal(evaluation.reviews.unmatched, 1);
  });

  it('match where a span was joined with the other of two that it overlaps', async () => {
    // With prefixes that differed, the closer span was chosen, not the one with the same concept.
    const reviews = ['["d",["0-2","D1"],[]]', '["d",["3-11","D2"],["0-11","MESH:D1"]]'].map(
      (error) => ({ error, class: 'DS', name: 'Wrong Annotation' }),
    );
    const report = await evaluationOf('[MI|D1] [bleeding|D2]', ['[MI bleeding|MESH:D1]']);
    applyReviews(report, reviews);
    assert.deepEqual(
      [confirmedIn(report), report.reviews.unmatched],
      [['MI bleeding', 'bleeding'], 0],
    );
  });

  it('can be withdrawn under other options, however their lines are formatted', async () => {
    const reformatted = stored('kb.reviews.jsonl').replaceAll('","name":"', '", "name": "');
    const folder = folderWith('kb', { 'gold.reviews.jsonl': reformatted });
    const gold = path.join(folder, 'gold');
    const evaluation = await score(folder, { kb: true, className: 'Disease' });
    const verdict = { kind: 'withdraw' };
    const reviews = await readReviews(gold, assert.fail);
    await editReviews(
      gold,
      reviewEdit(evaluation, reviews, { errors: errorsOf(evaluation), verdict }),
    );
    assert.deepEqual(await readReviews(gold, assert.fail), []);
  });
});

describe('a review', () => {
  const edit = (report, reviews, verdict) =>
    reviewEdit(report, reviews, { errors: errorsOf(report), verdict });
  const confirm = (report, reviews = []) => edit(report, reviews, { kind: 'confirm' }).added;

  it('has a key that depends on no option and no declaration', async () => {
    const keysIn = async (folder, options) =>
      errorsOf(await score(folder, options))
        .filter(({ context }) => ERRORS.includes(context.mention.trim()))
        .map(({ id }) => id);
    const plain = await keysIn(folderWith());
    const sameIds = '{"action":"sameIds","ids":["D10","MESH:D12"]}\n';
    const declared = folderWith(undefined, { 'gold.corrections.jsonl': sameIds });
    assert.equal(plain.length, ERRORS.length);
    for (const options of OPTIONS) {
      assert.deepEqual(await keysIn(declared, options), plain, JSON.stringify(options));
    }
  });

  it('holds for a system that spells the same answer differently, but not under another prefix', async () => {
    const reviews = confirm(await evaluationOf('[a|HP:1]', ['[a|HP:2]']));
    const report = await evaluationOf('[a|HP:1]', [
      '[a|http://purl.obolibrary.org/obo/HP_2]',
      '[a|GO:2]',
    ]);
    applyReviews(report, reviews);
    assert.deepEqual(
      report.systems.map(({ cases }) => cases[0].cause.confirmed),
      [true, false],
    );
  });

  it('of a missed mention does not pass to a system that finds it', async () => {
    const gold = '[a|A|X] [b|B|X]';
    const report = await evaluationOf(gold, ['a [b|B|X]', '[a|C|Y] [b|B|X]']);
    applyReviews(report, confirm(report));
    assert.deepEqual(
      report.systems.map(({ cases }) => cases[0].cause.confirmed),
      [true, false],
    );
  });

  it('is made once, and loses its note only if that is emptied', async () => {
    const report = await evaluationOf('[a|A]', ['a']);
    const cause = { class: 'DS', name: 'Generic Term' };
    const noted = edit(report, [], { kind: 'change', cause, note: 'see' }).added;
    assert.deepEqual(confirm(report, noted), []);
    const notesAfter = (note) => {
      const { added, removed } = edit(report, noted, { kind: 'change', cause, note });
      assert.deepEqual(removed, noted);
      return added.map((review) => review.note);
    };
    assert.deepEqual([notesAfter(undefined), notesAfter('')], [['see'], [undefined]]);
  });

  it('whose key was mistyped is counted', async () => {
    const report = await evaluationOf('[a|A]', ['a']);
    const [review] = confirm(report);
    applyReviews(
      report,
      ['[', '[1]', '["d",["x"],[]]'].map((error) => ({ ...review, error })),
    );
    assert.deepEqual([confirmedIn(report), report.reviews.unmatched], [[], 3]);
  });
});
