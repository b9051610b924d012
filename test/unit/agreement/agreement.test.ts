import assert from 'node:assert/strict';
import fc from 'fast-check';
import { mergeTexts } from '../../../src/agreement/adjudication';
import { measureAgreement } from '../../../src/agreement/agreement';
import { cohenKappa, krippendorffAlpha } from '../../../src/agreement/coefficients';
import { shareTexts } from '../../../src/agreement/texts';

const SPECIAL = {
  '?': { status: 'NOT_SURE' },
  '!': { status: 'REJECTED' },
  N: { status: 'REVIEWED', link: { kind: 'nil' } },
};

/** A label is an id, ids joined by |, or one of the special ones. */
function mention(start, end, label, more = {}) {
  const linked = { status: 'REVIEWED', link: { kind: 'concepts', ids: label.split('|') } };
  return { spans: [{ start, end }], meanings: [], ...(SPECIAL[label] ?? linked), ...more };
}

/** One character for each span, with - where there is no mention. */
const row = (labels) =>
  [...labels].flatMap((label, at) => (label === '-' ? [] : mention(at, at + 1, label)));

function share(byName, rules = {}) {
  const annotators = Object.entries(byName).map(([name, mentions]) => {
    return { name, documents: [{ id: 'd', text: 'x'.repeat(20), sections: [], mentions }] };
  });
  return shareTexts(annotators, rules, assert.fail).texts;
}

const measure = (byName, rules?) => measureAgreement(Object.keys(byName), share(byName, rules));
const merge = (byName) => mergeTexts(share(byName))[0];
const rounded = (value) => Number(value.toFixed(6));
const figures = ({ units, kappa, alpha }) => [units, rounded(kappa), rounded(alpha)];

describe('agreement', () => {
  it('gives the alpha of the data in Krippendorff (2011), with missing values', () => {
    const rows = ['123321412...', '1233224125.3', '.3332342251.', '12332441251.'];
    const units = [...rows[0]].map((_, at) =>
      rows.map((labels) => labels[at]).filter((label) => label !== '.'),
    );
    // From AnnotationTask.alpha of NLTK 3.8.
    assert.equal(rounded(krippendorffAlpha(units)), 0.743421);
  });

  it('scores three annotators as scikit-learn 1.2.1 (kappa) and NLTK 3.8 (alpha) do', () => {
    const team = { a: row('AAB-CN?AB-C-'), b: row('ABBAC-AAB-NC'), c: row('AA-ACNB?CBC-') };
    const { pairs, overall } = measure(team);
    assert.deepEqual(
      pairs.map(({ commonSpans, allSpans }) => [...figures(commonSpans), ...figures(allSpans)]),
      [
        [7, 0.6, 0.617647, 10, 0.358974, 0.387097],
        [6, 0.76, 0.77551, 9, 0.4375, 0.460317],
        [7, 0.2, 0.223881, 11, 0.073684, 0.111111],
      ],
    );
    assert.deepEqual(figures(overall.commonSpans), [10, rounded((0.6 + 0.76 + 0.2) / 3), 0.567568]);
    assert.deepEqual([overall.allSpans.units, rounded(overall.allSpans.alpha)], [12, 0.34]);
    // Without the unsure span, a has 8 spans and 7 links to concepts, and b has 9 and 8.
    assert.deepEqual(pairs[0].spans, { shared: 7, unshared: 3, f1: 14 / 17 });
    assert.deepEqual(pairs[0].links, { shared: 5, unshared: 5, f1: 10 / 15 });
    assert.equal(overall.spans.f1, (2 * (7 + 6 + 7)) / (17 + 15 + 18));
  });

  it('has no value where there is nothing to count, or one label only', () => {
    assert.equal(cohenKappa([]), null);
    const { overall } = measure({ a: row('AA'), b: row('AA') });
    assert.deepEqual(overall.allSpans, { units: 2, kappa: null, alpha: null });
    assert.equal(measure({ a: row('!'), b: row('!') }).overall.spans.f1, null);
  });

  it('compares ids through the knowledge base, and composites as sets', () => {
    const knowledgeBase = { find: (id) => (id === 'OLD' ? { id: 'A' } : undefined) };
    const team = { a: [mention(0, 1, 'OLD|B')], b: [mention(0, 1, 'B|A|B')] };
    assert.equal(measure(team, { knowledgeBase }).overall.links.f1, 1);
    assert.equal(measure(team).overall.links.f1, 0);
  });
});

describe('merging annotators', () => {
  const kinds = (team) => merge(team).disagreements.map(({ kind }) => kind);

  it('names each kind of disagreement', () => {
    assert.deepEqual(kinds({ a: row('AAAA!'), b: row('B?-!-') }), [
      'link',
      'not sure',
      'marked by some',
      'marked by some',
    ]);
    assert.deepEqual(kinds({ a: [mention(0, 4, 'A')], b: [mention(2, 6, 'A')] }), ['boundaries']);
    const classed = (className) => [mention(0, 1, 'A', { className })];
    assert.deepEqual(kinds({ a: classed('Gene'), b: classed('Disease') }), ['class']);
    assert.deepEqual(kinds({ a: classed('Gene'), b: classed(undefined) }), []);
  });

  it('asks about a nested mention apart from the agreed one around it', () => {
    const outer = mention(0, 9, 'A');
    const { agreed, disagreements } = merge({ a: [outer, mention(0, 3, 'B')], b: [outer] });
    assert.deepEqual(agreed[0].places, [outer.spans]);
    assert.deepEqual(disagreements[0].places, [[{ start: 0, end: 3 }]]);
  });

  it('puts the majority first', () => {
    const [{ opinions }] = merge({ a: row('A'), b: row('B'), c: row('B') }).disagreements;
    assert.deepEqual(
      opinions.map(({ annotators }) => annotators),
      [['b', 'c'], ['a']],
    );
  });

  const mentions = fc.array(
    fc
      .tuple(fc.nat(8), fc.nat(3), fc.constantFrom('A', 'B', 'A|B', 'N', '?', '!'))
      .map(([start, length, label]) => mention(start, start + length + 1, label)),
  );
  const check = (property) =>
    fc.assert(fc.property(mentions, mentions, mentions, property), { seed: 24 });

  it('merges or lists every mention, once', () => {
    check((a, b, c) => {
      const { agreed, disagreements } = merge({ a, b, c });
      const opinions = [...agreed, ...disagreements].flatMap((question) => question.opinions);
      const listed = opinions.flatMap(({ marks }) => marks.map((mark) => mark.mention));
      assert.equal(listed.length, a.length + b.length + c.length);
      assert.ok([...a, ...b, ...c].every((one) => listed.includes(one)));
      assert.deepEqual(merge({ a, b: a }).disagreements, []);
    });
  });

  it('does not depend on the order of annotators or of mentions', () => {
    check((a, b, c) => {
      const reversed = { c: c.toReversed(), b: b.toReversed(), a: a.toReversed() };
      assert.deepEqual(measure(reversed), measure({ a, b, c }));
      assert.deepEqual(merge(reversed), merge({ a, b, c }));
    });
  });
});
