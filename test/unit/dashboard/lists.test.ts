import assert from 'node:assert/strict';
import { compareCases, isAtGoldLink, withinClass } from '../../../src/dashboard/changes';
import { listedCases } from '../../../src/dashboard/filters';
import { caseRows, findRow, groupCases, groupRows } from '../../../src/dashboard/groups';
import { GOLD, reportOf, SYSTEM, wordsAt } from './support';

describe('the list of errors', () => {
  let cases;
  before(async () => ({ cases } = await reportOf(GOLD, SYSTEM)));
  const listed = (filters) => wordsAt(cases, listedCases(cases, filters));

  it('has right answers only on request', () => {
    assert.deepEqual(listed({}), ['cold', 'Cold', 'flu', 'pain', 'bad cough']);
    assert.deepEqual(listed({ outcomes: ['correct nil'] }), ['ache']);
    assert.deepEqual(listed({ drill: { label: '', ids: [cases[0].id] } }), ['gout']);
  });

  it('applies every filter that is set', () => {
    assert.deepEqual(listed({ outcomes: ['extra'] }), ['pain', 'bad cough']);
    assert.deepEqual(listed({ className: 'Y' }), ['Cold', 'flu']);
    assert.deepEqual(listed({ className: 'Y', search: ' COLD' }), ['Cold']);
    assert.deepEqual(listed({ cause: 'AN/Dropped Modifier', review: 'suggested' }), ['bad cough']);
    assert.deepEqual(listed({ review: 'confirmed' }), []);
    assert.deepEqual(listed({ documentId: 'other' }), []);
  });

  it('groups words whatever their case, and opens one group', () => {
    const groups = groupCases(cases, listedCases(cases, {}), 'text');
    assert.deepEqual(
      groups.map(({ label }) => label),
      ['cold', 'bad cough', 'flu', 'pain'],
    );
    assert.deepEqual(
      groupRows(cases, groups, ['cold']).map(({ kind }) => kind),
      ['group', 'case', 'case', 'group', 'group', 'group'],
    );
  });

  it('keeps its place when rows go', () => {
    const place = { key: cases[3].id, row: 2 };
    assert.equal(findRow(caseRows(cases, [2, 3, 4]), place), 1);
    assert.equal(findRow(caseRows(cases, [1, 2, 4, 6]), place), 2);
    assert.equal(findRow(caseRows(cases, [1]), place), 0);
  });
});

describe('comparing two runs', () => {
  async function compared(gold, first, second) {
    const [before, after] = await Promise.all([reportOf(gold, first), reportOf(gold, second)]);
    const changes = compareCases(before.cases, after.cases);
    return [changes.fixed, changes.broken, changes.shared].map((list) =>
      list.map((change) => (change.after ?? change.before).context.mention),
    );
  }

  it('sorts errors into fixed, broken and shared', async () => {
    const changes = await compared(
      '[a|A] [b|B] [c|C] d e',
      'a [b|B] [c|X] [d|D] e',
      '[a|A] [b|X] c d [e|E]',
    );
    assert.deepEqual(changes, [['a', 'd'], ['b', 'e'], ['c']]);
  });

  it('treats equal answers as unchanged, even if other options score them differently', async () => {
    const [gold, system] = ['[a|D1] [b|D2]', '[a|MESH:D1] [b|MESH:D2]'];
    const [loose, exact] = await Promise.all(
      [false, true].map(async (exactIds) => (await reportOf(gold, system, { exactIds })).cases),
    );
    const sizes = (changes) => Object.values(changes).map(({ length }) => length);
    assert.deepEqual(sizes(compareCases(loose, exact)), [0, 0, 2]);
    assert.deepEqual(sizes(compareCases(exact, loose)), [0, 0, 0]);
  });

  it('compares only the class that one of them scored, and counts the links of the gold', async () => {
    const gold = '[a|A|X] [b|B|Y] c [d|NIL|X]';
    const [perfect, { cases }] = await Promise.all([
      reportOf(gold, gold),
      reportOf(gold, 'a b [c|C|X] d'),
    ]);
    const { broken } = compareCases(perfect.cases, withinClass(cases, 'X'));
    assert.deepEqual([broken.length, broken.filter(isAtGoldLink).length], [3, 1]);
  });

  it('does not take an extra span for fixed when it is now part of a shifted one', async () => {
    const changes = await compared('[a b|A]', '[a|A] [b|B]', 'a [b|B]');
    assert.deepEqual(changes, [[], [], ['a b']]);
  });
});
