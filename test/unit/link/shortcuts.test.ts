import assert from 'node:assert/strict';
import fc from 'fast-check';
import { sensesOfTermVariant } from '../../../src/link/approximate/labels';
import { PhraseSearch } from '../../../src/link/approximate/phraseSearch';
import { stemOf } from '../../../src/link/approximate/stems';
import { newDraft, UNINTERPRETED } from '../../../src/link/drafts';
import { withoutOverlaps } from '../../../src/link/steps/merge';
import { isJoined } from '../../../src/link/tokens';
import { likelyVariantSpans } from '../../../src/link/variantSpans';
import { tokensOf } from '../../../src/link/work';
import { compareMentions } from '../../../src/model/mention';
import { endsSentence } from '../../../src/text/sentences';
import { compareSpans, overlaps } from '../../../src/text/span';
import { wordsOf } from '../../../src/text/words';
import { vocabularyOfLabels } from '../../support/core';

const SEEDED = { seed: 1, numRuns: 300 };
const plain = (text) => ({ text, sections: [] });

function textsOf(words, gaps, maxLength) {
  const piece = fc.tuple(fc.constantFrom(...words), fc.constantFrom(...gaps));
  return fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.flat().join(''));
}

describe("the linker's shortcuts", () => {
  it('cuts the same words as the plain reader, also in more than one batch', async () => {
    const { linker } = await vocabularyOfLabels(['gout']);
    const words = ['gout', 'Gout', 'GOUTS', 'Straße', 'e\u0301', '肺癌', '𝐀b', 'C++', 'Dr', '1'];
    const texts = textsOf(words, [' ', ' ', '', '. ', ', ', '-', '\n\n'], 1500);
    const check = (text) => {
      const expected = wordsOf(text).map((word, index, all) => {
        const goesOn = index > 0 && !endsSentence(text, all[index - 1], word.start);
        const gap = goesOn ? text.slice(all[index - 1].end, word.start) : undefined;
        return { ...word, stem: stemOf(word.folded), gap };
      });
      const tokens = tokensOf(linker.run(plain(text), {}, 'dictionary'));
      assert.deepEqual(
        tokens.map(({ start, end, folded, stem, gap }) => ({ start, end, folded, stem, gap })),
        expected,
      );
    };
    fc.assert(fc.property(texts, check), { ...SEEDED, numRuns: 20 });
  });

  for (const nested of [false, true]) {
    it(`rules out no term variant and no list by hashes${nested ? ', if nested' : ''}`, async () => {
      const pairs = ['failure', 'cyst', 'abscess', 'infarct'].map((x) => `renal ${x}|kidney ${x}`);
      const others = [
        'renal colic',
        'liver cyst',
        'colic of the liver',
        'liver',
        'colic a',
        'CDK4',
        'CDK6',
      ];
      const { linker } = await vocabularyOfLabels([...pairs, ...others], { matching: { nested } });
      const index = { ...linker.resources.labelSearch.index, sumBits: Int32Array.of(-1) };
      const unfiltered = linker.with({ labelSearch: new PhraseSearch(index) });
      const words = ['renal', 'kidney', 'liver', 'cysts', 'colic', 'of', 'a', 'tea', 'CDK4', '6'];
      const found = new Set();
      const check = (text) => {
        const expected = unfiltered.suggest(plain(text));
        assert.deepEqual(linker.suggest(plain(text)), expected);
        expected.forEach(({ provenance }) => found.add(provenance.matcher));
      };
      const texts = textsOf(words, [' ', ' ', ' ', ' and ', ', ', '/'], 30);
      fc.assert(fc.property(texts, check), SEEDED);
      assert.ok(found.has('rewording') && found.has('coordination'));
    });
  }

  it('finds the same variant spans as an exhaustive search', async () => {
    const pairs = ['failure', 'cyst', 'abscess', 'infarct'].map((x) => `renal ${x}|kidney ${x}`);
    const long = ['b c d e f g h', 'b c d e f g h j'];
    const { linker } = await vocabularyOfLabels([...pairs, 'renal colic', ...long]);
    const { resources } = linker;
    const isRun = (run) => {
      const bag = run.map(({ stem }) => stem).filter((stem) => stem !== '');
      const isWhole = run[0].stem !== '' && run.at(-1).stem !== '' && run.slice(1).every(isJoined);
      const isDistinct = bag.length <= 7 && new Set(bag).size === bag.length;
      return isWhole && isDistinct && sensesOfTermVariant(resources, bag).length > 0;
    };
    let found = 0;
    const check = (text) => {
      const tokens = tokensOf(linker.run(plain(text), {}, 'dictionary'));
      const expected = tokens.flatMap(({ start }, from) =>
        tokens
          .filter((_, last) => last > from && isRun(tokens.slice(from, last + 1)))
          .map(({ end }) => ({ start, end })),
      );
      const runs = likelyVariantSpans(tokens, resources.labelSearch.index);
      assert.deepEqual(runs.sort(compareSpans), expected);
      found += runs.length;
    };
    const words = ['renal', 'kidney', 'cysts', 'colic', 'of', 'tea', 'h g f e', 'd c b', 'j'];
    fc.assert(
      fc.property(textsOf(words, [' ', ' ', ' ', ' ', '-', ', ', '. '], 25), check),
      SEEDED,
    );
    assert.ok(found > 100);
  });

  it('lets a list reach over a word that only a variant of a label has', async () => {
    const { linker } = await vocabularyOfLabels(['alpha thalassemia', 'beta thalassemia']);
    const [list] = linker.suggest(plain('α and beta thalassemia'));
    assert.deepEqual(list.link.ids, ['C1', 'C2']);
  });

  it('keeps the same of overlapping mentions as ranking them all would', () => {
    const spans = fc.array(fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 8 })));
    const check = (pairs) => {
      const drafts = pairs
        .map(([start, length]) => newDraft([{ start, end: start + length }], '', UNINTERPRETED))
        .sort(compareMentions);
      const lengthOf = ({ spans: [{ start, end }] }) => end - start;
      const expected = [];
      for (const draft of drafts.toSorted((a, b) => lengthOf(b) - lengthOf(a))) {
        if (!expected.some((kept) => overlaps(kept.spans[0], draft.spans[0]))) {
          expected.push(draft);
        }
      }
      assert.deepEqual(
        withoutOverlaps(drafts).sort(compareMentions),
        expected.sort(compareMentions),
      );
    };
    fc.assert(fc.property(spans, check), SEEDED);
  });

  it('gives mentions that can be changed without harm to later ones', async () => {
    const { linker } = await vocabularyOfLabels(['gout']);
    const [first] = linker.suggest(plain('gout'));
    const original = structuredClone(first);
    first.link.ids.push('X');
    first.meanings[0].id = 'X';
    first.provenance.reason = 'X';
    assert.deepEqual(linker.suggest(plain('gout')), [original]);
  });
});
