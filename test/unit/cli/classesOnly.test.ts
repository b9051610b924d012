import assert from 'node:assert/strict';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const CONFIG = { 'referent.json': '{"scheme": {"classes": ["Person", "Place"]}}' };
const PEOPLE = 'Ada Bob Cleo Dora Emil Finn Gus Hana Ivo Jill Kurt Lena'.split(' ');
const PLACES = 'Turin Oslo Lima Bern Riga Kyiv Accra Delhi Quito Perth Rome Graz'.split(' ');

/** Three sentences a person, in CoNLL's columns. */
const GOLD = PEOPLE.map(
  (person, at) =>
    `-DOCSTART- O\n\nThen O\ndoctor O\n${person} B-Person\nwent O\nto O\n${PLACES[at]} B-Place\n. O\n\n` +
    `It O\nrained O\nin O\n${PLACES[at]} B-Place\n, O\nsaid O\ndoctor O\n${person} B-Person\n. O\n\n` +
    `${PLACES[at]} B-Place\nis O\n${['old', 'big', 'cold'][at % 3]} O\n. O\n\n`,
).join('');

function run(args, cwd) {
  const { status, stdout, stderr } = referent(args, { cwd });
  assert.equal(status, 0, stderr);
  return stdout;
}

const described = (line) =>
  JSON.parse(line).mentions.map((one) => [one.text, one.status, one.class, one.ids ?? one.nil]);

describe('a project with classes only', () => {
  const TEXT = ['--text', 'Then doctor Zora went to Minsk. Oslo is far.'];
  const SUGGESTED = [
    ['Zora', 'TO_DISAMBIGUATE', 'Person', undefined],
    ['Minsk', 'TO_DISAMBIGUATE', 'Place', undefined],
    ['Oslo', 'TO_DISAMBIGUATE', 'Place', undefined],
  ];

  it('imports gold as decisions, and suggests spans and classes for new names from them', () => {
    const cwd = makeFolder({ ...CONFIG, 'gold.conll': GOLD });
    run(['convert', 'gold.conll', '--reviewed', '--to', 'referent', '-o', 'texts/'], cwd);
    const [first] = run(['convert', 'texts', '--to', 'referent'], cwd).split('\n');
    assert.deepEqual(described(first)[0], ['Ada', 'REVIEWED', 'Person', undefined]);
    assert.deepEqual(described(run(['annotate', ...TEXT, '--to', 'referent'], cwd)), SUGGESTED);
  });

  it('learns the same from --learn', () => {
    const cwd = makeFolder({ ...CONFIG, 'gold.conll': GOLD });
    const args = ['annotate', ...TEXT, '--learn', 'gold.conll', '--to', 'referent'];
    assert.deepEqual(described(run(args, cwd)), SUGGESTED);
  });
});
