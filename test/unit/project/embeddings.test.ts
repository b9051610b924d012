import assert from 'node:assert/strict';
import { once } from 'node:events';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { withEmbeddings } from '../../../src/project/embeddings';
import { endpointFault } from '../../../src/project/embeddingsEndpoint';
import { listener, vocabularyOf } from '../../support/core';
import { withJobProcess } from '../../support/jobs';
import { makeFolder } from '../../support/workspace';

const KB = 'CAR||sports car|jaguar\nCAT||big cat|jaguar\n';
const VECTORS = { jaguar: [3, 4], 'big cat': [4, 3], 'sports car': [-4, 3] };
const LIMITS = { textsPerRequest: 2, seconds: 20, megabytes: 0.01 };
const DOCUMENT = { text: 'A jaguar.', sections: [] };

function answerWell(response, { input }) {
  const data = input.map((text, index) => ({ index, embedding: VECTORS[text] }));
  response.end(JSON.stringify({ data: data.reverse() }));
}

describe('an embeddings endpoint', () => {
  const saved = { ...process.env };
  let server, linking, plain, requests, notices, answer;

  before(async () => {
    server = createServer(async (request, response) => {
      const body = await json(request);
      requests.push({ url: request.url, key: request.headers.authorization, ...body });
      answer(response, body);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    linking = {
      steps: ['dictionary', 'disambiguation'],
      disambiguation: [{ strategy: 'nearest-embedding' }],
      embeddings: { url: `http://127.0.0.1:${server.address().port}/v1/`, model: 'tiny' },
    };
    plain = (await vocabularyOf(KB, { linking })).linker;
  });
  beforeEach(() => {
    [requests, notices, answer] = [[], [], answerWell];
    process.env.REFERENT_CACHE = makeFolder({});
    process.env.REFERENT_EMBEDDINGS_KEY = 'test-key';
  });
  after(() => {
    server.close().closeAllConnections();
    for (const name of ['REFERENT_CACHE', 'REFERENT_EMBEDDINGS_KEY']) {
      Reflect.deleteProperty(process.env, name);
    }
    Object.assign(process.env, saved);
  });

  const open = (options = {}) =>
    withEmbeddings(plain, {
      isTrusted: true,
      notice: (message) => notices.push(message),
      limits: LIMITS,
      ...options,
    });
  async function chosenBy(linker) {
    await linker.prepare(DOCUMENT);
    return linker.suggest(DOCUMENT)[0].link?.ids[0];
  }

  it('sends nothing once it has been stopped', async () => {
    const linker = open();
    linker.suggest(DOCUMENT);
    linker.resources.similarity.stop();
    assert.equal(await chosenBy(linker), undefined);
    assert.deepEqual(requests, []);
  });

  it('is asked by a job only in a trusted workspace', async () => {
    const kb = path.join(makeFolder({ 'kb.txt': KB }), 'kb.txt');
    const settings = { knowledgeBases: [{ path: kb }], linking };
    const text = { path: 'a.txt', text: DOCUMENT.text, overrides: [] };
    const request = { ...text, settings, learnt: { news: new Map() } };
    const { signal } = new AbortController();
    await withJobProcess(async (jobProcess) => {
      for (const isTrusted of [false, true]) {
        await jobProcess.run({ name: 'suggest', request, isTrusted }, listener(), signal);
        assert.equal(requests.length > 0, isTrusted);
      }
    });
  });

  it('decides what n-grams cannot, in batches, with the key', async () => {
    const linker = open();
    assert.equal(linker.suggest(DOCUMENT)[0].link, undefined);
    assert.deepEqual(await Promise.all([chosenBy(linker), chosenBy(linker)]), ['CAT', 'CAT']);
    assert.ok(Math.abs(linker.resources.similarity.between('jaguar', 'big cat') - 24 / 25) < 1e-6);
    const common = { url: '/v1/embeddings', key: 'Bearer test-key', model: 'tiny' };
    assert.deepEqual(requests, [
      { ...common, input: ['jaguar', 'sports car'] },
      { ...common, input: ['big cat'] },
    ]);
    await linker.prepare(DOCUMENT);
    assert.equal(requests.length, 2);
    assert.deepEqual(notices, []);
  });

  it('asks only once, also after a cut-off write, and stores no text or key', async () => {
    await chosenBy(open());
    const folder = process.env.REFERENT_CACHE;
    const file = path.join(folder, readdirSync(folder)[0]);
    assert.doesNotMatch(readFileSync(file, 'utf8'), /jaguar|test-key/);
    appendFileSync(file, '\n{"text":"ab');
    requests = [];
    assert.equal(await chosenBy(open()), 'CAT');
    assert.deepEqual(requests, []);
  });

  it('sends nothing from an untrusted workspace', async () => {
    assert.equal(await chosenBy(open({ isTrusted: false })), undefined);
    assert.deepEqual(requests, []);
    assert.match(notices.join(), /not trusted/);
  });

  const vectors = (...lists) => JSON.stringify({ data: lists.map((embedding) => ({ embedding })) });
  const failures = [
    [/answered 401; check REFERENT_EMBEDDINGS_KEY/, (response) => response.writeHead(401).end()],
    [/answered 307/, (response) => response.writeHead(307, { location: '/other' }).end()],
    [/an embedding for each text/, (response) => response.end('<html>')],
    [/an embedding for each/, (response) => response.end(vectors([1], [0]))],
    [/differ in length/, (response) => response.end(vectors([1], [1, 2]))],
    [/larger than/, (response) => response.end(' '.repeat(20_000))],
    [/could not be reached/, (response) => response.destroy()],
    [/no complete answer within/, (response) => response.write('{'), { seconds: 0.2 }],
  ];
  for (const [message, misbehave, limits] of failures) {
    it(`falls back with one notice: ${message.source}`, async () => {
      answer = misbehave;
      const linker = open({ limits: { ...LIMITS, ...limits } });
      assert.deepEqual([await chosenBy(linker), await chosenBy(linker)], [undefined, undefined]);
      assert.equal(linker.resources.similarity.between('Jaguar', 'jaguar'), 1);
      assert.equal(notices.length, 1);
      assert.match(notices[0], message);
      assert.ok(requests.length <= 1);
    });
  }

  it('finds fault with an address or a key, without any request', () => {
    assert.match(endpointFault('http://models.invalid/v1', 'key'), /only over https/);
    assert.match(endpointFault('models', undefined), /start with http/);
    assert.doesNotMatch(endpointFault('https://models.invalid', 'se\ncret'), /cret/);
    assert.equal(endpointFault('http://models.invalid/v1', undefined), undefined);
  });
});
