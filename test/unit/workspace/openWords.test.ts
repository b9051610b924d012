import assert from 'node:assert/strict';
import path from 'node:path';
import { deserializeValue } from '../../../src/io/serialized';
import { linkTo } from '../../../src/model/mention';
import { readConfig } from '../../../src/workspace/config/config';
import { OpenWords } from '../../../src/workspace/tasks/openWords';
import { findOpenWords } from '../../../src/workspace/tasks/projectIndex';
import { listener } from '../../support/core';
import { annotatedText } from '../../support/sidecars';
import { copyExamples, makeFolder } from '../../support/workspace';

const counts = (words) => words.map((word) => `${word.words} ${word.count}`);

describe('the open words of a project', () => {
  const FILES = {
    'b.md': 'Flu, flu and gout, but [no link](http://x.org/podagra) and podagra.',
    'corpus.txt': '1|t|gout\n1|a|gout\n1\t0\t4\tgout\tDisease\tG\n',
    'binary.txt': 'PK\x03\x04\0\0\0\0gout and more gout',
    ...annotatedText('a.txt', 'Gout, flu, podagra.', [{ words: 'Gout', id: 'G' }]),
  };

  function find(request = {}) {
    const config = '{"knowledgeBases": [{"path": "kb.tsv"}]}';
    const folder = makeFolder({
      'referent.json': config,
      'kb.tsv': 'id\tname\nG\tgout\nF\tflu\n',
      ...FILES,
    });
    const at = (name) => path.join(folder, name);
    const paths = ['a.txt', 'b.md', 'binary.txt', 'corpus.txt', 'gone.txt'].map(at);
    const shown = (request.shown ?? []).map((text) => ({ ...text, path: at(text.path) }));
    return findOpenWords({ configPath: at('referent.json'), paths, ...request, shown }, listener());
  }

  it('are counted across texts, without decisions, corpora and skipped words', async () => {
    assert.deepEqual(counts(await find()), ['flu 3', 'gout 1']);
    assert.deepEqual(counts(await find({ skipped: ['Flu'] })), ['gout 1']);
  });

  it('are taken from an open editor, and not from a finished text', async () => {
    const mentions = [{ spans: [{ start: 0, end: 3 }], status: 'TO_DISAMBIGUATE', meanings: [] }];
    const shown = (isDone) => [{ path: 'b.md', text: 'pox', mentions, isDone }];
    assert.deepEqual(counts(await find({ shown: shown(false) })), ['pox 1', 'flu 1']);
    assert.deepEqual(counts(await find({ shown: shown(true) })), ['flu 1']);
  });

  it("include one word's unmarked places if asked, but not those in an address", async () => {
    const [word] = await find({ like: { words: 'podagra', unmarked: true } });
    const starts = [...deserializeValue(word.places).values()]
      .flat()
      .map(({ spans }) => spans[0].start);
    assert.deepEqual(starts, [11, FILES['b.md'].lastIndexOf('podagra')]);
    assert.deepEqual(await find({ like: { words: 'podagra', unmarked: false } }), []);
  });
});

describe('ranking open words', () => {
  function add(words, text, times, fields) {
    const mention = {
      spans: [{ start: 0, end: text.length }],
      status: 'SELECTED',
      meanings: [],
      ...fields,
    };
    words.add('a.txt', text, new Array(times).fill(mention));
  }
  const sure = (confidence) => ({ link: linkTo('X'), provenance: { confidence } });

  it('counts a place once if its link is certain, and twice if it has none', () => {
    const words = new OpenWords();
    add(words, 'certain', 5, sure(1));
    add(words, 'open', 3, {});
    add(words, 'doubtful', 3, sure(0.5));
    add(words, 'CAT', 1, sure(1));
    add(words, 'cat', 2, sure(70));
    assert.deepEqual(counts(words.ranked()), [
      'open 3',
      'certain 5',
      'doubtful 3',
      'cat 2',
      'CAT 1',
    ]);
  });

  it('keeps 5,000 places of a word, and counts all', () => {
    const words = new OpenWords();
    add(words, 'cell', 6000, {});
    const [{ count, places }] = words.ranked();
    assert.deepEqual([count, deserializeValue(places).get('a.txt').length], [6000, 5000]);
  });
});

describe('the example project', () => {
  it('covers the folders that Adjudicate and Import propose', async () => {
    const folder = copyExamples();
    const config = await readConfig(path.join(folder, 'referent.json'), assert.fail);
    const covers = (name) => config.covers(path.join(folder, name));
    const names = [
      'texts/a.txt',
      'gold/a.txt',
      'lookup/a.txt',
      'annotators/annotator-a/a.txt',
      'README.md',
    ];
    assert.deepEqual(names.map(covers), [true, true, true, false, false]);
  });
});
