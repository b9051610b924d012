import assert from 'node:assert/strict';
import path from 'node:path';
import manifest from '../../../package.json';
import { parseSidecar, formatSidecar } from '../../../src/formats/sidecar';
import { classesOnlyConfig, parseConfig } from '../../../src/workspace/config/config';
import { declareInConfig, renameInConfig } from '../../../src/workspace/config/schemeEdits';
import { LETTER_KEYS } from '../../../src/workspace/config/schemeKeys';
import { checkScheme } from '../../../src/workspace/tasks/schemeChecks';
import { summarize } from '../../../src/workspace/tasks/textSummary';

const FILE = path.resolve('project', 'referent.json');
const configOf = (scheme, knowledgeBases = [{ path: 'kb.tsv' }]) =>
  parseConfig(FILE, JSON.stringify({ knowledgeBases, scheme }, null, 1));
const keysOf = ({ scheme }) => [...scheme.classes, ...scheme.attributes].map(({ key }) => key);

describe('a scheme in referent.json', () => {
  it('takes names alone, flags, numbers and both spellings of colour', () => {
    const config = configOf({
      classes: ['Zone', { name: 'Place', colour: 'Blue' }, { name: 'Gene', color: '#0F8' }],
      attributes: ['negated', { name: 'grade', values: [1, 2], default: 1 }],
      guidelines: 'how.md',
    });
    const { classes, attributes, guidelines, classesOnly } = config.scheme;
    assert.deepEqual(
      classes.map(({ color }) => color),
      ['#e07b1a', '#3b8eea', '#00ff88'],
    );
    assert.deepEqual(
      attributes.map((one) => [one.values, one.default]),
      [
        [['false', 'true'], 'false'],
        [['1', '2'], '1'],
      ],
    );
    assert.deepEqual(keysOf(config), ['z', 'shift+p', 'shift+g', 'shift+n', 'shift+e']);
    assert.deepEqual([classesOnly, config.covers(guidelines), config.warnings], [false, false, []]);
  });

  it('gives another key for one that is taken, and says so with the line', () => {
    const config = configOf({
      classes: [
        { name: 'Gene', key: 'X' },
        { name: 'Drug', key: 'x' },
      ],
      attributes: [
        { name: 'negated', key: 'n' },
        { name: 'old', key: 'ctrl+b' },
        { name: 'v', key: 1 },
      ],
    });
    assert.deepEqual(
      config.warnings.map(({ line, message }) => `${line}: ${message}`),
      [
        '15: the key X is taken by "Gene", so "Drug" gets Shift+X',
        `21: the key N is one of Referent's own in annotation mode, so "negated" gets Shift+N`,
        '25: "ctrl+b" is not a letter from A to Z, with or without "Shift+", so "old" gets B',
        `29: the key 1 is one of Referent's own in annotation mode, so "v" gets V`,
      ],
    );
  });

  it('has classes only if there is no knowledge base, and then uses the digits', () => {
    const config = configOf({ classes: ['A', { name: 'B', key: 1 }], attributes: ['x'] }, []);
    assert.deepEqual([config.scheme.classesOnly, ...keysOf(config)], [true, '2', '1', 'x']);
    const starter = parseConfig(FILE, classesOnlyConfig(['Person', 'A "name"']));
    assert.deepEqual([starter.scheme.classesOnly, ...keysOf(starter)], [true, '1', '2']);
  });

  for (const [scheme, message] of [
    [{ classes: ['A', 'A'] }, /:10: "scheme.classes.1" repeats "A"/],
    [{ classes: [{ name: 'A', hint: '' }] }, /:11: "scheme.classes.0.hint" is not a known key/],
    [{ classes: [{ key: 'x' }] }, /:9: "scheme.classes.0.name" is missing/],
    [{ classes: [{ name: 'A', color: 'red;top:0' }] }, /:11: .*color" must be like "#3b8eea"/],
    [{ attributes: [{ name: 'a', values: 'x, y' }] }, /:11: .*values" must be a list/],
    [{ attributes: [{ name: 'a', values: ['x'], default: 'y' }] }, /:14: .*one of its values: x/],
  ]) {
    it(`refuses ${JSON.stringify(scheme)} with its line`, () => {
      assert.throws(() => configOf(scheme), message);
    });
  }

  it('may use just the letters that package.json binds to nothing else', () => {
    const inMode = manifest.contributes.keybindings.filter(({ when }) =>
      when.includes('referent.annotating'),
    );
    const own = inMode.filter(({ command }) => command === 'referent.schemeKey');
    assert.deepEqual(
      own.map(({ key, args }) => [key, args]),
      LETTER_KEYS.map((key) => [key, key]),
    );
    assert.deepEqual(
      inMode.filter((one) => !own.includes(one) && LETTER_KEYS.includes(one.key)),
      [],
    );
  });
});

describe('editing a scheme', () => {
  const TEXT = `{
  "knowledgeBases": [{ "path": "Drug", "class": "Drug" }],
  "scheme": {
    "classes": [
      "Gene", // Not a Drug.
      { "name": "Drug", "help": "Drug" } // The last.
    ],
    "attributes": [{ "name": "dose", "values": ["low", "high"], "default": "low" }]
  }
}`;
  const drug = { kind: 'class', name: 'Drug' };

  it('renames a class wherever it is named, and nothing else', () => {
    const expected = TEXT.replace(/("(?:class|name)": )"Drug"/g, '$1"Chemical"');
    assert.equal(renameInConfig(TEXT, drug, 'Chemical'), expected);
  });

  it('renames a value and the default', () => {
    const low = { kind: 'value', attribute: 'dose', name: 'low' };
    assert.equal(renameInConfig(TEXT, low, 'small'), TEXT.replaceAll('"low"', '"small"'));
  });

  it('declares no name twice', () => {
    assert.equal(
      renameInConfig(TEXT, drug, 'Gene'),
      TEXT.replace('"class": "Drug"', '"class": "Gene"'),
    );
    assert.equal(declareInConfig(TEXT, drug), undefined);
  });

  it('adds a name in the layout of its list', () => {
    assert.equal(
      declareInConfig(TEXT, { kind: 'class', name: 'Cell' }),
      TEXT.replace(' // The last.', ', // The last.\n      "Cell"'),
    );
    assert.equal(
      declareInConfig(TEXT, { kind: 'value', attribute: 'dose', name: 'none' }),
      TEXT.replace('"high"', '"high", "none"'),
    );
  });
});

describe('records that break a scheme', () => {
  it('are listed with their places', () => {
    const { scheme } = configOf({ classes: ['Gene'], attributes: ['negated'] });
    const at = (start, fields) => ({
      spans: [{ start, end: start + 1 }],
      status: 'REVIEWED',
      ...fields,
    });
    const summary = summarize('a.txt', 'a b\nc d', [
      at(0, { className: 'Gene' }),
      at(2, { className: 'Cell', status: 'REJECTED' }),
      at(4, { className: 'Cell' }),
      at(6, { className: 'Gene', attributes: { negated: 'yes' } }),
    ]);
    assert.deepEqual(
      checkScheme([summary], scheme).map(({ place, message }) => [place.start, message]),
      [
        [{ line: 1, column: 0 }, '“Cell” is not a class of the scheme, which has: Gene.'],
        [{ line: 1, column: 2 }, '“yes” is not a value of “negated”, which has: false, true.'],
      ],
    );
  });
});

describe('"attributes" that a script wrote into a sidecar of version 1', () => {
  function readWith(fields) {
    const record = { spans: [[0, 1]], text: 'a', status: 'NOT_SURE', ...fields };
    const sidecar = parseSidecar(
      'f',
      `{"format":"referent-annotations","version":1}\n${JSON.stringify(record)}`,
    );
    const { attributes, metadata } = sidecar.records[0].mention;
    return [attributes, metadata, JSON.parse(formatSidecar(sidecar).split('\n')[0]).version];
  }

  it('are attributes if their values are plain', () => {
    const attributes = { negated: true, grade: 2, side: null };
    assert.deepEqual(readWith({ attributes }), [{ grade: '2', negated: 'true' }, undefined, 2]);
  });

  it('stay metadata otherwise, and where an earlier release has put them', () => {
    for (const attributes of [['negated'], { dose: { mg: 5 } }]) {
      assert.deepEqual(readWith({ attributes }), [undefined, { json: { attributes } }, 1]);
    }
    const metadata = { json: { attributes: { negated: true } } };
    assert.deepEqual(readWith({ metadata }), [undefined, metadata, 1]);
  });
});
