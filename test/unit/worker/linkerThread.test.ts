import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { linkedIds, linkTo } from '../../../src/model/mention';
import { mentionsOf } from '../../../src/annotations/movingMention';
import { LinkerThread } from '../../../src/worker/linkerThread';
import { Cancelled } from '../../../src/util/cancelling';
import { seal } from '../../../src/workspace/vocabulary/sharedMemory';
import { unpackSuggestions } from '../../../src/annotations/suggestions';
import { compileForEditor } from '../../../src/workspace/vocabulary/vocabulary';
import { atOnce } from '../../../src/util/slices';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

/** The real linker, but for a text "fatal" that ends its thread as often as the file `deaths` says. */
const WORKER = `
  const fs = require('node:fs');
  const deaths = __dirname + '/deaths';
  require('node:worker_threads').parentPort.on('message', ({ argument }) => {
    const left = Number(fs.readFileSync(deaths, 'utf8'));
    if (argument.text?.includes('fatal') && left > 0) {
      fs.writeFileSync(deaths, String(left - 1));
      process.exit(3);
    }
  });
  require(${JSON.stringify(path.join(distFolder, 'worker.js'))});`;

describe("the editor's linker, in its thread", () => {
  let thread;
  let setup;
  let notices;
  let deaths;
  beforeEach(async () => {
    const kb = 'id\tname\nX:1\tgout\n';
    const folder = makeFolder({ 'kb.tsv': kb, deaths: '0', 'worker.cjs': WORKER });
    const settings = { knowledgeBases: [{ path: path.join(folder, 'kb.tsv') }] };
    const compiled = await compileForEditor(settings, listener());
    setup = { compiled, settings, learnt: { news: new Map() } };
    notices = [];
    deaths = path.join(folder, 'deaths');
    const owner = {
      setup: () => setup,
      notice: (message) => notices.push(message),
      fail: ({ message }) => notices.push(`Failed: ${message}`),
    };
    thread = new LinkerThread(path.join(folder, 'worker.cjs'), owner);
    thread.load();
  });
  afterEach(() => thread.stop());

  async function linksIn(text) {
    const request = { path: 'a.txt', text, overrides: [], fetchesEmbeddings: false };
    const { suggestions } = await thread.ask('suggest', request);
    return mentionsOf(atOnce(unpackSuggestions(suggestions))).map(
      (mention) => `${mention.spans[0].start} ${linkedIds(mention)}`,
    );
  }
  function teachPodagra() {
    const trainingExamples = seal([{ words: 'podagra', link: linkTo('X:1') }]);
    setup.learnt.news.set('b.txt', trainingExamples);
    thread.tell('remember', { key: 'b.txt', trainingExamples });
  }

  it('uses a lesson in the very next answer', async () => {
    assert.deepEqual(await linksIn('gout, podagra'), ['0 X:1']);
    teachPodagra();
    assert.deepEqual(await linksIn('gout, podagra'), ['0 X:1', '6 X:1']);
  });

  it('tells words that it knows from guesses', async () => {
    const read = (start, end) =>
      thread.ask('readMarked', { text: 'gout, podagra', spans: [{ start, end }] });
    assert.deepEqual([(await read(0, 4)).areKnown, (await read(6, 13)).areKnown], [true, false]);
  });

  it('is started again if it dies, with all that it had learnt', async () => {
    teachPodagra();
    writeFileSync(deaths, '1');
    const answers = await Promise.all([linksIn('fatal podagra'), linksIn('gout')]);
    assert.deepEqual(answers, [['6 X:1'], ['0 X:1']]);
    assert.deepEqual(notices, [
      'The linker stopped unexpectedly (code 3), and has been started again.',
    ]);
  });

  it('gives up a text that ends it twice, and still serves the next', async () => {
    writeFileSync(deaths, '5');
    await assert.rejects(linksIn('fatal'), /on its second try, and is given up/);
    assert.equal(readFileSync(deaths, 'utf8'), '3');
    assert.deepEqual(await linksIn('gout'), ['0 X:1']);
  });

  it('tells its owner of a vocabulary whose cache file has gone', async () => {
    const gone = { file: `${deaths}.cache`, position: 0, byteLength: 4 };
    setup.compiled.knowledgeBase.concepts.bytes = gone;
    thread.load();
    await linksIn('gout');
    assert.match(notices.join(), /^Failed: .*load the knowledge base again$/);
  });

  it('leaves nobody waiting when the vocabulary goes', async () => {
    const asked = linksIn('gout');
    setup = undefined;
    thread.load();
    await assert.rejects(asked, Cancelled);
    await assert.rejects(linksIn('gout'), Cancelled);
  });
});
