// The samples follow the shapes in each tool's documentation. Their content is made up.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { mentionsOfAnswer } from '../../../src/formats/modelOutput/answer';
import { isLikelyAnswer } from '../../../src/formats/modelOutput/detect';
import { detectFormat } from '../../../src/formats/registry';
import { mark, marked } from '../../support/core';
import { readFiles } from '../../support/corpus';
import { jsonLines, summaries } from '../../support/summaries';

/** The ship is one code point and two UTF-16 units. */
const text = '🚢 Orvane Bay lies off Telmar.';
const bay = { start: 2, end: 12 };
const town = { start: 22, end: 28 };
const both = (item) => [item(bay, 'Orvane Bay', 'Q1'), item(town, 'Telmar', 'Q2')];

const CLASSES = ['Orvane Bay / LOC', 'Telmar / LOC'];
const LINKS = ['Orvane Bay / LOC / Q1', 'Telmar / LOC / Q2'];
const BARE_LINKS = ['Orvane Bay / Q1', 'Telmar / Q2'];
const withoutStatus = (lines) => lines.map((line) => line.replace(/ \/ (SELECTED|TO_DIS\w+)$/, ''));

const piece = (entity, index, word, start, end) => ({
  entity,
  score: 0.9,
  index,
  word,
  start,
  end,
});
const PIECES = [
  piece('B-LOC', 2, 'Or', 2, 4),
  piece('I-LOC', 3, '##vane', 4, 8),
  piece('I-LOC', 4, 'Bay', 9, 12),
  piece('B-LOC', 7, 'Tel', 22, 25),
  piece('B-LOC', 8, '##mar', 25, 28),
];
const GROUPS = both((span, word) => ({ entity_group: 'LOC', score: 0.9, word, ...span }));
const QUOTES = both((_, mention, id) => ({ mention, type: 'LOC', id }));
const reply = JSON.stringify({ entities: QUOTES });

/** What a model returns for the text, and the mentions in it. */
const ANSWERS = {
  "spaCy's ents": [
    { text, ents: both((span, _, kb_id) => ({ ...span, label: 'LOC', kb_id })) },
    LINKS,
  ],
  "spaCy's spans": [
    { text, spans: { sc: both((span) => ({ ...span, label: 'LOC', kb_id: '' })) } },
    CLASSES,
  ],
  displaCy: [
    {
      text,
      ents: both((span) => ({ ...span, label: 'LOC', kb_id: '', kb_url: '#' })),
      title: null,
    },
    CLASSES,
  ],
  "displaCy's spans": [
    {
      text,
      spans: [
        { ...bay, start_token: 1, end_token: 3, label: 'LOC', kb_id: '', kb_url: '#' },
        { ...town, start_token: 5, end_token: 6, label: 'LOC', kb_id: '', kb_url: '#' },
      ],
      tokens: ['🚢', 'Orvane', 'Bay', 'lies', 'off', 'Telmar', '.'],
    },
    CLASSES,
  ],
  "displaCy's spans by token": [
    {
      text,
      spans: [
        { start_token: 1, end_token: 3, label: 'LOC' },
        { start_token: 5, end_token: 6, label: 'LOC' },
      ],
      tokens: ['🚢', 'Orvane', 'Bay', 'lies', 'off', 'Telmar', '.'],
    },
    CLASSES,
  ],
  "spaCy's training pairs": [
    [text, { entities: both(({ start, end }) => [start, end, 'LOC']) }],
    CLASSES,
  ],
  "the attributes of spaCy's Span": [
    {
      text,
      entities: both(({ start, end }, words, kb_id_) => ({
        text: words,
        start: 1,
        end: 3,
        start_char: start,
        end_char: end,
        label_: 'LOC',
        kb_id_,
      })),
    },
    LINKS,
  ],
  'grouped entities': [GROUPS, CLASSES],
  'grouped entities in a record': [{ text, entities: GROUPS }, CLASSES],
  'grouped entities of an uncased model': [
    GROUPS.map((each) => ({ ...each, word: each.word.toLowerCase() })),
    CLASSES,
  ],
  'grouped entities with their scores as strings': [
    GROUPS.map((each) => ({ ...each, score: '0.9' })),
    CLASSES,
  ],
  'word pieces': [PIECES, CLASSES],
  'word pieces in a record': [{ inputs: text, outputs: PIECES }, CLASSES],
  'word pieces without offsets': [
    PIECES.map((each) => ({ ...each, start: null, end: null })),
    CLASSES,
  ],
  'pieces that start with their space': [
    [
      piece('B-LOC', 2, '▁Or', 1, 4),
      piece('I-LOC', 3, 'vane', 4, 8),
      piece('I-LOC', 4, '▁Bay', 8, 12),
      piece('I-LOC', 7, '▁Telmar', 21, 28),
    ],
    CLASSES,
  ],
  GLiNER: [both((span, words) => ({ ...span, text: words, label: 'LOC', score: 0.8 })), CLASSES],
  'tokens and tags': [
    {
      tokens: ['🚢', 'Orvane', 'Bay', 'lies', 'off', 'Telmar.'],
      ner_tags: ['O', 'B-LOC', 'I-LOC', 'O', 'O', 'O'],
    },
    ['Orvane Bay / LOC'],
  ],
  'begin, end and concept_id': [
    {
      text,
      spans: both(({ start, end }, _, id) => ({ begin: start, end, type: 'LOC', concept_id: id })),
    },
    LINKS,
  ],
  'offset and length': [
    {
      text,
      entities: both(({ start, end }, words, id) => ({
        text: words,
        offset: start,
        length: end - start,
        category: 'LOC',
        entity_id: id,
      })),
    },
    LINKS,
  ],
  'keys in camel case': [
    {
      Text: text,
      Entities: both(({ start, end }, Text) => ({
        Text,
        BeginOffset: start,
        EndOffset: end,
        Type: 'LOC',
        Score: 1,
      })),
    },
    CLASSES,
  ],
  'offsets in UTF-16': [
    {
      text,
      entities: both(({ start, end }, words) => ({
        start: start + 1,
        end: end + 1,
        text: words,
        label: 'LOC',
      })),
    },
    CLASSES,
  ],
  'ranked candidates': [
    {
      text,
      entities: both((span, _, id) => ({
        ...span,
        kb_ents: [
          ['Q9', 0.2],
          [id, 0.7],
        ],
      })),
    },
    BARE_LINKS,
  ],
  'mentions that are numbered under "id"': [
    { text, entities: both((span, _, id) => ({ id: `T${id[1]}`, ...span, label: 'LOC' })) },
    CLASSES,
  ],
  'quotes without offsets': [{ text, entities: QUOTES }, LINKS],
  'quotes with wrong offsets': [
    {
      text,
      entities: [
        { ...QUOTES[0], start: 0, end: 9 },
        { ...QUOTES[1], start: 25, end: 33 },
      ],
    },
    LINKS,
  ],
  'words alone': [{ text, entities: ['Orvane Bay', 'Telmar'] }, ['Orvane Bay', 'Telmar']],
  'words by class': [{ text, entities: { LOC: ['Orvane Bay', 'Telmar'], PER: [] } }, CLASSES],
  'words under a class in the plural': [{ text, places: ['Telmar'] }, ['Telmar / place']],
  'words under the name of their class': [
    { text, entities: [{ city: 'Telmar', qid: 'Q2' }] },
    ['Telmar / city / Q2'],
  ],
  'a list of ids beside the words': [
    { text, mentions: both((_, words, id) => ({ text: words, ids: [id] })) },
    BARE_LINKS,
  ],
  'an id among attributes': [
    {
      text,
      extractions: both((_, words, id) => ({
        extraction_class: 'LOC',
        extraction_text: words,
        attributes: { wikidata_id: id },
      })),
    },
    LINKS,
  ],
  "GLiNER's data, whose ends are inclusive": [
    {
      tokenized_text: ['🚢', 'Orvane', 'Bay', 'lies', 'off', 'Telmar'],
      ner: [
        [1, 2, 'LOC'],
        [5, 5, 'LOC'],
      ],
    },
    CLASSES,
  ],
  'a map from words to ids': [
    { text, response: '{"Orvane Bay": "Q1", "Telmar": "Q2"}' },
    BARE_LINKS,
  ],
  'a code fence': [
    { text, response: `Here they are:\n\`\`\`json\n${reply}\n\`\`\`\nAnything else?` },
    LINKS,
  ],
  'JSON between sentences': [{ text, output: `Sure [1]! ${reply} I hope that helps.` }, LINKS],
  'reasoning before the answer': [{ text, output: `<think>Is it ["Bay"]?</think>${reply}` }, LINKS],
  "OpenAI's batch": [
    {
      id: 'batch_req_1',
      custom_id: 'a',
      error: null,
      response: {
        status_code: 200,
        body: { choices: [{ message: { role: 'assistant', content: reply } }] },
      },
    },
    LINKS,
  ],
  "Anthropic's batch": [
    {
      custom_id: 'a',
      result: {
        type: 'succeeded',
        message: { role: 'assistant', content: [{ type: 'text', text: reply }] },
      },
    },
    LINKS,
  ],
  Ollama: [
    { model: 'm', created_at: '2026', response: reply, done: true, context: [1, 2, 3] },
    LINKS,
  ],
};

function mentionsIn(answer, about = text) {
  const { value, fault } = mentionsOfAnswer(answer, about);
  assert.deepEqual(fault ?? value.faults, []);
  return value.mentions;
}

describe("a model's answer", () => {
  for (const [name, [answer, expected]] of Object.entries(ANSWERS)) {
    it(`is read from ${name}`, async () => {
      assert.deepEqual(withoutStatus(summaries({ text, mentions: mentionsIn(answer) })), expected);
      if (JSON.stringify(answer).includes('🚢')) {
        const { documents, errors } = await readFiles({ run: jsonLines(answer, answer) });
        assert.deepEqual([withoutStatus(summaries(documents[0])), errors], [expected, '']);
      }
    });
  }

  it('keeps scores and the ranking of candidates', () => {
    const [{ meanings, provenance }] = mentionsIn(ANSWERS['ranked candidates'][0]);
    assert.deepEqual(
      [meanings.map(({ id }) => id), provenance],
      [['Q1', 'Q9'], { confidence: 0.7 }],
    );
    const scored = PIECES.map((each, at) => ({ ...each, score: [0.5, 0.1, 1, 0.25, 1][at] }));
    assert.deepEqual(
      mentionsIn(scored).map((each) => each.provenance.confidence),
      [0.75, 0.25],
    );
  });

  it('tells NIL from no link', () => {
    const links = ['NIL', 'unknown', null, ''].map(
      (id) => mentionsIn([{ ...bay, kb_id: id }])[0].link?.kind,
    );
    assert.deepEqual(links, ['nil', 'nil', undefined, undefined]);
  });

  const FAILURES = [
    ['I cannot help with that.', /holds no JSON: "I cannot/],
    ['```json\n[{"mention": "Telmar"}, {"ment', /cut off/],
    [{ error: { message: 'Rate limit' } }, /the request failed: Rate limit/],
    [[piece('LABEL_1', 1, 'Or', 2, 4)], /id2label/],
    [{ tokens: ['a', 'b'], ner_tags: [0, 1] }, /numbers for tags/],
    [{ tokens: ['a', 'b'], ner_tags: ['O'] }, /1 tag for 2 tokens/],
  ];
  for (const [answer, cause] of FAILURES) {
    it(`is refused with its cause: ${cause.source}`, () => {
      assert.match(mentionsOfAnswer(answer, text).fault, cause);
    });
  }

  it('never throws, and never gives a placed mention outside the text', () => {
    const key = fc.constantFrom(
      'text',
      'start',
      'end',
      'entities',
      'spans',
      'entity',
      'word',
      'tokens',
      'id',
      'response',
      'label',
      'candidates',
      'tags',
    );
    const leaf = fc.oneof(
      fc.integer({ min: -1, max: 40 }),
      fc.constantFrom(null, true, '', 'Telmar', 'B-LOC', 'Q1', '[]', '##'),
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        leaf,
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(key, tie('value'), { maxKeys: 4, noNullPrototype: true }),
      ),
    }));
    const isSound = ({ spans, misplacement }) =>
      misplacement !== undefined ||
      spans.every(({ start, end }) => 0 <= start && start < end && end <= text.length);
    fc.assert(
      fc.property(value, (answer) => {
        detectFormat(JSON.stringify(answer));
        return (mentionsOfAnswer(answer, text).value?.mentions ?? []).every(isSound);
      }),
      { seed: 20, numRuns: Number(process.env.RUNS ?? 300) },
    );
  });
});

describe('words without offsets', () => {
  const PLACES = [
    ['take their occurrences in order', '[gout], acne, [gout], gout', ['gout', 'gout']],
    ['follow the mention before them', 'gout, [acne], [gout]', ['acne', 'gout']],
    ['may be listed out of order', '[gout], [acne]', ['acne', 'gout']],
    ['are whole words', 'misleading [lead]', ['lead']],
    [
      'may end inside a word, if none is whole',
      'misleading [Ca]2+ and [tremor]s',
      ['Ca', 'tremor'],
    ],
    ['keep out of a longer mention', '[lead poisoning] by [lead]', ['lead', 'lead poisoning']],
    ['nest where they must', '[[lead] poisoning]', ['lead poisoning', 'lead']],
    ['prefer their own case', 'all have [ALL]', ['ALL']],
    ['may differ in case and white space', '[Lead\n  poisoning]', ['lead poisoning']],
    ['may differ in their apostrophe', '[Crohn’s disease]', ["Crohn's disease"]],
    ['are found in Chinese', '我在[北京]工作', ['北京']],
    [
      'follow their context',
      'A cold day. A bad [cold].',
      [{ text: 'cold', context: 'A bad cold.' }],
    ],
  ];
  for (const [name, source, entities] of PLACES) {
    it(name, () => {
      const { text: plain } = marked(source);
      const spans = mentionsIn({ entities }, plain).flatMap((mention) => mention.spans);
      assert.equal(mark(plain, spans), source);
    });
  }
});

describe("a file of a model's answers", () => {
  const records = [
    { id: 'a', text, entities: [{ ...town, label: 'LOC' }] },
    { id: 'b', text: 'Nothing.', entities: [] },
  ];
  const FILES = {
    'JSON Lines': jsonLines(...records),
    'a list': JSON.stringify(records, undefined, 2),
    'a wrapped list': JSON.stringify({ model: 'm', results: records }),
    'a map by id': JSON.stringify(Object.fromEntries(records.map(({ id, ...rest }) => [id, rest]))),
    'indented records in a row': records
      .map((each) => JSON.stringify(each, undefined, 2))
      .join('\n'),
    'columns, as pandas writes them': JSON.stringify({
      id: { 0: 'a', 1: 'b' },
      text: { 0: text, 1: 'Nothing.' },
      entities: { 0: records[0].entities, 1: [] },
    }),
    "Python's print": jsonLines(...records)
      .replaceAll('"', "'")
      .replace("'LOC'", "'LOC', 'score': np.float32(0.9)"),
    'in a code fence, with fences in its replies': `\`\`\`jsonl\n${jsonLines(...records.map(({ entities, ...rest }) => ({ ...rest, response: `\`\`\`json\n${JSON.stringify(entities)}\n\`\`\`` })))}\`\`\``,
    'copied from a web page': jsonLines(...records).replaceAll('":', '":\u00a0'),
    'Windows text': `\ufeff${jsonLines(...records).replaceAll('\n', '\r\n\r\n')}`,
  };
  for (const [name, run] of Object.entries(FILES)) {
    it(`may be ${name}`, async () => {
      const { texts, mentions, errors } = await readFiles({ run });
      assert.deepEqual(texts, [
        ['a', text],
        ['b', 'Nothing.'],
      ]);
      assert.deepEqual([withoutStatus(mentions), errors], [['a: Telmar / LOC'], '']);
    });
  }

  it('is read even if its start shows no mention', async () => {
    const long = 'Nothing. '.repeat(20_000);
    for (const first of [
      { text: long, ents: [{ start: 0, end: 7 }] },
      { id: 'b', text: 'Nothing.', entities: [], note: long },
    ]) {
      const { mentions, errors } = await readFiles({ run: jsonLines(first, records[0]) });
      assert.deepEqual([withoutStatus(mentions).at(-1), errors], ['a: Telmar / LOC', '']);
    }
  });

  it('loses only the item or the line that is broken, and names its line', async () => {
    const faulty = { id: 'c', text, entities: [{ label: 'LOC' }, { ...bay, label: 'LOC' }] };
    const run = `${jsonLines(records[0])}{"id": "b", "te\n${jsonLines(faulty)}`;
    const { mentions, errors } = await readFiles({ run });
    assert.deepEqual(withoutStatus(mentions), ['a: Telmar / LOC', 'c: Orvane Bay / LOC']);
    assert.match(errors, /^error 2: .*JSON.*\nerror 3: mention 1: it has neither "start"/);
  });

  it('is told from settings, also if it has no offsets', () => {
    const isLikely = (value) => isLikelyAnswer(JSON.stringify(value));
    const settings = [
      { include: ['src'], exclude: ['dist'] },
      { name: 'a', version: '1.0', keywords: ['b'] },
      ['a', 'b'],
    ];
    assert.deepEqual([{ a: QUOTES }, { a: ['MESH:D1'] }].map(isLikely), [true, true]);
    assert.deepEqual(settings.filter(isLikely), []);
  });

  const OTHERS = {
    MedCATtrainer: {
      projects: [
        { documents: [{ id: 1, text, annotations: [{ ...bay, cui: 'C1', value: 'Orvane Bay' }] }] },
      ],
    },
    BigBio: {
      id: '1',
      passages: [{ text: [text], offsets: [[0, 29]] }],
      entities: [{ text: ['Telmar'], offsets: [[22, 28]], normalized: [] }],
    },
    PubAnnotation: { text, denotations: [{ id: 'T1', span: { begin: 22, end: 28 }, obj: 'LOC' }] },
    'JSON CAS': {
      '%FEATURE_STRUCTURES': [{ '%ID': 1, '%TYPE': 'NamedEntity', begin: 23, end: 29 }],
    },
    Prodigy: { text, spans: [{ ...town, label: 'LOC' }], answer: 'accept' },
    doccano: { text, entities: [{ id: 1, start_offset: 22, end_offset: 28, label: 'LOC' }] },
    Referent: { id: 'a', mentions: [{ spans: [[22, 28]], text: 'Telmar', ids: ['Q2'] }] },
    "ELEVANT's cases": [
      { span: [22, 28], text: 'Telmar', true_entity: { id: 1, entity_id: 'Q2' }, eval_types: {} },
    ],
    'a vocabulary': {
      concept_id: 'C1',
      canonical_name: 'Gout',
      aliases: ['podagra'],
      types: ['T047'],
    },
  };
  for (const [name, record] of Object.entries(OTHERS)) {
    it(`is not seen in ${name}`, () => {
      assert.notEqual(detectFormat(jsonLines(record))?.name, 'json');
    });
  }
});

describe('a refusal names the nearest shape and what it lacks', () => {
  const REFUSED = [
    ['{"id": "a", "score": 1}', /a model's JSON, but it lacks a list of mentions.*it has "score"/],
    [
      '{"id": "a", "entities": [{"rank": 1, "label": "LOC"}]}',
      /JSON, but mention 1: it has neither "start" and "end"/,
    ],
    [
      '{"id": "a", "entities": [{"start": 1, "label": "LOC"}]}',
      /a start, but no whole number under "end"/,
    ],
    ['<?xml version="1.0"?>\n<corpus><doc/></corpus>', /its root is <corpus>/],
    ['document,rank,size\na,1,big\nb,2,small\n', /table of mentions, but no columns of offsets/],
    ['O O B-LOC\nB-PER I-PER O\n', /CoNLL, but it lacks the tokens/],
    ['T1 LOC 0 6 Telmar\nT2 LOC 9 15 Orvane\n', /brat, whose lines have tabs/],
    ['Telmar lies off the coast of Orvane.', /plain text, but it has no .referent.jsonl/],
  ];
  for (const [run, cause] of REFUSED) {
    it(cause.source, async () => {
      const refusal = await readFiles({ run }, { side: 'system' }).then(
        ({ errors }) => errors,
        String,
      );
      assert.match(refusal, cause);
      assert.doesNotMatch(refusal, /neleval/);
    });
  }
});
