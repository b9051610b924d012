import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { JAGUARS, serveEmbeddings } from '../../support/embeddings';
import { makeFolder } from '../../support/workspace';

const FIXTURE = path.join(__dirname, '../../fixtures/stored/v1.trust.jsonl');
const ANNOTATE = ['annotate', 'a.txt', '--to', 'neleval'];

describe('a cloned project that names an embeddings endpoint', () => {
  let endpoint, other, cwd, env;
  beforeEach(async () => {
    [endpoint, other] = [await serveEmbeddings(), await serveEmbeddings()];
    cwd = makeFolder({
      'kb.dict': JAGUARS,
      'a.txt': 'A jaguar.',
      'gold.pubtator': '1|t|A jaguar.\n1|a|\n1\t2\t8\tjaguar\tThing\tCAT\n',
    });
    name(endpoint);
    env = {
      REFERENT_CACHE: makeFolder(),
      REFERENT_TRUST_FILE: path.join(makeFolder(), 'new', 'trust.jsonl'),
      REFERENT_EMBEDDINGS_KEY: 'test-key',
      REFERENT_EMBEDDINGS_HOST: '',
    };
  });
  afterEach(() => [endpoint, other].forEach((server) => server.close()));

  function name({ linking }) {
    const config = { knowledgeBases: [{ path: 'kb.dict' }], linking };
    writeFileSync(path.join(cwd, 'referent.json'), JSON.stringify(config));
  }
  /** It must not block, as the endpoint runs in this process. */
  const node = (args) =>
    new Promise((resolve) =>
      execFile(
        process.execPath,
        args,
        { cwd, env: { ...process.env, ...env } },
        (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
      ),
    );
  const run = (...args) => node([path.join(distFolder, 'cli.js'), ...args]);
  const keysSentTo = ({ requests }) => [...new Set(requests.splice(0).map(({ key }) => key))];

  async function expectRefusal(args, server = endpoint) {
    server.requests.length = 0;
    const { status, stdout, stderr } = await run(...args);
    assert.deepEqual([status, stdout, server.requests], [2, '', []]);
    assert.match(stderr, new RegExp(`send the words .* to http://${server.host}.*referent trust`));
  }

  for (const [args, result] of [
    [ANNOTATE, /\tCAT\t/],
    [['query', 'CAT'], /jaguar\tCAT/],
    [
      ['evaluate', 'gold.pubtator', 'referent:dictionary', '--json'],
      /"strong_link_match":\s*\{\s*"ptp":\s*1/,
    ],
  ]) {
    it(`is refused by ${args[0]}, except for one run with --trust`, async () => {
      await expectRefusal(args);
      assert.match((await run(...args, '--trust')).stdout, result);
      await expectRefusal(args);
    });
  }

  it('needs no consent for work that sends nothing', async () => {
    assert.equal((await run('kb')).status, 0);
    assert.equal((await run('evaluate', 'gold.pubtator', 'gold.pubtator')).status, 0);
    assert.deepEqual(endpoint.requests, []);
  });

  it('is refused by the library, except with the option "trust"', async () => {
    const program = (options) => `
      const { annotate, loadKnowledgeBase } = require(${JSON.stringify(path.join(distFolder, 'library.js'))});
      loadKnowledgeBase('referent.json', ${JSON.stringify(options)})
        .then((knowledgeBase) => annotate('A jaguar.', knowledgeBase))
        .then(({ mentions }) => console.log(mentions[0].link.ids[0]), (error) => console.log(error.message));`;
    assert.match((await node(['-e', program({})])).stdout, /you have not agreed/);
    assert.deepEqual(endpoint.requests, []);
    assert.equal((await node(['-e', program({ trust: true })])).stdout, 'CAT\n');
  });

  it('keeps consent outside the project and the cache, until it is withdrawn', async () => {
    const files = readdirSync(cwd);
    assert.match(
      (await run('trust')).stdout,
      new RegExp(`may now send .* to http://${endpoint.host}`),
    );
    assert.deepEqual(readdirSync(cwd), files);
    rmSync(env.REFERENT_CACHE, { recursive: true });
    await run('trust', cwd);
    assert.equal((await run('trust', '--list')).stdout.trim().split('\n').length, 1);
    assert.match((await run(...ANNOTATE)).stdout, /\tCAT\t/);
    assert.match((await run('trust', '--withdraw')).stdout, /may no longer contact/);
    await expectRefusal(ANNOTATE);
  });

  it('loses consent when the host changes', async () => {
    await run('trust');
    name(other);
    await expectRefusal(ANNOTATE, other);
    await run('trust');
    name(endpoint);
    await expectRefusal(ANNOTATE);
  });

  it("gains nothing from another project's consent, not even by a link", async () => {
    await run('trust');
    const trusted = cwd;
    cwd = path.join(trusted, 'clone');
    mkdirSync(cwd);
    for (const file of ['referent.json', 'kb.dict', 'a.txt']) {
      symlinkSync(path.join(trusted, file), path.join(cwd, file));
    }
    await expectRefusal(ANNOTATE);
  });

  it('never gets a key that is not for its host, with consent or without', async () => {
    await run('trust');
    for (const [host, key] of [
      ['', undefined],
      [other.host, undefined],
      [endpoint.host, 'Bearer test-key'],
    ]) {
      env.REFERENT_EMBEDDINGS_HOST = host;
      await run(...ANNOTATE, '--trust');
      assert.deepEqual(keysSentTo(endpoint), [key]);
    }
  });

  it('cannot pass the texts or the key on by a redirect', async () => {
    env.REFERENT_EMBEDDINGS_HOST = endpoint.host;
    endpoint.answer = (response) =>
      response.writeHead(307, { location: `http://${other.host}/` }).end();
    assert.equal((await run(...ANNOTATE, '--trust')).status, 2);
    assert.deepEqual(other.requests, []);
  });

  it("ends the run with the server's words if the endpoint fails, and keeps the earlier output", async () => {
    endpoint.answer = (response) => response.writeHead(401).end('{"error":"No key"}');
    writeFileSync(path.join(cwd, 'out.tsv'), 'a\t0\t0\tCAT\n');
    const { status, stderr } = await run(...ANNOTATE, '--trust', '-o', 'out.tsv');
    assert.equal(status, 2);
    assert.match(
      stderr,
      new RegExp(`401 \\(No key\\).*set REFERENT_EMBEDDINGS_HOST to ${endpoint.host}`),
    );
    assert.equal(readFileSync(path.join(cwd, 'out.tsv'), 'utf8'), 'a\t0\t0\tCAT\n');
  });

  it('is added to a trust file of version 1, which keeps its lines', async () => {
    cpSync(FIXTURE, env.REFERENT_TRUST_FILE);
    await run('trust');
    assert.deepEqual((await run('trust', '--list')).stdout.split('\n').slice(0, 2), [
      '/projects/gout\tembeddings\thttps://models.example',
      '/projects/flu\tembeddings\thttp://localhost:11434',
    ]);
    await run('trust', '--withdraw');
    assert.deepEqual(readFileSync(env.REFERENT_TRUST_FILE), readFileSync(FIXTURE));
  });

  it('is refused with a trust file of a newer version, which stays untouched', async () => {
    await run('trust');
    const newer = readFileSync(env.REFERENT_TRUST_FILE, 'utf8').replace(
      '"version":1',
      '"version":99',
    );
    writeFileSync(env.REFERENT_TRUST_FILE, newer);
    for (const args of [ANNOTATE, ['trust'], ['trust', '--withdraw']]) {
      const { status, stderr } = await run(...args);
      assert.deepEqual([status, /update Referent/.test(stderr)], [2, true]);
    }
    assert.equal(readFileSync(env.REFERENT_TRUST_FILE, 'utf8'), newer);
    assert.deepEqual(endpoint.requests, []);
  });
});
