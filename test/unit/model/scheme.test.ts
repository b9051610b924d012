import assert from 'node:assert/strict';
import {
  isMerged,
  keepingMerged,
  mergedMentions,
} from '../../../src/agreement/adjudicationRecords';
import { withVerdict } from '../../../src/model/operations';
import {
  attributeLabels,
  attributesWithDefaults,
  nearestName,
  nextValue,
  renamed,
  schemeViolations,
  withAttribute,
} from '../../../src/model/scheme';
import { linking, windowOn } from '../../support/memoryStore';

const negated = { name: 'negated', values: ['false', 'true'], default: 'false' };
const certainty = { name: 'certainty', values: ['sure', 'likely', 'possible'], default: 'likely' };
const side = { name: 'side', values: ['left', 'right'] };
const scheme = {
  classes: ['Person', 'Place', 'Plant'].map((name) => ({ name, color: '#000000' })),
  attributes: [negated, certainty, side],
  classesOnly: false,
};

describe('an attribute', () => {
  function afterPresses(attribute, count) {
    let mention = {};
    return Array.from({ length: count }, () => {
      mention = withAttribute(mention, attribute, nextValue(mention, attribute));
      return mention.attributes?.[attribute.name];
    });
  }

  it('goes through its values, and stores no default', () => {
    assert.deepEqual(afterPresses(negated, 2), ['true', undefined]);
    assert.deepEqual(afterPresses(certainty, 3), ['possible', 'sure', undefined]);
    assert.deepEqual(afterPresses(side, 3), ['left', 'right', undefined]);
  });

  it('compares alike whether its default is stored or not', () => {
    const expected = { certainty: 'likely', negated: 'false' };
    assert.deepEqual(attributesWithDefaults({}, scheme), expected);
    assert.deepEqual(
      attributesWithDefaults({ attributes: { negated: 'false' } }, scheme),
      expected,
    );
  });

  it('is shown unless it has its default', () => {
    const attributes = { certainty: 'likely', negated: 'true', other: 'false', side: 'left' };
    assert.deepEqual(attributeLabels({ attributes }, scheme), ['negated', 'side: left']);
  });

  it('outlasts every verdict', () => {
    const mention = { spans: [], meanings: [], attributes: { negated: 'true' } };
    for (const verdict of [{ status: 'REVIEWED', link: { kind: 'nil' } }, { status: 'NOT_SURE' }]) {
      assert.deepEqual(withVerdict(mention, verdict, 'a').attributes, { negated: 'true' });
    }
  });
});

describe('checking a mention against a scheme', () => {
  const mention = {
    status: 'REVIEWED',
    className: 'person',
    attributes: { constructor: 'x', negated: 'true', side: 'up' },
  };

  it('finds each name that is not declared', () => {
    assert.deepEqual(schemeViolations(mention, scheme), [
      { kind: 'class', name: 'person' },
      { kind: 'attribute', name: 'constructor' },
      { kind: 'value', name: 'up', attribute: 'side' },
    ]);
  });

  it('spares a rejection, and whatever the scheme says nothing about', () => {
    assert.deepEqual(schemeViolations({ ...mention, status: 'REJECTED' }, scheme), []);
    assert.deepEqual(schemeViolations(mention, { classes: [], attributes: [] }), []);
  });

  it('proposes a name only if one is obvious', () => {
    const nearest = (name) => nearestName({ kind: 'class', name }, scheme);
    assert.deepEqual(['PERSON', 'PER', 'Persn', 'Pla', 'Gene'].map(nearest), [
      'Person',
      'Person',
      'Person',
      undefined,
      undefined,
    ]);
  });
});

describe('renaming', () => {
  it('leaves a merged mention merged, and an edited one edited', () => {
    const spans = [{ start: 0, end: 3 }];
    const mention = { spans, status: 'REVIEWED', className: 'PER', meanings: [] };
    const opinions = [{ annotators: ['a'], mentions: [mention], marks: [] }];
    const [merged] = mergedMentions({ places: [spans], opinions }, 'Ada');
    const areMerged = [merged, { ...merged, note: 'Checked' }].map((one) => {
      const revised = renamed(one, { kind: 'class', name: 'PER' }, 'Person');
      return isMerged(keepingMerged(one, revised, 'Ada'), 'Ada');
    });
    assert.deepEqual(areMerged, [true, false]);
  });

  it('changes a value only of its own attribute', () => {
    const old = { kind: 'value', attribute: 'side', name: 'left' };
    const { attributes } = renamed({ attributes: { hand: 'left', side: 'left' } }, old, 'L');
    assert.deepEqual(attributes, { hand: 'left', side: 'L' });
  });

  it('never lets one attribute overwrite another', () => {
    const old = { kind: 'attribute', name: 'Side' };
    const both = { attributes: { Side: 'left', side: 'right' } };
    assert.equal(renamed(both, old, 'side'), both);
    assert.deepEqual(renamed({ attributes: { Side: 'left' } }, old, 'side').attributes, {
      side: 'left',
    });
  });

  it('reaches a decision whose words are gone, and one undo restores the bytes', async () => {
    const { store, saver, open } = windowOn();
    const file = await open('/a.txt', 'Ada met Bob.');
    await store.apply({
      label: '',
      files: [linking(file, 'Ada', 'P1'), linking(file, 'Bob', 'P2')],
    });
    await store.apply({
      label: '',
      files: [file.revising((one) => ({ ...one, className: 'PER' }))],
    });
    file.edit([{ start: 8, end: 11, text: '' }]);
    const content = () => saver.sidecarOf(file).content.toString();
    const before = content();
    const rename = (one) => renamed(one, { kind: 'class', name: 'PER' }, 'Person');
    await store.apply({ label: '', files: [file.revising(rename)] });
    assert.equal(content(), before.replaceAll('"PER"', '"Person"'));
    assert.deepEqual(
      file.stored.map(({ isPlaced }) => isPlaced),
      [true, false],
    );
    await store.undo();
    assert.equal(content(), before);
  });
});
