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

/** Trains on texts with [mentions], which `ids` links by their words. */
function taught(linker, sources, ids) {
  const documents = sources.map((source, id) => {
    const { text, spans } = marked(source);
    const mentions = spans.map((span) => {
      const link = linkTo(ids[text.slice(span.start, span.end)]);
      return { spans: [span], link, status: 'REVIEWED', meanings: [] };
    });
    return { document: { id: `${id}`, text, sections: [], mentions } };
  });
  return linker.withModel(train(linker, documents));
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

    it("suggests a text's own abbreviation only where its concept is named", async () => {
      const { linker, memory } = await fresh();
      const gout = (words) => ({ words, link: linkTo('C3') });
      memory.set('a', [gout('gout'), gout('GT'), gout('G')]);
      assert.deepEqual(suggested(linker, 'A GT engine.'), []);
      assert.deepEqual(suggested(linker, 'Figure G shows gout, or GT.'), ['gout=C3', 'GT=C3']);
      // A text that needs no long form shows that the symbol is established.
      memory.set('b', [gout('GT')]);
      assert.deepEqual(suggested(linker, 'He has GT.'), ['GT=C3']);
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

    it('gives a confidence near the share of such terms that are marked', async () => {
      // Nothing but their numbers tells the marked ones apart.
      const terms = Array.from({ length: 150 }, (_, n) => `leaf ${1000 + 7 * n}`);
      const ids = Object.fromEntries(terms.map((term, index) => [term, `C${index + 1}`]));
      const sources = terms.slice(1).map((term, n) => (n % 5 < 3 ? `A [${term}].` : `A ${term}.`));
      const untaught = (await vocabularyOfLabels(terms)).linker;
      const [before, after] = [untaught, taught(untaught, sources, ids)].map(
        (one) => one.suggest({ text: `A ${terms[0]}.`, sections: [] })[0].provenance.confidence,
      );
      assert.ok(before > 0.9 && Math.abs(after - 3 / 5) < 0.1, `${before}, ${after}`);
    });

    it('trains no tagger if that step is left out, so that the verifier still runs', () => {
      const listed = linker.with({
        settings: { steps: ['dictionary', 'memory', 'ranker', 'merge'] },
      });
      const trained = listed.withModel(train(listed, examples));
      assert.equal(trained.resources.model.tagger, undefined);
      assert.deepEqual(suggested(trained, 'We treated oak wilt. It had rust.'), ['oak wilt=C1']);
    });

    it('only remembers when there is little to learn from', () => {
      assert.equal(train(linker, examples.slice(0, 5)).tagger, undefined);
    });
  });

  describe('a few documents', () => {
    const labels = ['neuron', 'β cell', 'retina', 'lung', 'inner hair cell', 'outer hair cell'];
    const neurons = (count) => 'We saw a [neuron] there. '.repeat(count);
    let linker;
    before(async () => ({ linker } = await vocabularyOfLabels(labels)));

    it('leave the suggestions for other terms as they were', () => {
      const text = 'The retinal β cells of a lung, and inner and outer hair cells.';
      const trained = taught(linker, [neurons(40), neurons(20), neurons(9)], { neuron: 'C1' });
      assert.ok(trained.resources.model.tagger);
      assert.deepEqual(suggested(trained, text), [
        'retinal=C3',
        'β cells=C2',
        'lung=C4',
        'inner and outer hair cells=C5+C6',
      ]);
    });

    it('do not hide a term that only one of them has overlooked', () => {
      const careless = neurons(40) + 'The lung is large. '.repeat(20);
      const shown = (sources) => suggested(taught(linker, sources, { neuron: 'C1' }), 'A lung.');
      assert.deepEqual(shown([careless]), ['lung=C4']);
      assert.deepEqual(shown([careless, careless]), []);
    });

    it('teach gapped mentions for lists', () => {
      const { text, spans } = marked('[inner] and outer [hair cells]');
      const mentions = [{ spans, link: linkTo('C5'), status: 'REVIEWED', meanings: [] }];
      const documents = ['a', 'b', 'c'].map((id) => ({
        document: { id, text, sections: [], mentions },
      }));
      const found = linker.withModel(train(linker, documents)).suggest({ text, sections: [] });
      assert.deepEqual(found[0].spans, spans);
      assert.deepEqual(
        found.map(({ link }) => link.ids),
        [['C5'], ['C6']],
      );
    });
  });

  describe('confidence without training', () => {
    // Each sum starts with the base of 1.5. A concept's name adds 1.1.
    const cases = [
      ['a name', 'It is lung cancer.', 1.5 + 1.1],
      ['a short word', 'It is gout.', 1.5 + 1.1 - 0.5 - 0.7],
      ['a name after an adjective', 'It is familial lung cancer.', 1.5 + 1.1 - 0.2 - 0.6],
      ['a name before "of"', 'The lung cancer of men.', 1.5 + 1.1 - 1.2],
      ['a rewording', 'It is cancer of the lung.', 1.5 - 1.2],
    ];
    for (const [name, text, logOdds] of cases) {
      it(`is the logistic function of the evidence for ${name}`, async () => {
        const { linker } = await vocabularyOfLabels(['lung cancer', 'gout']);
        const [{ provenance }] = linker.suggest({ text, sections: [] });
        assert.equal(provenance.confidence, Number((1 / (1 + Math.exp(-logOdds))).toFixed(2)));
      });
    }
  });
});
