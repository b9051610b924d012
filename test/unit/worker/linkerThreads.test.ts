import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { serializeValue } from '../../../src/io/serialized';
import { linkedIds, linkTo } from '../../../src/model/mention';
import { extent, quote, touches } from '../../../src/text/span';
import { Cancelled } from '../../../src/util/cancelling';
import { LinkerThreads } from '../../../src/worker/linkerThreads';
import { countExamples } from '../../../src/workspace/learning/exampleCounts';
import { compileVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { listener } from '../../support/core';
import { eventually, makeFolder } from '../../support/workspace';

/**
 * The real linker, which logs each text. A text with "fatal" ends its thread as often as the file
 * `deaths` says, and one with "slow" blocks the thread until the file `blocked` is removed.
 */
const WORKER = `
  const fs = require('node:fs');
  const file = (name) => __dirname + '/' + name;
  require('node:worker_threads').parentPort.on('message', ({ m: method, a: args }) => {
    if (method !== 'suggest') return;
    const [{ text }] = args;
    fs.appendFileSync(file('log'), text + ';');
    const left = Number(fs.readFileSync(file('deaths'), 'utf8'));
    if (text.includes('fatal') && left > 0) {
      fs.writeFileSync(file('deaths'), String(left - 1));
      process.exit(3);
    }
    if (text.includes('slow')) {
      fs.writeFileSync(file('blocked'), '');
      while (fs.existsSync(file('blocked')));
    }
  });
  require(${JSON.stringify(path.join(distFolder, 'worker.js'))});`;

const PODAGRA = { words: 'podagra', data: { status: 'REVIEWED', link: linkTo('X:1') } };

describe("the editor's linker threads", () => {
  let threads, setup, notices, file, learnEvents;
  beforeEach(async () => {
    const kb = 'id\tname\nX:1\tgout\nX:2\tmuscle pain\nX:3\tmild pox\n';
    const folder = makeFolder({ 'kb.tsv': kb, deaths: '0', 'worker.cjs': WORKER });
    file = (name) => path.join(folder, name);
    const settings = { knowledgeBases: [{ path: file('kb.tsv') }] };
    setup = { compiled: await compileVocabulary(settings, listener()), settings };
    notices = [];
    learnEvents = 0;
    threads = new LinkerThreads(file('worker.cjs'), {
      onLearn: () => learnEvents++,
      onRestart: (message) => notices.push(message),
      onFailure: ({ message }) => notices.push(`Failed: ${message}`),
    });
    threads.load(setup);
  });
  afterEach(() => threads.load(undefined));

  const request = (text) => ({ path: 'a.txt', text, overrides: [] });
  const linksOf = ({ mentions }) =>
    mentions.map((one) => `${one.spans[0].start} ${linkedIds(one)}`);
  const inPassage = (text) =>
    threads.suggest({ ...request(text), near: { start: 0, end: text.length } }).then(linksOf);
  const inText = (text, signal) => threads.suggest(request(text), signal).then(linksOf);
  const decide = (...mentions) => threads.setExamples('b.txt', countExamples(mentions, false));

  async function expectInBoth(text, links) {
    assert.deepEqual(await Promise.all([inPassage(text), inText(text)]), [links, links]);
  }

  it('use a decision, and its undo, in the very next answer', async () => {
    await expectInBoth('gout, podagra', ['0 X:1']);
    decide(PODAGRA, PODAGRA);
    await expectInBoth('gout, podagra', ['0 X:1', '6 X:1']);
    decide(PODAGRA);
    await expectInBoth('gout, podagra', ['0 X:1', '6 X:1']);
    decide();
    await expectInBoth('gout, podagra', ['0 X:1']);
  });

  it('announce only the examples that have changed', () => {
    assert.deepEqual([decide(PODAGRA), decide({ ...PODAGRA }), learnEvents], [true, false, 1]);
  });

  it("prefer a text's present examples to those that a training has read", async () => {
    const examples = new Map([['b.txt', [{ words: 'podagra', link: linkTo('X:1') }]]]);
    decide();
    threads.setTrained(
      serializeValue({ model: { trainingExamples: examples }, updates: new Map() }),
    );
    await expectInBoth('podagra', []);
    threads.forgetExamples();
    await expectInBoth('podagra', ['0 X:1']);
  });

  it('let equal mentions share their inner objects', async () => {
    const [first, second] = (await threads.suggest(request('gout, gout'))).mentions;
    assert.equal(first.meanings, second.meanings);
    assert.notDeepEqual(first.spans, second.spans);
  });

  describe('asked for the mentions near a place', () => {
    const FILLER = 'Nothing else was seen in the joints.\n\n'.repeat(1500);

    /** Returns the linked words at `words`, after checking that they equal the whole text's. */
    async function linkedAt(words, text, path = 'a.txt') {
      const start = text.indexOf(words);
      const near = { start, end: start + words.length };
      const whole = await threads.suggest({ path, text, overrides: [] });
      const { mentions } = await threads.suggest({ path, text, near, overrides: [] });
      assert.deepEqual(
        mentions,
        whole.mentions.filter(({ spans }) => touches(extent(spans), near)),
      );
      return mentions.map((mention) => `${quote(text, mention.spans)}=${linkedIds(mention)}`);
    }

    it('use the first definition of an abbreviation, however far away it is', async () => {
      const use = 'Two had MPs, and one had gout.';
      const [first, second] = ['Muscle pain (MP) is rare. ', 'Then mild pox (MP) came. '];
      for (const text of [first + FILLER + second + use, use + FILLER + first + second]) {
        assert.deepEqual(await linkedAt(use, text), ['MPs=X:2', 'gout=X:1']);
      }
    });

    it('know that the place is in a code fence that opens far before it', async () => {
      const text = `Gout.\n\n~~~\n${FILLER}code gout\n${FILLER}~~~\n\nMore gout.`;
      assert.deepEqual(await linkedAt('code gout', text, 'a.md'), []);
      assert.deepEqual(await linkedAt('code gout', text, 'a.txt'), ['gout=X:1']);
      assert.deepEqual(await linkedAt('More gout', text, 'a.md'), ['gout=X:1']);
    });
  });

  it('tell known words from guesses', async () => {
    const read = (start, end) => threads.readMarked('gout, podagra', [{ start, end }]);
    assert.deepEqual([(await read(0, 4)).areKnown, (await read(6, 13)).areKnown], [true, false]);
  });

  it('link a passage during a whole text, and drop a text that is cancelled while it waits', async () => {
    const slow = inText('slow gout');
    const controller = new AbortController();
    const dropped = assert.rejects(inText('outdated', controller.signal), Cancelled);
    await eventually(() => assert.ok(existsSync(file('blocked'))));
    assert.deepEqual(await inPassage('gout'), ['0 X:1']);
    controller.abort();
    rmSync(file('blocked'));
    assert.deepEqual(await slow, ['5 X:1']);
    await dropped;
    assert.equal(readFileSync(file('log'), 'utf8'), 'slow gout;gout;');
  });

  it('are started again if they die, with all that they had learnt', async () => {
    decide(PODAGRA);
    writeFileSync(file('deaths'), '1');
    const answers = await Promise.all([inPassage('fatal podagra'), inPassage('gout')]);
    assert.deepEqual(answers, [['6 X:1'], ['0 X:1']]);
    assert.deepEqual(notices, [
      'The linker stopped unexpectedly (code 3), and has been started again.',
    ]);
  });

  it('give up a text that ends them twice, and still serve the next', async () => {
    writeFileSync(file('deaths'), '5');
    await assert.rejects(inText('fatal'), /on its second try, and is given up/);
    assert.equal(readFileSync(file('deaths'), 'utf8'), '3');
    assert.deepEqual(await inText('gout'), ['0 X:1']);
  });

  it('report a vocabulary whose cache file has gone', async () => {
    const gone = { file: file('gone.cache'), position: 0, byteLength: 4 };
    setup.compiled.knowledgeBase.concepts.bytes = gone;
    threads.load(setup);
    await inText('gout');
    assert.match(notices[0], /^Failed: .*load the knowledge base again$/);
  });

  it('leave nobody waiting when the vocabulary goes', async () => {
    const asked = [inPassage('gout'), inText('gout'), inText('gout')];
    threads.load(undefined);
    asked.push(inPassage('gout'));
    await Promise.all(asked.map((answer) => assert.rejects(answer, Cancelled)));
  });
});
