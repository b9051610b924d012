import assert from 'node:assert/strict';
import {
  gradientOf,
  Lattice,
  Tag,
  TAGS,
  WEIGHT_COUNT,
  weightIndex,
} from '../../../src/link/learning/crf';
import { train } from '../../../src/link/learning/train';
import { linkTo } from '../../../src/model/mention';
import { replaceExamples } from '../../../src/workspace/learning/learning';
import { marked, vocabularyOfLabels } from '../../support/core';

function suggested(linker, text) {
  return linker.suggest({ text, sections: [] }).map(({ spans: [{ start, end }], link }) => {
    return `${text.slice(start, end)}=${link?.ids.join('+') ?? '?'}`;
  });
}

/** A sentence for the CRF, from each word's features. */
function sentenceOf(...words) {
  const starts = [0, ...words.map((_, word) => words.slice(0, word + 1).flat().length)];
  return { features: new Int32Array(words.flat()), starts: new Int32Array(starts) };
}

describe('learning', () => {
  describe('memory', () => {
    const fresh = async () => {
      const { linker } = await vocabularyOfLabels(['crane', 'crane', 'gout']);
      return { linker, memory: linker.resources.memory };
    };

    it('follows a choice, and forgets it when the training example is removed', async () => {
      const { linker, memory } = await fresh();
      memory.set('a', [{ words: 'crane', link: linkTo('C2') }]);
      assert.deepEqual(suggested(linker, 'A crane.'), ['crane=C2']);
      memory.set('a', []);
      assert.deepEqual(suggested(linker, 'A crane.'), ['crane=?']);
      assert.ok(memory.isEmpty);
    });

    it('finds words that are in no dictionary', async () => {
      const { linker, memory } = await fresh();
      memory.set('a', [{ words: 'sore toe', link: linkTo('C3') }]);
      assert.deepEqual(suggested(linker, 'A Sore toe, a sore thumb.'), ['Sore toe=C3']);
    });

    it('drops words at the second rejection', async () => {
      const { linker, memory } = await fresh();
      memory.set('a', [{ words: 'gout' }]);
      assert.deepEqual(suggested(linker, 'gout'), ['gout=C3']);
      memory.set('b', [{ words: 'gout' }]);
      assert.deepEqual(suggested(linker, 'gout'), []);
    });
  });

  describe('the conditional random field', () => {
    it('shares probability evenly among the legal taggings when it knows nothing', () => {
      // Two words can be OO, OS, SO, SS or BE.
      const runs = new Lattice(new Float32Array(WEIGHT_COUNT), sentenceOf([1], [2])).mentions(0.01);
      assert.deepEqual(
        runs.map(({ from, to, probability }) => [from, to, Number(probability.toFixed(6))]),
        [
          [0, 1, 2 / 5],
          [0, 2, 1 / 5],
          [1, 2, 2 / 5],
        ],
      );
    });

    it('has the gradient that finite differences give', () => {
      const sentence = sentenceOf([1, 4], [2], [3, 4]);
      const tags = Uint8Array.of(Tag.begin, Tag.inside, Tag.end);
      const weights = new Float32Array(WEIGHT_COUNT).map((_, index) => Math.sin(index) / 2);
      const logLikelihood = () => {
        const runs = new Lattice(weights, sentence).mentions(0);
        return Math.log(runs.find(({ from, to }) => to - from === 3).probability);
      };
      const gradient = new Map();
      gradientOf(weights, sentence, tags, (at, by) =>
        gradient.set(at, (gradient.get(at) ?? 0) + by),
      );
      const move = WEIGHT_COUNT - TAGS * TAGS + Tag.begin * TAGS + Tag.inside;
      for (const index of [weightIndex(4, Tag.end), weightIndex(2, Tag.outside), move]) {
        const before = logLikelihood();
        weights[index] += 0.001;
        const slope = (logLikelihood() - before) / 0.001;
        assert.ok(Math.abs(slope - gradient.get(index)) < 0.01, `${slope}`);
      }
    });
  });

  describe('training', () => {
    const plants = 'oak elm ash yew fir pine lime plum pear rose vine reed'.split(' ');
    const examples = plants.flatMap((plant) =>
      ['We treated', 'They studied', 'Nobody cured', 'Growers fear'].map((opening) => {
        const source = `${opening} [${plant} wilt] last year. The fence had rust on it.`;
        const { text, spans } = marked(source);
        const link = linkTo('C1');
        const mentions = [{ spans, link, className: 'Ailment', status: 'SELECTED', meanings: [] }];
        return { document: { id: source, text, sections: [], mentions } };
      }),
    );
    let linker;
    let model;
    before(async () => {
      ({ linker } = await vocabularyOfLabels(['wilt', 'rust']));
      model = train(linker, examples);
    });

    it('finds an unseen mention with its class, and skips terms that are never marked', () => {
      const text = 'We treated maple wilt last year. The gate had rust on it.';
      assert.deepEqual(suggested(linker, text), ['wilt=C1', 'rust=C2']);
      const trained = linker.withModel(model);
      assert.deepEqual(suggested(trained, text), ['maple wilt=C1']);
      assert.equal(trained.suggest({ text, sections: [] })[0].className, 'Ailment');
    });

    it('gives the same model whatever the order of the examples', () => {
      assert.deepEqual(train(linker, examples.toReversed()), model);
    });

    it('lets a later decision overrule the model', () => {
      const trained = linker.withModel(model);
      trained.resources.memory.set('new', [{ words: 'maple wilt', link: linkTo('C2') }]);
      assert.deepEqual(suggested(trained, 'We treated maple wilt last year.'), ['maple wilt=C2']);
    });

    it('forgets what a text left unmarked as soon as its decision is undone', () => {
      const few = examples.slice(0, 2);
      const trained = linker.withModel(train(linker, few));
      assert.deepEqual(suggested(trained, 'rust'), []);
      replaceExamples(trained, few[0].document.id, []);
      assert.deepEqual(suggested(trained, 'rust'), ['rust=C2']);
    });

    it('only remembers when there is little to learn from', () => {
      assert.equal(train(linker, examples.slice(0, 5)).tagger, undefined);
    });
  });
});
