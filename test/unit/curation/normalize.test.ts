import assert from 'node:assert/strict';
import { normalizerFor, normOf } from '../../../src/kb/curation/normalize';
import { variantMaker } from '../../../src/kb/curation/variants';

const forClass = (className) => normalizerFor({ path: '' }, className);

describe('norms', () => {
  const cases = [
    // KAZU's own examples
    ['Disease', 'IL-6', 'IL-6'],
    ['Gene', 'IL-6', 'IL 6'],
    ['Gene', 'TNFα', 'TNF ALPHA'],
    ['Gene', 'CDKs', 'CDK'],
    ['Disease', 'type II diabetes', 'TYPE 2 DIABETE'],
    // What KAZU gets wrong
    ['Disease', 'HIV', 'HIV'],
    ['Anatomy', 'LIVER', 'LIVER'],
    ['Disease', 'diseases', 'DISEASE'],
    ['Disease', 'Vitamin A', 'VITAMIN A'],
    // Its rules for plurals
    ['Disease', 'fibrosis', 'FIBROSIS'],
    ['Disease', 'allergies', 'ALLERGY'],
    ['Disease', 'abscesses', 'ABSCESS'],
    ['Disease', 'headaches', 'HEADACHE'],
  ];
  for (const [className, label, norm] of cases) {
    it(`${className} "${label}" is "${norm}"`, () =>
      assert.equal(normOf(label, forClass(className)), norm));
  }

  it('tells symbols from phrases by class', () => {
    const labels = ['ALL', 'all', 'Shh', 'insulin', 'eBay', 'LEUKEMIA', 'HIV infection'];
    const symbols = (className) => labels.filter(forClass(className).isSymbol);
    assert.deepEqual(symbols('Disease'), ['ALL', 'eBay']);
    assert.deepEqual(symbols('Gene'), ['ALL', 'all', 'Shh', 'eBay', 'LEUKEMIA']);
    assert.deepEqual(symbols('Company'), ['ALL', 'LEUKEMIA']);
    assert.deepEqual(symbols('Anatomy'), []);
  });
});

describe('variants', () => {
  const NONE = { plurals: false, possessives: false, numbers: false, greek: false, british: false };
  const cases = [
    [{ plurals: true }, 'lung biopsy', ['lung biopsies']],
    [{ plurals: true }, 'skin tags', ['skin tag']],
    [{ plurals: true }, 'Cancer, Breast', []],
    [{ possessives: true }, 'Crohn’s disease', ['Crohn disease', 'Crohns disease']],
    [{ numbers: true }, 'type II diabetes', ['type 2 diabetes']],
    [{ numbers: true }, 'HIV type 1', ['HIV type I']],
    [{ numbers: true }, 'IL-6 deficiency', ['IL6 deficiency']],
    [{ greek: true }, 'beta blocker', ['β blocker']],
    [{ greek: true }, 'οδός', []],
    [{ british: true }, 'hemolytic anemia', ['haemolytic anaemia']],
    [{ british: true }, 'systemic tumour', ['systemic tumor']],
    [{ brackets: true }, 'a (b/c)', ['a', 'b/c', 'b', 'c']],
    [{ stopWords: true }, 'cancer of the lung', ['cancer lung']],
    [{ suffixes: [['ia', 'ic']] }, 'anemia', ['anemic']],
    [{ words: [['kidney', 'renal']] }, 'acute Kidney injury', ['acute renal injury']],
    [{ spellings: [['GORD', 'GERD']] }, 'gord', ['GERD']],
    [
      { verbPhrases: { templates: ['{NOUN} {VERB}'], verbs: [['raised', 'rises']] } },
      'raised blood sugar',
      ['blood sugar raised', 'blood sugar rises'],
    ],
    [{ plurals: true, british: true }, 'tumor', ['tumour', 'tumors', 'tumours']],
  ];
  for (const [settings, label, expected] of cases) {
    it(`${Object.keys(settings).join(' and ')} of "${label}"`, () => {
      assert.deepEqual(
        variantMaker({ ...NONE, ...settings })(label, { isSymbol: false, mayBeEnglish: true }),
        expected,
      );
    });
  }

  it('makes no English plural in another language', () => {
    assert.deepEqual(variantMaker({})('kirves', { isSymbol: false, mayBeEnglish: false }), []);
  });
});
