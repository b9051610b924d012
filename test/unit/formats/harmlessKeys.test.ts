// An extra key, or a null where a key says nothing of a span or its link, costs no mention.
import assert from 'node:assert/strict';
import { detectFormat, formatNamed } from '../../../src/formats/registry';
import { linkTo } from '../../../src/model/mention';
import { readAs } from '../../support/core';
import { jsonLines } from '../../support/summaries';

const text = 'Rome';
const span = { start: 0, end: 4 };
const synonym = {
  raw_synonyms: [text],
  synonym_norm: 'ROME',
  parser_name: 'P',
  is_symbolic: false,
};
const candidate = [{ ...synonym, associated_id_sets: [], aggregated_by: 'UNAMBIGUOUS' }, {}];
const meaning = { id: 'Q220', kind: 'ENTITY', probability: 1, metadata: {} };

/** A record of each format, and the keys without which there is no such mention. */
const SAMPLES = {
  kazu: [
    'sections text entities match entity_class spans mappings mappings.idx spans.start spans.end associated_id_sets',
    {
      idx: 'a',
      metadata: {},
      sections: [
        { name: 'title', text: 'So' },
        {
          text,
          name: 'body',
          sentence_spans: [],
          entities: [
            {
              ...span,
              match: text,
              match_norm: 'ROME',
              entity_class: 'place',
              namespace: 'Ner',
              spans: [span],
              linking_candidates: [candidate],
              mappings: [
                {
                  idx: 'Q220',
                  default_label: text,
                  source: 'S',
                  parser_name: 'P',
                  string_match_strategy: 'Exact',
                  string_match_confidence: 'PROBABLE',
                },
              ],
            },
          ],
        },
      ],
    },
  ],
  semtext: [
    'text sentences terms start end meaningStatus selectedMeaning selectedMeaning.id',
    {
      locale: 'en',
      text,
      metadata: {},
      sentences: [
        { start: 0, end: 0, terms: [] },
        {
          ...span,
          terms: [
            { ...span, meaningStatus: 'REVIEWED', selectedMeaning: meaning, meanings: [meaning] },
          ],
        },
      ],
    },
  ],
  elevant: [
    '.id text labels span entity_id',
    {
      id: 1,
      title: 'T',
      text,
      evaluation_span: [0, 4],
      labels: [{ id: 0, span: [0, 4], entity_id: 'Q220', name: text, type: 'Q5', children: [] }],
    },
  ],
  doccano: [
    'text entities start_offset end_offset kb_id',
    {
      id: 1,
      text,
      relations: [],
      entities: [{ id: 1, start_offset: 0, end_offset: 4, label: 'LOC', kb_id: 'Q220', user: 1 }],
    },
  ],
  prodigy: [
    '.text spans start end accept options.id',
    {
      text,
      _task_hash: 1,
      meta: { score: 1 },
      answer: 'accept',
      spans: [{ ...span, text, label: 'LOC', score: 1 }],
      options: [{ id: 'Q220', score: 1, html: '' }],
      accept: ['Q220'],
    },
  ],
  'label-studio': [
    'data data.text annotations result value start end choices',
    {
      id: 1,
      data: { text },
      predictions: [],
      annotations: [
        {
          id: 1,
          completed_by: { email: 'kim' },
          was_cancelled: false,
          result: [
            {
              id: 'r',
              from_name: 'link',
              to_name: 'text',
              score: 1,
              value: { ...span, text, labels: ['LOC'], choices: ['Q220'] },
            },
          ],
        },
      ],
    },
  ],
  'web-annotation': [
    'body body.source target target.source source.value selector selector.type start end',
    {
      '@context': 'http://www.w3.org/ns/anno.jsonld',
      id: 'urn:a:1',
      type: 'Annotation',
      motivation: 'identifying',
      creator: { type: 'Person', name: 'kim' },
      body: [{ type: 'SpecificResource', purpose: 'identifying', source: 'Q220', items: null }],
      target: {
        source: { id: 'urn:d:1', value: text },
        selector: { type: 'TextPositionSelector', ...span, refinedBy: null },
        items: null,
      },
    },
  ],
};

/** The value with one change each, and the name of that change. */
function* changed(value, isNeeded, parent = '') {
  if (typeof value !== 'object' || value === null) {
    return;
  }
  const isList = Array.isArray(value);
  const withItem = (key, item) =>
    Object.assign(isList ? [...value] : { ...value }, { [key]: item });
  if (!isList) {
    yield [`an extra key in "${parent}"`, withItem('batch', 7)];
  }
  for (const [key, item] of Object.entries(value)) {
    if (!isList && !isNeeded(key) && !isNeeded(`${parent}.${key}`)) {
      yield [`${parent}.${key} as null`, withItem(key, null)];
    }
    for (const [name, other] of changed(item, isNeeded, isList ? parent : key)) {
      yield [name, withItem(key, other)];
    }
  }
}

describe('an extra key or a null', () => {
  for (const [name, [needed, sample]] of Object.entries(SAMPLES)) {
    it(`loses no mention in ${name}`, async () => {
      const format = formatNamed(name);
      for (const [change, record] of changed(sample, (key) => needed.split(' ').includes(key))) {
        assert.equal(detectFormat(jsonLines(record))?.name, name, change);
        const { documents, problems } = await readAs(format, jsonLines(record));
        const links = documents.flatMap(({ mentions }) => mentions.map(({ link }) => link));
        const errors = problems.filter(({ severity }) => severity === 'error');
        assert.deepEqual(
          { change, links, errors },
          { change, links: [linkTo('Q220')], errors: [] },
        );
      }
    });
  }
});

describe('a record as scripts and people write it', () => {
  for (const [name, [, sample]] of Object.entries(SAMPLES)) {
    it(`may have its offsets in quotes in ${name}`, async () => {
      const content = jsonLines(sample).replace(
        /(?<=(start|end|offset)":|"span":\[(0,)?)\d/g,
        '"$&"',
      );
      const { documents, problems } = await readAs(formatNamed(name), content);
      assert.deepEqual([documents[0].mentions[0].link, problems], [linkTo('Q220'), []]);
    });
  }

  it('is not taken for a plain text after a comment', () => {
    assert.equal(detectFormat(`// exported\n${jsonLines(SAMPLES.semtext[1])}`)?.name, 'semtext');
  });
});
