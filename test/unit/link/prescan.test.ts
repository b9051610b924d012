import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { distFolder } from '../../../scripts/lib/paths';
import { prescanner, readPrescan } from '../../../src/link/prescan';
import { withPrescan } from '../../../src/worker/readAhead';
import { compileVocabulary, openLinker } from '../../../src/workspace/vocabulary/vocabulary';
import { NumberListReader, NumberListWriter } from '../../../src/text/numberLists';
import { collect, listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const WORKER = path.join(distFolder, 'prescan.js');
const LABELS = [
  'Anna Berg',
  'big renal cyst',
  'renal cyst',
  'liver cyst',
  'cyst',
  'colic of the liver',
  '(Ré) colic',
  '肺癌',
];

async function open(matching = {}) {
  const content = LABELS.map((label, index) => `C${index}||${label}\n`).join('');
  const settings = { knowledgeBases: [{ path: `${makeFolder({ kb: content })}/kb` }], matching };
  const indexes = await compileVocabulary(settings, listener());
  return { indexes, linker: openLinker(indexes, settings) };
}

describe('the prescan', () => {
  const pieces = fc.constantFrom(
    ...['renal ', 'liver ', 'cysts ', 'cist ', 'colic ', 'and ', 'of ', '肺癌', '𝐀 ', '(Ré) '],
    ...[
      'renal cyst (RC) ',
      'RCs ',
      'renal and liver cyst ',
      'Anna Berg ',
      'Berg ',
      'big renal cyst ',
      'big RC ',
      'li-\nver ',
      ', ',
      '. ',
      '/',
      '`',
      '\n\n',
    ],
  );
  const documents = fc
    .tuple(fc.array(pieces, { maxLength: 30, size: 'max' }), fc.nat(40), fc.boolean())
    .map(([parts, cut, isMarkdown]) => {
      const text = parts.join('');
      const halves = [
        { start: 0, end: cut },
        { start: cut, end: text.length },
      ];
      const markup = isMarkdown ? 'markdown' : undefined;
      return { text, sections: cut < text.length ? halves : [], markup };
    });

  for (const matching of [{}, { nested: true }, { fuzzy: 1, patterns: [{ regex: 'of \\w+' }] }]) {
    it(`changes no suggestion, with ${JSON.stringify(matching)}`, async () => {
      const { indexes, linker } = await open(matching);
      const writePrescan = prescanner(indexes);
      const matchers = new Set();
      const check = (batch) => {
        const out = new NumberListWriter();
        batch.forEach((document) => writePrescan(document, out));
        const numbers = new NumberListReader(out.finish());
        for (const document of batch) {
          const expected = linker.suggest(document);
          const prescan = readPrescan(numbers, document);
          assert.deepEqual(linker.suggest(document, { prescan }), expected);
          expected.forEach(({ provenance }) => matchers.add(provenance.matcher));
        }
      };
      fc.assert(fc.property(fc.array(documents), check), { seed: 1, numRuns: 60 });
      for (const matcher of [
        'exact',
        'rewording',
        'coordination',
        'abbreviation',
        'name-part',
        'abbreviated-term',
      ]) {
        assert.ok(matchers.has(matcher), matcher);
      }
    });
  }
});

describe('reading ahead', () => {
  /** Document `n` has its "cyst" at offset `n`. */
  function* corpus(count) {
    for (let number = 0; number < count; number++) {
      const text = `${' '.repeat(number)}cyst`.padEnd(1000);
      yield { file: 'f', document: { id: String(number), text, sections: [], mentions: [] } };
    }
  }
  const upTo = (count) => [...Array(count).keys()];

  async function readAhead(items, workerFile = WORKER) {
    const notices = [];
    const { indexes } = await open();
    const notice = (message) => notices.push(message);
    return { notices, items: withPrescan(items, { workerFile, indexes, notice }) };
  }

  it('gives each document its own prescan, in order', async () => {
    const { items, notices } = await readAhead(corpus(500));
    const all = await collect(items);
    assert.deepEqual(
      all.map(({ document, prescan }) => [Number(document.id), prescan.keyHits[0].startOf(0)]),
      upTo(500).map((number) => [number, number]),
    );
    assert.deepEqual(notices, []);
  });

  it('keeps a very long text from the thread, and goes on after it', async () => {
    const [long, short] = corpus(2);
    long.document.text = long.document.text.padEnd(3_000_000);
    const { items } = await readAhead([long, short]);
    const all = await collect(items);
    assert.deepEqual(
      all.map(({ prescan }) => prescan?.keyHits[0].startOf(0)),
      [undefined, 1],
    );
  });

  it('reads only a little ahead, and lets go of the input when it is left', async () => {
    const source = { read: 0, isClosed: false };
    function* counting() {
      try {
        for (const item of corpus(5000)) {
          source.read++;
          yield item;
        }
      } finally {
        source.isClosed = true;
      }
    }
    const { items } = await readAhead(counting());
    await items.next();
    await items.return();
    assert.ok(source.read < 200, `${source.read} were read`);
    assert.ok(source.isClosed);
  });

  it('gives the documents before a fault, and then the fault', async () => {
    function* failing() {
      yield* corpus(70);
      throw new Error('line 71 is broken');
    }
    const { items } = await readAhead(failing());
    const ids = [];
    await assert.rejects(async () => {
      for await (const { document } of items) {
        ids.push(Number(document.id));
      }
    }, /line 71 is broken/);
    assert.deepEqual(ids, upTo(70));
  });

  for (const [ending, cause] of [
    ['process.exit(3)', 'stopped unexpectedly (code 3)'],
    ['throw new Error("no")', 'failed (no)'],
  ]) {
    it(`restarts a thread that ${cause}, then gives it up, and loses no document`, async () => {
      const code = `
        let batches = 0;
        require('node:worker_threads').parentPort.on('message', () => {
          if (++batches === 3) ${ending};
        });
        require(${JSON.stringify(WORKER)});`;
      const workerFile = path.join(makeFolder({ 'worker.cjs': code }), 'worker.cjs');
      const { items, notices } = await readAhead(corpus(500), workerFile);
      const all = await collect(items);
      assert.deepEqual(
        all.map(({ document }) => Number(document.id)),
        upTo(500),
      );
      assert.equal(all.at(-1).prescan, undefined);
      assert.deepEqual(notices, [
        `The second thread ${cause}, and has been started again.`,
        `The second thread ${cause} on its second try, and is given up. Linking goes on without it.`,
      ]);
    });
  }
});
