import assert from 'node:assert/strict';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { requireEmbeddings, tryEmbeddings } from '../../../src/workspace/vocabulary/embeddings';
import { JobProcess } from '../../../src/worker/jobProcess';
import { LinkerThreads } from '../../../src/worker/linkerThreads';
import { sendWithConsent } from '../../../src/workspace/trust/service';
import { compileVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { keyFor } from '../../../src/workspace/trust/serviceKeys';
import { permissionFor, setConsent } from '../../../src/workspace/trust/trust';
import { listener, vocabularyOf } from '../../support/core';
import { answerWith, JAGUARS, serveEmbeddings, VECTORS } from '../../support/embeddings';
import { eventually, makeFolder } from '../../support/workspace';

const LIMITS = { textsPerRequest: 2, seconds: 20, megabytes: 0.01 };
const DOCUMENT = { text: 'A jaguar.', sections: [] };
const VARIABLES = ['REFERENT_CACHE', 'REFERENT_EMBEDDINGS_KEY', 'REFERENT_EMBEDDINGS_HOST'];

describe('an embeddings endpoint', () => {
  const saved = { ...process.env };
  let endpoint, plain, folder, project;

  beforeEach(async () => {
    endpoint = await serveEmbeddings();
    plain = (await vocabularyOf(JAGUARS, { linking: endpoint.linking })).linker;
    folder = makeFolder({ 'kb.txt': JAGUARS });
    project = { configFile: path.join(folder, 'referent.json') };
    await setConsent(folder, [permissionFor('embeddings', `http://${endpoint.host}`)]);
    process.env.REFERENT_CACHE = makeFolder({});
    process.env.REFERENT_EMBEDDINGS_KEY = 'test-key';
    process.env.REFERENT_EMBEDDINGS_HOST = endpoint.host;
  });
  afterEach(() => {
    endpoint.close();
    VARIABLES.forEach((name) => Reflect.deleteProperty(process.env, name));
    Object.assign(process.env, saved);
  });

  const open = (limits = {}) => requireEmbeddings(plain, project, { ...LIMITS, ...limits });
  const sent = () => endpoint.requests.splice(0).map(({ input }) => input);
  async function chosenBy(linker) {
    return (await linker.suggestWithEmbeddings(DOCUMENT))[0].link?.ids[0];
  }
  function cacheFile() {
    return path.join(process.env.REFERENT_CACHE, readdirSync(process.env.REFERENT_CACHE)[0]);
  }

  it('decides what trigrams cannot, in batches, with the key', async () => {
    const linker = await open();
    assert.equal(linker.suggest(DOCUMENT)[0].link, undefined);
    assert.deepEqual(await Promise.all([chosenBy(linker), chosenBy(linker)]), ['CAT', 'CAT']);
    assert.ok(Math.abs(linker.resources.similarity.between('jaguar', 'big cat') - 24 / 25) < 1e-6);
    await chosenBy(linker);
    const common = { url: '/v1/embeddings', key: 'Bearer test-key', model: 'tiny' };
    assert.deepEqual(endpoint.requests, [
      { ...common, input: ['referent'] },
      { ...common, input: ['jaguar', 'sports car'] },
      { ...common, input: ['big cat'] },
    ]);
  });

  it('sends no more than 32 texts at a time', async () => {
    const { similarity } = (await requireEmbeddings(plain, project)).resources;
    for (let count = 0; count < 35; count++) {
      similarity.between(`a${count}`, `b${count}`);
    }
    await similarity.fetchMissing();
    assert.deepEqual(
      sent().map(({ length }) => length),
      [1, 32, 32, 6],
    );
  });

  it('links again until no comparison is left to trigrams', async () => {
    const linker = await open();
    const { similarity } = linker.resources;
    const between = similarity.between.bind(similarity);
    // As a strategy that is tried only if an earlier one has had its answer.
    similarity.between = (a, b) => (between('jaguar', 'puma') > 0.9 ? between(a, b) : 0);
    assert.equal(await chosenBy(linker), 'CAT');
  });

  it('sends nothing once it has been stopped', async () => {
    const linker = await open();
    linker.suggest(DOCUMENT);
    linker.resources.similarity.stop();
    assert.equal(await chosenBy(linker), undefined);
    assert.deepEqual(sent(), []);
  });

  it('sends nothing more once consent is withdrawn', async () => {
    const linker = await open();
    endpoint.answer = async (...exchange) => {
      await setConsent(folder, []);
      answerWith(VECTORS)(...exchange);
    };
    await assert.rejects(chosenBy(linker), /you have not agreed/);
    assert.deepEqual(sent(), [['referent']]);
  });

  const [jobs, worker] = ['jobs.js', 'worker.js'].map((name) => path.join(distFolder, name));
  const refuse = () => Promise.reject(new Error('not from here'));

  it("leaves a job's requests to the editor's thread, which may refuse them", async () => {
    const config = { knowledgeBases: [{ path: 'kb.txt' }], linking: endpoint.linking };
    writeFileSync(project.configFile, JSON.stringify(config));
    writeFileSync(path.join(folder, 'a.md'), DOCUMENT.text);
    const request = { configPath: project.configFile, query: 'CAT', edited: [], limit: 9 };
    async function isFoundWith(send) {
      const jobProcess = new JobProcess({ process: jobs, worker }, { send });
      const { hits } = await jobProcess
        .run({ name: 'query', request }, listener(), new AbortController().signal)
        .finally(() => jobProcess.dispose());
      return hits.some(({ document }) => document.endsWith('a.md'));
    }
    assert.equal(await isFoundWith(refuse), false);
    assert.deepEqual(sent(), []);
    assert.equal(await isFoundWith(sendWithConsent), true);
    assert.deepEqual(sent().slice(0, 2), [['referent'], ['jaguar', 'sports car', 'big cat']]);
  });

  describe("in the editor's linker threads", () => {
    const text = { path: 'a.txt', text: DOCUMENT.text, overrides: [] };
    const idIn = ({ mentions }) => mentions[0].link?.ids[0];
    let threads;
    afterEach(() => threads.load(undefined));

    async function load(events) {
      const knowledgeBases = [{ path: path.join(folder, 'kb.txt') }];
      const settings = { ...project, knowledgeBases, linking: endpoint.linking };
      threads = new LinkerThreads(worker, { onLearn: () => undefined, ...events });
      threads.load({ compiled: await compileVocabulary(settings, listener()), settings });
    }

    it('is asked after the first answer, once for both threads', async () => {
      let hasLearnt = false;
      await load({ send: sendWithConsent, onLearn: () => (hasLearnt = true) });
      assert.equal(idIn(await threads.suggest(text)), undefined);
      await eventually(() => assert.ok(hasLearnt));
      assert.equal(idIn(await threads.suggest(text)), 'CAT');
      assert.equal(idIn(await threads.suggest({ ...text, near: { start: 2, end: 8 } })), 'CAT');
      assert.deepEqual(sent(), [['referent'], ['jaguar', 'sports car', 'big cat']]);
    });

    it("is not asked if the editor's thread refuses", async () => {
      const notices = [];
      await load({ send: refuse, onFallback: (message) => notices.push(message) });
      await threads.suggest(text);
      await eventually(() => assert.match(notices.join(), /by trigrams for now.*not from here/));
      assert.deepEqual(sent(), []);
    });
  });

  it('asks for a text only once, also after a cut-off write, and stores no text or key', async () => {
    await chosenBy(await open());
    assert.doesNotMatch(readFileSync(cacheFile(), 'utf8'), /jaguar|test-key/);
    appendFileSync(cacheFile(), '\n{"text":"ab');
    sent();
    assert.equal(await chosenBy(await open()), 'CAT');
    assert.deepEqual(sent(), [['referent']]);
  });

  it('asks again for a vector that was damaged in the cache', async () => {
    await chosenBy(await open());
    const lines = readFileSync(cacheFile(), 'utf8').split('\n');
    lines.push(lines.pop().replace(/("vector":").{8}/, '$1AAAAAAAA'));
    writeFileSync(cacheFile(), lines.join('\n'));
    sent();
    assert.equal(await chosenBy(await open()), 'CAT');
    assert.deepEqual(sent(), [['referent'], ['big cat']]);
  });

  it('uses no cached vector when another model answers under the same name', async () => {
    await chosenBy(await open());
    endpoint.answer = answerWith({ ...VECTORS, jaguar: [-3, 4] });
    assert.equal(await chosenBy(await open()), 'CAR');
  });

  for (const [status, retryAfter] of [
    [429, '1'],
    [429, 'Thu, 01 Jan 2015 00:00:00 GMT'],
    [503, 'soon'],
  ]) {
    it(`asks again after ${status} with Retry-After: ${retryAfter}`, async () => {
      endpoint.answer = (response) => {
        endpoint.answer = answerWith(VECTORS);
        response.writeHead(status, { 'retry-after': retryAfter }).end();
      };
      assert.equal(await chosenBy(await open()), 'CAT');
      assert.deepEqual(sent().slice(0, 2), [['referent'], ['referent']]);
    });
  }

  const refusal = (status, body, headers) => (response) =>
    response.writeHead(status, headers).end(body);
  const failures = [
    [
      /401 \(Bad key …\); check REFERENT_EMBEDDINGS_KEY/,
      refusal(401, '{"error":{"message":"Bad key test-key"}}'),
    ],
    [/404 \(model "tiny" not found\)/, refusal(404, '{"error":"model \\"tiny\\" not found"}')],
    [/413 \(Too many\)/, refusal(413, '{"message":"Too many","code":413}')],
    [/500 \(Out of memory\)/, refusal(500, 'Out of\nmemory')],
    [/answered 429$/, refusal(429, '', { 'retry-after': '0' })],
    [/asks to wait 3600 seconds/, refusal(429, '', { 'retry-after': '3600' })],
    [/307; a redirect is not followed/, refusal(307, '', { location: '/other' })],
    [/an embedding for each text/, (response) => response.end('<html>')],
    [/an embedding for each/, answerWith({ jaguar: [0] })],
    [/differ in length/, answerWith({ jaguar: [1], 'big cat': [1, 2] })],
    [/larger than/, (response) => response.end(' '.repeat(20_000))],
    [/the connection was cut/, (response) => response.destroy()],
    [/no complete answer within/, (response) => response.write('{'), { seconds: 0.2 }],
  ];
  for (const [message, misbehave, limits] of failures) {
    it(`fails with the cause: ${message.source}`, async () => {
      endpoint.answer = misbehave;
      await assert.rejects(chosenBy(await open(limits)), { message });
      assert.ok(endpoint.requests.every(({ url }) => url === '/v1/embeddings'));
    });
  }

  it('gives way to trigrams in the editor, with one notice', async () => {
    endpoint.answer = refusal(500, 'Out of memory');
    const notices = [];
    const linker = tryEmbeddings(plain, project, {
      onFallback: (message) => notices.push(message),
    });
    assert.deepEqual([await chosenBy(linker), await chosenBy(linker)], [undefined, undefined]);
    assert.equal(linker.resources.similarity.between('Jaguar', 'jaguar'), 1);
    assert.equal(notices.length, 1);
    assert.match(notices[0], /by trigrams.*Out of memory/);
    assert.equal(sent().length, 1);
  });

  it('has a key only for the host that the user has named', () => {
    const keyAt = (address, host) => {
      process.env.REFERENT_EMBEDDINGS_HOST = host;
      return keyFor(permissionFor('embeddings', address));
    };
    for (const host of ['a.invalid', 'A.invalid:443', ' https://a.invalid/v1 ']) {
      assert.equal(keyAt('https://a.invalid/v1', host), 'test-key');
    }
    for (const host of ['', 'invalid', 'b.invalid', 'a.invalid:8443', 'a.invalid.b.invalid']) {
      assert.equal(keyAt('https://a.invalid/v1', host), undefined);
    }
    assert.throws(() => keyAt('http://a.invalid', 'a.invalid'), /only over https/);
    process.env.REFERENT_EMBEDDINGS_KEY = 'se\ncret';
    assert.throws(
      () => keyAt('https://a.invalid', 'a.invalid'),
      /KEY holds characters that no key has$/,
    );
  });
});
