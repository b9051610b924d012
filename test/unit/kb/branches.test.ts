import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { searchConcepts } from '../../../src/kb/search';
import { linkTo } from '../../../src/model/mention';
import { editExcepted } from '../../../src/workspace/config/exceptedBranches';
import { loadVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { referent } from '../../support/cli';
import { listener, vocabularyOf } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const TERMS = [
  ['X:1', 'illness'],
  ['X:2', 'cancer', 'X:1'],
  ['X:3', 'lung cancer', 'X:2', 'X:4'],
  ['X:4', 'lung illness', 'X:1'],
  ['X:5', 'chill', 'X:1'],
  ['X:6', 'weather'],
  ['X:7', 'chill', 'X:6'],
];
const oboOf = (terms) =>
  terms
    .map(([id, name, ...parents]) => {
      return `[Term]\nid: ${id}\nname: ${name}\n${parents.map((one) => `is_a: ${one}\n`).join('')}`;
    })
    .join('\n');
const OBO = oboOf(TERMS);
const TEXT = 'Lung cancer (LC) is an illness. LC is no chill, and weather is no lung illness.';

function suggested(linker, text = TEXT, options = {}) {
  return linker
    .suggest({ text, sections: [] }, options)
    .map(({ spans: [{ start, end }], link }) => `${text.slice(start, end)}=${link?.ids ?? '?'}`);
}

const limited = (source) => vocabularyOf(OBO, { source });

describe('branches', () => {
  it('leave one meaning of an ambiguous label', async () => {
    const { linker } = await limited({ only: ['X:6'] });
    assert.deepEqual(suggested(linker), ['chill=X:7', 'weather=X:6']);
  });

  it('leave out a concept that has an excepted parent among others', async () => {
    const { linker } = await limited({ only: ['X:2'], except: ['X:4'] });
    assert.deepEqual(suggested(linker, 'Lung cancer.'), ['cancer=X:2']);
  });

  it('keep a branch of "only" that lies inside an excepted one', async () => {
    const { linker } = await limited({ only: ['X:1', 'X:3'], except: ['X:2'] });
    assert.deepEqual(suggested(linker, 'Lung cancer is a cancer.'), ['Lung cancer=X:3']);
  });

  it('suggest what a file with only those concepts would', async () => {
    const under = (root) => [
      root,
      ...TERMS.filter((term) => term.includes(root, 2)).flatMap(([id]) => under(id)),
    ];
    const roots = fc.subarray(['X:2', 'X:3', 'X:4', 'X:5', 'X:6'], { minLength: 1 });
    const property = fc.asyncProperty(roots, async (except) => {
      const gone = except.flatMap(under);
      const cut = await vocabularyOf(oboOf(TERMS.filter(([id]) => !gone.includes(id))));
      assert.deepEqual(suggested((await limited({ except })).linker), suggested(cut.linker));
    });
    await fc.assert(property, { seed: 1, numRuns: 10 });
  });

  it('hold for learnt links and given spans, but not for the search', async () => {
    const vocabulary = await limited({ except: ['X:6'] });
    const examples = [{ words: 'frost', link: linkTo('X:7') }];
    const linker = vocabulary.linker.withModel({ trainingExamples: new Map([['a', examples]]) });
    assert.deepEqual(suggested(linker, 'A frost.'), []);
    const given = [{ spans: [{ start: 0, end: 5 }] }];
    assert.deepEqual(suggested(linker, 'frost', { given }), ['frost=?']);
    assert.equal(searchConcepts(vocabulary, 'weather', 1)[0].concept.id, 'X:6');
  });

  it('limit only their own knowledge base, and give each branch of one file its class', async () => {
    const folder = makeFolder({ kb: OBO, other: 'D1||gout\n' });
    const knowledgeBases = [
      { path: path.join(folder, 'kb'), only: ['X:2'], class: 'Disease' },
      { path: path.join(folder, 'kb'), only: ['X:6'], class: 'Weather' },
      { path: path.join(folder, 'other') },
    ];
    const { linker } = await loadVocabulary({ knowledgeBases }, listener());
    const found = linker.suggest({ text: 'Illness, cancer, chill, gout.', sections: [] });
    assert.deepEqual(
      found.map(({ link, className }) => `${link.ids} ${className}`),
      ['X:2 Disease', 'X:7 Weather', 'D1 undefined'],
    );
  });

  it('refuse an unknown id', async () => {
    await assert.rejects(limited({ only: ['X:99'] }), /no concept X:99, which "only" names/);
  });

  it('limit the scores only if asked', () => {
    const rows = (...ids) => ids.map((id, at) => `d\t${at * 2}\t${at * 2}\t${id}\t1\tT\n`).join('');
    const cwd = makeFolder({
      'referent.json': '{"knowledgeBases": [{"path": "kb.obo", "only": ["X:1"]}]}',
      'kb.obo': OBO,
      gold: rows('X:2', 'X:5', 'X:6', 'X:7', 'X:3'),
      run: rows('X:2', 'X:7', 'X:6', 'X:5', 'X:3'),
    });
    const score = (...flags) => {
      const { stdout, stderr } = referent(['evaluate', 'gold', 'run', '--json', ...flags], { cwd });
      const { ptp, fp, fn } = JSON.parse(stdout).systems[0].measures.strong_link_match;
      return { counts: [ptp, fp, fn], stderr };
    };
    const all = score();
    assert.deepEqual(all.counts, [3, 2, 2]);
    assert.match(all.stderr, /2 mentions outside the branches.*--in-branches/);
    assert.deepEqual(score('--in-branches').counts, [2, 1, 1]);
    assert.deepEqual(score('--only', 'X:6').counts, [1, 1, 1]);
  });

  it('are edited in referent.json without a change to the rest', async () => {
    const layouts = [
      '{\n  // Ours\n  "knowledgeBases": [{ "path": "kb.obo" }],\n}\n',
      '{"knowledgeBases": [\r\n{\r\n"path": "kb.obo", // Ours\r\n"class": "T"\r\n}]}',
    ];
    for (const original of layouts) {
      const folder = makeFolder({ 'referent.json': original });
      const [file, source] = ['referent.json', 'kb.obo'].map((name) => path.join(folder, name));
      await editExcepted(file, source, (ids) => [...ids, 'X:1']);
      await editExcepted(file, source, (ids) => [...ids, 'X:2']);
      assert.equal(readFileSync(file, 'utf8').replace(', "except": ["X:1", "X:2"]', ''), original);
      await editExcepted(file, source, () => []);
      assert.equal(readFileSync(file, 'utf8'), original);
    }
  });
});
