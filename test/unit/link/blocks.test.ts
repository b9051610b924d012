import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { train } from '../../../src/link/learning/train';
import { blocksAfter, previewOverrides } from '../../../src/link/previewOverrides';
import { linkTo } from '../../../src/model/mention';
import { editCurations } from '../../../src/workspace/vocabulary/curations';
import { vocabularyOfLabels } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const LABELS = ['sleep apnoea', 'gout', 'lung cancer', 'liver cancer', 'tumor', 'crane', 'crane'];
const block = (text, ids?) => ({ action: 'linkOnly', text, ids });

function curated(overrides, settings = {}) {
  const folder = makeFolder({ curations: overrides.map((one) => JSON.stringify(one)).join('\n') });
  return vocabularyOfLabels(LABELS, { ...settings, curations: [path.join(folder, 'curations')] });
}

/** Each suggestion as "words=ids", or "words=?" where it is left open. */
function suggested(linker, text, pending = []) {
  const document = { text, sections: [] };
  const { knowledgeBase } = linker.resources;
  const found = linker.with({ blocks: blocksAfter(pending, knowledgeBase) }).suggest(document);
  return previewOverrides(found, document, pending, knowledgeBase).map(
    ({ spans: [{ start, end }], link }) =>
      `${text.slice(start, end)}=${link?.ids.join('+') ?? '?'}`,
  );
}

const remembering = (words, id) => (linker) =>
  linker.withModel({ trainingExamples: new Map([['a', [{ words, link: linkTo(id) }]]]) });

/** Learns that whatever follows "She has" is a mention. */
function withTagger(linker) {
  const examples = Array.from({ length: 60 }, (_, id) => {
    const word = `ill${'bcdfghjklm'[id % 10]}${'aeiouy'[id % 6]}x${id}`;
    const spans = [{ start: 8, end: 8 + word.length }];
    const mentions = [{ spans, status: 'REVIEWED', link: linkTo('C2'), meanings: [] }];
    return { document: { id: `${id}`, text: `She has ${word} today.`, sections: [], mentions } };
  });
  return linker.withModel(train(linker, examples));
}

describe('a block', () => {
  const sources = [
    ['exact', 'gout', 'A gout.'],
    ['abbreviation', 'SA', 'Sleep apnoea (SA) tires.'],
    ['memory', 'Sore toe', 'A sore toe.', {}, remembering('sore toe', 'C2')],
    ['tagger', 'illbax99', 'She has illbax99 today.', {}, withTagger],
    ['rewording', 'cancer of the lung', 'A cancer of the lung.'],
    ['coordination', 'lung and liver cancer', 'In lung and liver cancer.'],
    ['fuzzy', 'lung canzer', 'A lung canzer.', { matching: { fuzzy: 1 } }],
    ['pattern', 'rs12', 'At rs12.', { matching: { patterns: [{ regex: 'rs\\d+' }] } }],
    [
      'abbreviation',
      'SA',
      'Sleep apnoea (SA).',
      { linking: { steps: ['dictionary', 'abbreviations'] } },
    ],
  ];
  for (const [matcher, words, text, settings, withTraining = (linker) => linker] of sources) {
    it(`holds over the source "${matcher}" in "${text}", at once and when compiled`, async () => {
      const override = block(words);
      const { linker, problems } = await curated([override], settings);
      const [free, blocked] = [(await curated([], settings)).linker, linker].map(withTraining);
      const sourcesOf = ({ provenance }) => provenance.matcher;
      assert.ok(free.suggest({ text, sections: [] }).map(sourcesOf).includes(matcher));
      const has = (all) =>
        all.some((one) => one.toLowerCase().startsWith(`${words.toLowerCase()}=`));
      assert.ok(has(suggested(free, text)));
      assert.ok(!has(suggested(free, text, [{ override, isWithdrawn: false }])));
      assert.ok(!has(suggested(blocked, text)));
      assert.deepEqual(
        suggested(blocked, text, [{ override, isWithdrawn: true }]),
        suggested(free, text),
      );
      assert.deepEqual(problems, []);
    });
  }

  it("covers a label's variants and capitals, whoever suggests them", async () => {
    const { linker } = await curated([block('tumor')]);
    assert.deepEqual(suggested(remembering('tumours', 'C5')(linker), 'Tumours.'), []);
    assert.deepEqual(suggested(remembering('TUMOR', 'C5')(linker), 'TUMOR.'), []);
  });

  it('spares a symbol with the letters of a blocked word', async () => {
    const { linker } = await curated([block('sa')]);
    assert.deepEqual(suggested(linker, 'Sleep apnoea (SA).'), ['Sleep apnoea=C1', 'SA=C1']);
  });

  it('leaves room for a mention within the blocked words', async () => {
    const { linker } = await curated([block('acute gout')]);
    assert.deepEqual(suggested(remembering('acute gout', 'C2')(linker), 'acute gout'), ['gout=C2']);
  });

  it('holds only for the concepts that it names', async () => {
    const { linker } = await curated([block('crane', ['C6'])]);
    assert.deepEqual(suggested(remembering('crane', 'C7')(linker), 'crane'), ['crane=C7']);
    const [mention] = remembering('crane', 'C6')(linker).suggest({ text: 'crane', sections: [] });
    assert.deepEqual(
      mention.meanings.map(({ id }) => id),
      ['C7'],
    );
    assert.notDeepEqual(mention.link, linkTo('C6'));
  });

  it('gives way to a later synonym, and not to an earlier one', async () => {
    const add = { action: 'add', text: 'podagra', ids: ['C2'] };
    const plain = (await curated([])).linker;
    for (const [overrides, expected] of [
      [[block('podagra'), add], ['podagra=C2']],
      [[add, block('podagra')], []],
    ]) {
      const pending = overrides.map((override) => ({ override, isWithdrawn: false }));
      assert.deepEqual(suggested((await curated(overrides)).linker, 'podagra'), expected);
      assert.deepEqual(suggested(plain, 'podagra', pending), expected);
    }
  });

  it('leaves the words their concepts when a person marks them', async () => {
    const { linker } = await curated([block('gout')]);
    const given = [{ spans: [{ start: 0, end: 4 }] }];
    assert.deepEqual(
      linker.suggest({ text: 'gout', sections: [] }, { given })[0].link,
      linkTo('C2'),
    );
  });

  it('is written once, whoever repeats it, until a later line undoes it', async () => {
    const file = path.join(makeFolder(), 'curations');
    const write = async (override) => (await editCurations(file, { added: [override] })).length;
    const first = { action: 'linkOnly', text: 'Gout', author: 'A' };
    const again = { action: 'linkOnly', text: 'gout', author: 'B' };
    assert.deepEqual(await Promise.all([first, first, again].map(write)), [1, 0, 0]);
    assert.equal(await write({ action: 'add', text: 'gout', ids: ['C2'] }), 1);
    assert.equal(await write(again), 1);
    assert.equal(readFileSync(file, 'utf8').match(/linkOnly/g).length, 2);
  });
});

describe('a synonym that is withdrawn', () => {
  it('is no longer suggested, before the vocabulary is compiled again', async () => {
    const override = { action: 'add', text: 'podagra', ids: ['C2'] };
    const { linker } = await curated([override]);
    const pending = [{ override, isWithdrawn: true }];
    assert.deepEqual(suggested(linker, 'podagra, gout', pending), ['gout=C2']);
  });
});
