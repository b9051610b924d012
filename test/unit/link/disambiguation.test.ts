import assert from 'node:assert/strict';
import { disambiguate } from '../../../src/link/steps/disambiguation';
import { vocabularyOf } from '../../support/core';

const term = (id, name, ...lines) => [`[Term]\nid: ${id}\nname: ${name}`, ...lines].join('\n');
const def = (text) => `def: "${text}" []`;
const synonym = (text) => `synonym: "${text}" EXACT []`;

const KB = [
  'format-version: 1.2',
  term('T:bird', 'bird'),
  term('T:machine', 'machine'),
  term('T:heron', 'heron', 'is_a: T:bird'),
  term('T:digger', 'digger', 'is_a: T:machine'),
  term('T:crane1', 'crane', def('It wades in a marsh and builds a nest.'), 'is_a: T:bird'),
  term(
    'T:crane2',
    'crane',
    def('It lifts steel beams on a site.'),
    synonym('tower hoist'),
    'is_a: T:machine',
  ),
  term('T:jib', 'jib crane', 'is_a: T:crane2'),
  term('T:hoists', 'tower hoist hire'),
  term('T:as', 'Angelman syndrome', def('A disorder of the brain.'), synonym('AS')),
  term('T:maize', 'maize crop', synonym('corn plant')),
  term('T:corn', 'corn plants of Africa', synonym('corn plant')),
  term('T:same1', 'okapi', 'xref: X:1', synonym('forest giraffe')),
  term('T:same2', 'okapi', 'xref: X:1', 'xref: Y:7'),
  term('T:band', 'okapi'),
  term('X:1', 'Okapia johnstoni', 'xref: X:2'),
].join('\n\n');

describe('disambiguation', () => {
  let linker;
  before(async () => ({ linker } = await vocabularyOf(`${KB}\n`)));

  function suggest(text, disambiguation?, more = {}) {
    const steps = ['dictionary', 'disambiguation', 'crossReferences'];
    const settings = { steps, disambiguation, ...more };
    return linker.with({ settings }).suggest({ text, sections: [] });
  }
  const named = (word, text, chain?) =>
    suggest(text, chain).filter(({ spans: [{ start, end }] }) => text.slice(start, end) === word);
  const chosen = (word, text, chain?) => named(word, text, chain).map(({ link }) => link?.ids[0]);
  const only = (strategy, options = {}) => [{ strategy, ...options }];

  it('keeps two senses of a word apart in one paragraph, and says why', () => {
    const [bird, machine] = named('crane', 'A crane left its nest. A crane lifted two beams.');
    assert.deepEqual([bird.link.ids, machine.link.ids], [['T:crane1'], ['T:crane2']]);
    assert.equal(machine.status, 'SELECTED');
    assert.equal(machine.provenance.strategy, 'gilda-tf-idf');
    assert.match(machine.provenance.reason, /sentence .*“beam”/);
    // Each had a half, and the winner has all of the scores: (0.5 + 1) / 2.
    assert.deepEqual(
      machine.meanings.map(({ id, probability }) => [id, probability]),
      [
        ['T:crane2', 0.75],
        ['T:crane1', 0.25],
      ],
    );
  });

  it('stays open without evidence, and with even evidence', () => {
    assert.deepEqual(chosen('crane', 'We saw a crane there.'), [undefined]);
    assert.deepEqual(chosen('crane', 'A crane, a bird, a machine.'), [undefined]);
  });

  it('prefers the paragraph to a definition further off', () => {
    const text = 'We hired a tower hoist.\n\nThe marsh was still. A crane came.\n\nA crane fell.';
    assert.equal(chosen('crane', text)[0], 'T:crane1');
    assert.deepEqual(chosen('crane', 'We hired a tower hoist.\r\n\r\nA crane fell.'), ['T:crane2']);
  });

  it('takes a hint from the kind of a neighbour', () => {
    assert.deepEqual(chosen('crane', 'A heron and a crane.'), ['T:crane1']);
  });

  it('takes no open mention for a definition', () => {
    assert.deepEqual(chosen('crane', 'A crane, a crane.', only('defined-elsewhere')), [
      undefined,
      undefined,
    ]);
  });

  it('lets only a definition confirm a tentative mention', () => {
    assert.deepEqual(chosen('AS', 'AS is a disorder of the brain.'), [undefined]);
    assert.deepEqual(chosen('AS', 'AS is rare.\n\nAngelman syndrome is studied.'), ['T:as']);
  });

  it('takes no guess for a definition', () => {
    const work = linker.run(
      { text: 'A tower hoist, a crane.', sections: [] },
      {},
      'disambiguation',
    );
    work.drafts[0].provenance.strategy = 'guess';
    disambiguate(work, {
      ...linker.resources,
      settings: { disambiguation: only('defined-elsewhere') },
    });
    assert.equal(work.drafts[1].link, undefined);
  });

  it('compares unambiguous labels with each other mention, however many there are', () => {
    const text = `A crane. ${'A heron, a digger. '.repeat(20)} Ask for tower hoist hire.`;
    assert.deepEqual(chosen('crane', text, only('tf-idf')), ['T:crane2']);
    assert.deepEqual(chosen('crane', 'A crane and a heron.', only('tf-idf')), [undefined]);
  });

  it('is not blocked by a runner-up that is equivalent', () => {
    const chain = only('annotation-level');
    // Both have three statements, and the third okapi has one.
    assert.deepEqual(chosen('okapi', 'An okapi.', chain), ['T:same1']);
  });

  it('never fuses concepts that share a name', () => {
    for (const strategy of ['default-label', 'nearest-embedding']) {
      assert.deepEqual(chosen('crane', 'A crane.', only(strategy)), [undefined]);
    }
  });

  it('chooses the nearest name, above a threshold', () => {
    const choose = (threshold) =>
      chosen('corn plant', 'A corn plant.', only('nearest-embedding', { threshold }));
    // They share 9 of 10 and 21 trigrams: 0.62.
    assert.deepEqual([choose(0.6), choose(0.65)], [['T:corn'], [undefined]]);
  });

  it('limits a strategy to classes', () => {
    assert.deepEqual(chosen('crane', 'A crane.', only('annotation-level')), ['T:crane2']);
    assert.deepEqual(chosen('crane', 'A crane.', only('annotation-level', { classes: ['gene'] })), [
      undefined,
    ]);
  });

  it('simple: counts edge targets, looks only back, and forgets', () => {
    assert.deepEqual(chosen('crane', 'A crane, a jib crane, a crane.', only('simple')), [
      undefined,
      'T:crane2',
    ]);
    const text = 'A jib crane, a heron, a crane.';
    assert.deepEqual(chosen('crane', text, only('simple', { memory: 1 })), [undefined]);
    assert.deepEqual(chosen('crane', text, only('simple', { memory: 2 })), ['T:crane2']);
  });

  it('simple: remembers what it has just chosen', () => {
    const text = 'A jib crane, a crane, a crane.';
    assert.deepEqual(chosen('crane', text, only('simple', { memory: 1 })), [
      'T:crane2',
      'T:crane2',
    ]);
  });

  it('thematic: needs a share strictly above the threshold', () => {
    // The extended memory is {heron, bird}, and the wading crane leads to bird: 1/2.
    const text = 'A heron, a crane.';
    assert.deepEqual(chosen('crane', text, only('thematic')), [undefined]);
    assert.deepEqual(chosen('crane', text, only('thematic', { threshold: 0.49 })), ['T:crane1']);
  });

  describe('cross-references', () => {
    const referencesOf = (crossReferences) =>
      suggest('A forest giraffe.', undefined, { crossReferences })[0].metadata?.referent
        .crossReferences;

    it('are off unless prefixes are named', () => {
      assert.equal(referencesOf(undefined), undefined);
      assert.equal(referencesOf(['Z']), undefined);
    });

    it("go one hop, and have the target's own name", () => {
      assert.deepEqual(referencesOf(['x']), [
        { id: 'X:1', from: 'T:same1', name: 'Okapia johnstoni', className: undefined },
      ]);
    });
  });
});
