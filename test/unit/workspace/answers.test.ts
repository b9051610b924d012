import assert from 'node:assert/strict';
import path from 'node:path';
import { fixesFor } from '../../../src/evaluate/fixes';
import { evaluateFiles } from '../../../src/workspace/tasks/evaluation';
import { listener } from '../../support/core';
import { jsonLines, reported } from '../../support/summaries';
import { makeFolder } from '../../support/workspace';

const TEXTS = { a: 'Gout in sailors.\nAsthma is rare.', b: 'Scurvy at sea.\nGout is common.' };
const GOLD = `a|t|Gout in sailors.
a|a|Asthma is rare.
a\t0\t4\tGout\tDisease\tMESH:D1
a\t17\t23\tAsthma\tDisease\tMESH:D2

b|t|Scurvy at sea.
b|a|Gout is common.
b\t0\t6\tScurvy\tDisease\tMESH:D3
b\t15\t19\tGout\tDisease\tMESH:D1
`;
const GOLD_WITHOUT_TEXT =
  'a\t0\t3\tMESH:D1\na\t17\t22\tMESH:D2\nb\t0\t5\tMESH:D3\nb\t15\t18\tMESH:D1\n';
const KB = `MESH:D1||Gout|podagra
MESH:D2||Asthma|wheeze
MESH:D3||Scurvy
MESH:D4||Croup|wheeze
`;

const said = (links) => Object.entries(links).map(([mention, id]) => ({ mention, id }));
const A = said({ Gout: 'MESH:D1', Asthma: 'MESH:D2' });
const B = said({ Scurvy: 'MESH:D3', Gout: 'MESH:D1' });
const fenced = (value) => `\`\`\`json\n${JSON.stringify(value)}\n\`\`\``;

/** `run` is a file's content, or the files of a folder. */
async function score(run, { gold = GOLD, files = {}, ...options } = {}) {
  const runFiles = typeof run === 'string' ? { run } : run;
  const folder = makeFolder({ gold, kb: KB, ...runFiles, ...files });
  const inFolder = (name) => path.join(folder, name);
  const context = listener();
  const request = {
    gold: inFolder('gold'),
    systems: [inFolder(Object.keys(runFiles)[0].split('/')[0])],
    vocabulary: { knowledgeBases: [{ path: inFolder('kb') }] },
    details: ['causes'],
    ...options,
    texts: options.texts?.map(inFolder),
  };
  const { systems, notices } = await evaluateFiles(request, context);
  const [system] = systems;
  const countsOf = (name) => ['ptp', 'fp', 'fn'].map((count) => system.measures[name][count]);
  return {
    system,
    links: countsOf('strong_link_match'),
    concepts: countsOf('entity_match'),
    causes: system.cases.flatMap(({ cause }) => cause?.name ?? []),
    said: [reported(context.problems), ...notices.map(({ message }) => message)].join('\n'),
  };
}

describe("a model's answers pair with the gold", () => {
  const batch = (id, answer) => ({
    custom_id: id,
    response: { body: { choices: [{ message: { content: fenced(answer) } }] } },
  });
  const RUNS = {
    'by id': [jsonLines({ id: 'b', entities: B }, { id: 'a', entities: A })],
    'by the keys of a map': [JSON.stringify({ b: B, a: A })],
    'by the id in each mention': [
      jsonLines(
        ...[
          ...A.map((each) => ({ doc_id: 'a', ...each })),
          ...B.map((each) => ({ doc_id: 'b', ...each })),
        ],
      ),
    ],
    'by the id in a table of replies': [
      {
        'run.csv': `id,response\na,"${fenced(A).replaceAll('"', '""')}"\nb,"${JSON.stringify(B).replaceAll('"', '""')}"\n`,
      },
    ],
    'by the names of files': [{ 'run/a.json': JSON.stringify(A), 'run/b.json': fenced(B) }],
    'by the names of files, among which is a list of labels': [
      {
        'run/a.json': JSON.stringify(A),
        'run/b.json': JSON.stringify(B),
        'run/labels.json': '["O", "B-Disease"]',
      },
      /passed over 1 file .* \(labels\)/,
    ],
    'by the names of saved replies': [
      { 'run/a.txt': `Sure:\n${fenced(A)}`, 'run/b.md': fenced(B) },
    ],
    'by a path that ends in the id': [
      jsonLines({ id: 'texts/b.txt', entities: B }, { id: 'texts\\a.txt', entities: A }),
    ],
    'by order, as one code fence after another': [
      `${fenced(A)}\n\nNext:\n${fenced(B)}`,
      /by order/,
    ],
    'by the ids of a batch': [jsonLines(batch('b', B), batch('a', A))],
    'by text': [
      jsonLines({ text: TEXTS.b, entities: B }, { text: TEXTS.a, entities: A }),
      /2 are paired by equal text/,
    ],
    'by text, where ids are its own': [
      jsonLines({ id: 0, text: TEXTS.b, entities: B }, { id: 1, text: TEXTS.a, entities: A }),
      /equal text/,
    ],
    'by a text with a space for the line break': [
      jsonLines(
        { text: TEXTS.b.replace('\n', ' '), entities: B },
        { text: TEXTS.a.replace('\n', ' '), entities: A },
      ),
      /equal text/,
    ],
    'by sentence': [
      jsonLines(
        ...`${TEXTS.a}\n${TEXTS.b}`.split('\n').map((text, at) => ({
          text,
          ents: [{ start: 0, end: text.indexOf(' '), kb_id: [...A, ...B][at].id }],
        })),
      ),
      /parts of its documents/,
    ],
    'by order': [jsonLines(A, B), /paired by order with the 2 documents/],
    'by order, in one list': [JSON.stringify([A, B]), /by order/],
    'by the numbers of a batch': [
      jsonLines(batch('request-2', B), batch('request-1', A)),
      /by order/,
    ],
  };
  for (const [name, [run, notice = /^$/]] of Object.entries(RUNS)) {
    it(name, async () => {
      const { links, said: told } = await score(run);
      assert.deepEqual(links, [4, 0, 0], told);
      assert.match(told, notice);
    });
  }

  it('by order, also where an answer is empty or has failed', async () => {
    assert.deepEqual((await score(jsonLines([], B))).links, [2, 0, 2]);
    const failed = await score(jsonLines({ response: 'Sorry.' }, { response: fenced(B) }));
    assert.deepEqual(failed.links, [2, 0, 2]);
    assert.match(failed.said, /error 1: the answer holds no JSON: "Sorry."/);
  });

  it('not by order if the counts differ, or the words say that the order is another', async () => {
    await assert.rejects(score(jsonLines(A, B, B)), /it has 3, and the gold 2/);
    const swapped = jsonLines(
      said({ Scurvy: 'D3', sea: 'D9' }),
      said({ Asthma: 'D2', sailors: 'D9' }),
    );
    await assert.rejects(score(swapped), /only 0 of 4 quoted mentions/);
  });

  it('through texts that are given apart', async () => {
    const run = jsonLines({ id: 'a', entities: A }, { id: 'b', entities: B });
    const options = {
      gold: GOLD_WITHOUT_TEXT,
      files: { 'texts/a.txt': TEXTS.a, 'texts/b.txt': TEXTS.b },
    };
    assert.deepEqual((await score(run, { ...options, texts: ['texts'] })).links, [4, 0, 0]);
    await assert.rejects(score(run, options), /name the texts with --texts/);
  });

  it("when they were added to the gold's own records, whose mentions earn nothing", async () => {
    const ours = { format: 'referent-document', version: 1 };
    const mentions = [{ spans: [[0, 4]], status: 'SELECTED', ids: ['MESH:D1'] }];
    const run = jsonLines(
      { ...ours, id: 'a', text: TEXTS.a, mentions, ents: [] },
      { ...ours, id: 'b', text: TEXTS.b, mentions: [], response: fenced(B) },
    );
    const { links, said: told } = await score(run);
    assert.deepEqual(links, [2, 0, 2]);
    assert.match(told, /and not its "mentions"/);
  });

  it('from the same file, if its keys tell the sides apart', async () => {
    const run = jsonLines({
      id: 'a',
      text: TEXTS.a,
      gold_entities: A,
      predicted_entities: A.slice(1),
    });
    assert.deepEqual((await score(run, { gold: run })).links, [1, 0, 1]);
  });
});

describe("a language model's errors", () => {
  const withA = (links) => jsonLines({ id: 'a', entities: said(links) }, { id: 'b', entities: B });

  it('include words that are not in the text, which invite no fix', async () => {
    const {
      links,
      causes,
      system,
      said: told,
    } = await score(withA({ Gout: 'MESH:D1', Asthma: 'MESH:D2', Croup: 'MESH:D4' }));
    assert.deepEqual([links, causes, system.outcomes.extra], [[4, 1, 0], ['Not in the Text'], 1]);
    assert.match(told, /1 mention whose words are not in the text \("Croup"\)/);
    const extra = system.cases.find(({ cause }) => cause);
    assert.deepEqual(fixesFor(extra, { canCurate: true, hasText: true }), []);
  });

  it('count each time that absent words are listed', async () => {
    const croup = said({ Croup: 'MESH:D4' });
    const run = jsonLines(
      { id: 'a', entities: [...A, ...croup] },
      { id: 'b', entities: [...B, ...croup] },
    );
    assert.deepEqual((await score(run)).links, [4, 2, 0]);
  });

  it('include ids that the knowledge base lacks', async () => {
    const { links, causes } = await score(withA({ Gout: 'MESH:D99', Asthma: 'MESH:D4' }));
    assert.deepEqual(links, [2, 2, 2]);
    assert.deepEqual(
      causes.map((name) => name === 'Id Not in the Knowledge Base'),
      [true, false],
    );
  });

  it('exclude a name for an id, unless two concepts have it', async () => {
    const { links, causes, said: told } = await score(withA({ Gout: 'Podagra', Asthma: 'wheeze' }));
    assert.deepEqual([links, causes], [[3, 1, 1], ['Id Not in the Knowledge Base']]);
    assert.match(told, /"Podagra" as MESH:D1/);
  });

  it('include every name where ids are compared letter for letter', async () => {
    const run = withA({ Gout: 'podagra', Asthma: 'MESH:D2' });
    assert.deepEqual((await score(run, { exactIds: true })).links, [3, 1, 1]);
  });
});

describe('ids alone are scored by document', () => {
  const [a, b] = [
    ['MESH:D1', 'MESH:D4'],
    ['MESH:D3', 'MESH:D1', 'MESH:D99'],
  ];
  const RUNS = {
    ids: jsonLines({ id: 'a', ids: a }, { id: 'b', ids: b }),
    labels: jsonLines({ id: 'a', labels: a }, { id: 'b', labels: b }),
    'a reply without JSON': jsonLines(
      { id: 'a', response: a.join(', ') },
      { id: 'b', response: b.join('\n') },
    ),
    'a map': JSON.stringify({ a, b }),
    'a reply': jsonLines({ id: 'a', response: fenced(a) }, { id: 'b', response: fenced(b) }),
    objects: jsonLines(
      ...Object.entries({ a, b }).map(([id, ids]) => ({
        id,
        entities: ids.map((each) => ({ id: each })),
      })),
    ),
    names: jsonLines(
      { id: 'a', concepts: ['podagra', 'Croup'] },
      { id: 'b', concepts: ['Scurvy', 'Gout', 'Ague'] },
    ),
  };
  for (const [name, run] of Object.entries(RUNS)) {
    it(`as ${name}`, async () => {
      const { concepts, causes, system } = await score(run);
      assert.deepEqual([concepts, system.isDocumentLevel], [[3, 2, 1], true]);
      assert.deepEqual(causes.sort(), [
        'Id Not in the Knowledge Base',
        'No Cause Found',
        'No Cause Found',
      ]);
    });
  }
});

describe('a named format', () => {
  it('holds for one side only', async () => {
    const run = jsonLines({ id: 'a', entities: A });
    const named = { goldFormat: 'pubtator', systemFormat: 'json' };
    assert.deepEqual((await score(run, named)).links, [2, 0, 2]);
    await assert.rejects(score(run, { systemFormat: 'pubtator' }), /run/);
    await assert.rejects(
      score(run, { goldFormat: 'spicy' }),
      /"spicy" is not the name of a format/,
    );
  });
});
