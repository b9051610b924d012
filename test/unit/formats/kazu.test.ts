import assert from 'node:assert/strict';
import fc from 'fast-check';
import { kazu } from '../../../src/formats/kazu';
import { referent } from '../../../src/formats/referent';
import { linkTo } from '../../../src/model/mention';
import { withVerdict } from '../../../src/model/operations';
import { quote } from '../../../src/text/span';
import { marked, readAs, writeAs } from '../../support/core';
import { anyDocument, byWayOf, comparable, mentionAt, readOne, writeOne } from './kazuAndSemText';

const OURS = 'referent.annotations';

function mapping(idx, fields = {}) {
  return {
    default_label: `label of ${idx}`,
    source: 'D',
    parser_name: 'DEMO',
    idx,
    string_match_strategy: 'ExactMatchMappingStrategy',
    string_match_confidence: 'PROBABLE',
    ...fields,
  };
}

function candidate(ids, metrics) {
  const synonym = { raw_synonyms: ['x'], synonym_norm: 'X', is_symbolic: true };
  const sets = ids.map((id) => ({ ids_and_source: [[id, 'SRC']] }));
  const rest = { parser_name: 'OTHER', aggregated_by: 'NO_STRATEGY', associated_id_sets: sets };
  return [{ ...synonym, ...rest }, metrics];
}

function entity(match, ranges, fields = {}) {
  return {
    match,
    entity_class: 'gene',
    spans: ranges.map(([start, end]) => ({ start, end })),
    namespace: 'Ner',
    start: Math.min(...ranges.flat()),
    end: Math.max(...ranges.flat()),
    match_norm: 'AS GIVEN',
    ...fields,
  };
}

const ambiguous = { disambiguation_confidence: 'AMBIGUOUS' };
const stem = [0, 3];
const ALS = entity('ALS', [[2, 5]], {
  mention_confidence: 'POSSIBLE',
  mappings: [
    mapping('D:1', { disambiguation_strategy: 'disambiguation_not_required', metadata: { a: 1 } }),
    mapping('X:9', { xref_source_parser_name: 'DEMO' }),
  ],
  metadata: { tokens: [1, null], referent: 'not ours' },
  linking_candidates: [
    candidate(['D:2'], { search_score: 50, exact_match: false }),
    candidate(['D:1'], { exact_match: true }),
  ],
});
const SAMPLE = {
  idx: 'd1',
  sections: [
    { text: '😀 ALS worsens.', name: 'title', metadata: { page: 1 }, entities: [ALS] },
    { text: '', name: 'empty' },
    {
      text: 'CDK4/6 bind. So.',
      name: 'body',
      entities: [
        entity('CDK6', [[5, 6], stem], {
          mappings: [mapping('G:1', ambiguous), mapping('G:2', ambiguous)],
        }),
        entity('CDK4', [[0, 4]]),
      ],
      sentence_spans: [
        { start: 13, end: 16 },
        { start: 0, end: 12 },
      ],
    },
  ],
  metadata: { year: 2020 },
};

function simple(text, entities, fields = {}) {
  return { idx: 'a', sections: [{ text, name: 'na', entities, ...fields }] };
}

/** The first entity of the sample, or of its last section, after an edit of its mention. */
async function edited(index, edit) {
  const document = await readOne(kazu, SAMPLE);
  document.mentions[index] = edit(document.mentions[index]);
  const { json } = writeOne(kazu, document);
  const reread = (await readOne(kazu, json)).mentions[index];
  return { written: json.sections.flatMap(({ entities = [] }) => entities)[index], reread };
}

describe('reading KAZU', () => {
  it('joins the sections, and counts code points within each', async () => {
    const { id, text, sections, sentences, mentions } = await readOne(kazu, SAMPLE);
    assert.equal(id, 'd1');
    assert.equal(text, '😀 ALS worsens.\n\nCDK4/6 bind. So.');
    const texts = (spans) => spans.map((span) => quote(text, [span]));
    assert.deepEqual(texts(sections), ['😀 ALS worsens.', '', 'CDK4/6 bind. So.']);
    assert.deepEqual(texts(sentences), ['So.', 'CDK4/6 bind.']);
    const words = mentions.map(({ spans }) => texts(spans));
    assert.deepEqual(words, [['ALS'], ['CDK', '6'], ['CDK4']]);
  });

  it('links to mappings, but not to cross-references or ambiguous ones', async () => {
    const [als, cdk6, cdk4] = (await readOne(kazu, SAMPLE)).mentions;
    const scores = ({ meanings }) => meanings.map(({ id, probability }) => `${id} ${probability}`);
    assert.deepEqual([als.status, als.link, als.className], ['SELECTED', linkTo('D:1'), 'gene']);
    assert.deepEqual(als.provenance, { strategy: 'ExactMatchMappingStrategy', confidence: 0.7 });
    assert.deepEqual(scores(als), ['D:1 1', 'D:2 0.5']);
    assert.deepEqual([cdk6.status, cdk6.link], ['TO_DISAMBIGUATE', undefined]);
    assert.deepEqual(scores(cdk6), ['G:1 0.5', 'G:2 0.5']);
    assert.deepEqual([cdk4.status, cdk4.meanings], ['TO_DISAMBIGUATE', []]);
  });

  it('takes an object, a list and JSON Lines, and names documents without an id', async () => {
    const records = [SAMPLE, { sections: [{ text: 'a', name: 'na' }] }, { idx: 'bare' }];
    const lines = records.map((record) => JSON.stringify(record)).join('\r\n');
    for (const content of [JSON.stringify(records, null, 2), lines]) {
      const { documents, problems } = await readAs(kazu, content);
      assert.deepEqual(problems, []);
      const ids = documents.map(({ id }) => id);
      assert.deepEqual(ids, ['d1', 'input-2', 'bare']);
      assert.equal(documents[2].text, undefined);
    }
  });

  it('skips a bad entity with its line and cause, and reads the others', async () => {
    const bad = [
      entity('ab', [[0, 2]], { mention_confidence: 50 }),
      entity('zz', [[0, 2]]),
      entity('ab', [[0, 2]], { metadata: { [OURS]: { version: 3 } } }),
    ];
    const content = JSON.stringify(simple('ab cd', [...bad, entity('cd', [[3, 5]])]), null, 1);
    const { documents, problems } = await readAs(kazu, content);
    assert.equal(documents[0].mentions.length, 1);
    assert.equal(problems.length, 3);
    assert.equal(problems[0].line, 8);
    assert.match(problems[0].message, /^sections\.0\.entities\.0: "mention_confidence" must be/);
    assert.match(problems[1].message, /format version 3, and this Referent reads up to 2/);
    assert.match(problems[2].message, /cover "ab", not "zz"/);
  });

  it('corrects UTF-16 offsets, in sentences too, and reports unknown keys', async () => {
    const sentences = { sentence_spans: [{ start: 3, end: 6 }] };
    const written = simple('😀 ALS x', [entity('ALS', [[3, 6]], { hits: [] })], sentences);
    const { documents, problems } = await readAs(kazu, JSON.stringify(written));
    assert.deepEqual(documents[0].mentions[0].spans, [{ start: 3, end: 6 }]);
    assert.deepEqual(documents[0].sentences, [{ start: 3, end: 6 }]);
    assert.match(problems.map(({ message }) => message).join(), /"hits" is left out.*UTF-16/);
  });

  it('reads version 1 of our additions, unless KAZU has relinked the entity since', async () => {
    const ours = { version: 1, basis: ['SELECTED', 'D:1'], status: 'REVIEWED', note: 'sure' };
    const mappedTo = (id) =>
      simple('ab', [
        entity('ab', [[0, 2]], { mappings: [mapping(id)], metadata: { [OURS]: ours } }),
      ]);
    assert.equal((await readOne(kazu, mappedTo('D:1'))).mentions[0].status, 'REVIEWED');
    const { documents, problems } = await readAs(kazu, JSON.stringify(mappedTo('D:2')));
    const [{ status, link, note }] = documents[0].mentions;
    assert.deepEqual([status, link, note], ['SELECTED', linkTo('D:2'), 'sure']);
    assert.match(problems[0].message, /the link has changed/);
  });

  it('detects its own files alone, in any key order and cut anywhere', () => {
    const long = 'x'.repeat(70_000);
    const heads = (values) => values.map((value) => JSON.stringify(value).slice(0, 65_536));
    const own = [
      SAMPLE,
      [SAMPLE],
      simple(long, []),
      { sections: [{ text: long }], idx: 'a' },
      { idx: 'a', metadata: { long } },
    ];
    heads(own).forEach((head) => assert.ok(kazu.detect(head), head.slice(0, 60)));
    const others = [
      { id: 'a', text: 'idx' },
      { sections: [{ name: 'title', span: [0, 1] }], id: 'a' },
      { idx: 0, text: 'a' },
      { metadata: {} },
    ];
    for (const head of [...heads(others), 'The "idx" key.', `{"a":${'['.repeat(65_000)}`]) {
      assert.ok(!kazu.detect(head), head.slice(0, 60));
    }
  });
});

describe('writing KAZU', () => {
  it('round-trips equal JSON, also by way of our own format', async () => {
    const document = await readOne(kazu, SAMPLE);
    assert.deepEqual(writeOne(kazu, document), { json: SAMPLE, losses: [] });
    const [stored] = await byWayOf(referent, [document]);
    assert.deepEqual(writeOne(kazu, stored), { json: SAMPLE, losses: [] });
  });

  it('leaves out keys at their default, as KAZU does', async () => {
    const defaults = { mention_confidence: 'HIGHLY_LIKELY', metadata: {}, linking_candidates: [] };
    const mappings = [mapping('D:1', { disambiguation_strategy: null, metadata: {} })];
    const full = simple('ab', [entity('ab', [[0, 2]], { ...defaults, mappings })]);
    const { json } = writeOne(kazu, await readOne(kazu, full));
    assert.deepEqual(json, simple('ab', [entity('ab', [[0, 2]], { mappings: [mapping('D:1')] })]));
  });

  it("keeps a confirmed link's mappings, and replaces a changed one's", async () => {
    const review = (id) => (mention) =>
      withVerdict(mention, { status: 'REVIEWED', link: linkTo(id) }, 'annotator-a');
    const confirmed = await edited(0, review('D:1'));
    assert.deepEqual(confirmed.written.mappings, ALS.mappings);
    assert.deepEqual(confirmed.reread.provenance, { author: 'annotator-a' });

    const { written, reread } = await edited(0, review('D:2'));
    const origins = written.mappings.map((each) => [each.idx, each.source, each.parser_name]);
    assert.deepEqual(origins, [['D:2', 'SRC', 'OTHER']]);
    assert.deepEqual(written.linking_candidates, ALS.linking_candidates);
    assert.deepEqual([reread.status, reread.link], ['REVIEWED', linkTo('D:2')]);

    const resolved = await edited(1, review('G:2'));
    const choice = {
      disambiguation_confidence: 'HIGHLY_LIKELY',
      disambiguation_strategy: 'Referent',
    };
    assert.deepEqual(resolved.written.mappings, [mapping('G:2', choice)]);
  });

  it('writes no mappings once a person marks the mention as not sure or NIL', async () => {
    for (const verdict of [{ status: 'NOT_SURE' }, { status: 'REVIEWED', link: { kind: 'nil' } }]) {
      const { written, reread } = await edited(0, (each) => withVerdict(each, verdict, undefined));
      assert.equal(written.mappings, undefined);
      assert.deepEqual([reread.status, reread.link], [verdict.status, verdict.link]);
    }
  });

  it('writes the words and the norm of a changed span or class', async () => {
    const { written } = await edited(0, (each) => ({ ...each, spans: [{ start: 3, end: 14 }] }));
    const moved = { match: 'ALS worsens', match_norm: 'ALS WORSEN', end: 13 };
    assert.deepEqual(written, { ...ALS, ...moved, spans: [{ start: 2, end: 13 }] });
    const reclassed = await edited(2, (each) => ({ ...each, className: 'drug' }));
    assert.equal(reclassed.written.match_norm, 'CDK4');
  });

  it("writes another format's mention with every key that KAZU demands", () => {
    const { text, spans } = marked('[lung] and liver [cancer]');
    const link = linkTo('MESH:D1');
    const mentions = [
      mentionAt(spans, { className: 'disease', status: 'SELECTED', link }),
      mentionAt([spans[0]], { status: 'REJECTED' }),
    ];
    const { json, losses } = writeOne(kazu, { id: 'a', text, sections: [], mentions });
    const expected = {
      match: 'lung cancer',
      entity_class: 'disease',
      spans,
      namespace: 'Referent',
      mappings: [
        {
          default_label: 'MESH:D1',
          source: 'MESH',
          parser_name: 'Referent',
          idx: 'MESH:D1',
          string_match_strategy: 'Referent',
          string_match_confidence: 'HIGHLY_LIKELY',
        },
      ],
      start: 0,
      end: 21,
      match_norm: 'LUNG CANCER',
    };
    assert.deepEqual(json, simple(text, [expected]));
    assert.deepEqual(losses, ['rejected mentions']);
  });

  it('joins sections that a mention crosses, and keeps words outside them', () => {
    const { text, spans } = marked('Before [one] [two] [three]');
    const sections = spans.map((span, index) => ({ ...span, name: `s${index}` }));
    const mentions = [mentionAt([spans[0], spans[1]])];
    const { json, losses } = writeOne(kazu, { id: 'a', text, sections, mentions });
    const written = json.sections.map((section) => `${section.name}: ${section.text}`);
    assert.deepEqual(written, ['na: Before', 's0: one two', 's2: three']);
    assert.deepEqual(losses, Array(2).fill('edges of sections that overlap or cut a mention'));
  });

  it('counts the mentions of a document without a text', () => {
    const mentions = [mentionAt([{ start: 0, end: 1 }])];
    assert.deepEqual(writeOne(kazu, { id: 'a', sections: [], mentions }), {
      json: { idx: 'a' },
      losses: ['mentions in documents without a text'],
    });
  });

  it('round-trips any documents, with offsets that slice their sections', async () => {
    const essence = (documents) =>
      comparable(documents, 'kazu').map(({ sections, sentences, mentions, ...rest }) => {
        return { ...rest, mentions: mentions.toSorted((a, b) => a.spans[0][0] - b.spans[0][0]) };
      });
    const property = fc.asyncProperty(
      fc.array(anyDocument, { minLength: 1 }),
      async (documents) => {
        const { content } = writeAs(kazu, documents);
        const lines = content.trimEnd().split('\n');
        for (const { text, entities = [] } of lines.flatMap((line) => JSON.parse(line).sections)) {
          for (const { spans, match } of entities) {
            const parts = spans.map(({ start, end }) => [...text].slice(start, end).join(''));
            assert.equal(parts.join(' '), match);
          }
        }
        const reread = await byWayOf(kazu, documents);
        assert.deepEqual(essence(reread), essence(documents));
        assert.deepEqual(writeAs(kazu, reread), { content, losses: [] });
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 25 });
  });
});

describe('a set in KAZU', () => {
  it('may be saved in any order without undoing a decision on a composite', async () => {
    const decided = { status: 'REVIEWED', link: linkTo('D:2', 'D:3', 'D:1') };
    const mentions = [mentionAt([{ start: 0, end: 3 }], decided)];
    const { json } = writeOne(kazu, { id: 'a', text: 'ALS', sections: [], mentions });
    json.sections[0].entities[0].mappings.reverse();
    const [{ status, link }] = (await readOne(kazu, json)).mentions;
    assert.deepEqual({ status, link }, decided);
  });
});
