import assert from 'node:assert/strict';
import path from 'node:path';
import { deserializeValue, serializeValue } from '../../../src/io/serialized';
import { quote } from '../../../src/text/span';
import { SuggesterService } from '../../../src/worker/suggesterService';
import { permissionsOf, setConsent } from '../../../src/workspace/trust/trust';
import { marked } from '../../support/core';
import { completion, serveModel } from '../../support/models';
import { jsonLines } from '../../support/summaries';
import { eventually, makeFolder, writeFiles } from '../../support/workspace';

describe("the editor's suggesters", () => {
  const environment = { ...process.env };
  let folder, server, service, shown, failure, busy;
  beforeEach(async () => {
    folder = makeFolder();
    process.env.REFERENT_CACHE = path.join(folder, 'cache');
    process.env.REFERENT_TRUST_FILE = path.join(folder, 'trust.jsonl');
    server = await serveModel(() => ({ entities: [] }));
    [shown, failure, busy] = [[], undefined, new Set()];
    service = new SuggesterService({
      onProposals(_, proposals) {
        shown = deserializeValue(proposals).flatMap(({ source, text, mentions }) =>
          mentions.map(({ spans }) => `${source}: ${quote(text, spans)}`),
        );
      },
      onProblems: (_name, _problems, last) => (failure = last),
      onBusy: (name, isBusy) => (isBusy ? busy.add(name) : busy.delete(name)),
    });
  });
  afterEach(async () => {
    await service.stopModels();
    server.close();
    for (const name of ['REFERENT_CACHE', 'REFERENT_TRUST_FILE']) {
      delete process.env[name];
    }
    Object.assign(process.env, environment);
  });

  async function start(...suggesters) {
    const setup = {
      knowledgeBases: [],
      suggesters,
      configFile: path.join(folder, 'referent.json'),
    };
    await setConsent(folder, permissionsOf(setup));
    service.start(setup);
  }
  const file = () => ({ kind: 'path', name: 'file', path: path.join(folder, 'run.jsonl') });
  const predict = (text) =>
    writeFiles(folder, { 'run.jsonl': jsonLines({ id: 'a', entities: [{ text }] }) });
  const ask = (text, more = {}) =>
    service.ask({ path: 'a.txt', id: 'a', text, decided: [], ...more });
  const whenIdle = () => eventually(() => assert.equal(busy.size, 0));

  it('do not wait for a slow one, which is then asked only about the last version', async () => {
    let release;
    server.answer = () => new Promise((resolve) => (release = resolve));
    predict('gout');
    await start({ kind: 'url', name: 'slow', url: server.url }, file());
    ask('A gout');
    await eventually(() => assert.deepEqual([shown, server.requests.length], [['file: gout'], 1]));
    ['A gout, p', 'A gout, po', 'A gout, pox'].forEach((text) => ask(text));
    server.answer = () => ({ entities: [{ text: 'pox' }] });
    release({ entities: [] });
    await whenIdle();
    assert.deepEqual(
      server.requests.map(({ text }) => text),
      ['A gout', 'A gout, pox'],
    );
    assert.deepEqual(shown, ['slow: pox', 'file: gout']);
  });

  it('keep the last run while its file is being written, and then replace it', async () => {
    predict('gout');
    await start(file());
    ask('A gout, pox');
    await whenIdle();
    writeFiles(folder, { 'run.jsonl': '' });
    service.reread('file');
    await whenIdle();
    assert.deepEqual(shown, ['file: gout']);
    predict('pox');
    service.reread('file');
    await whenIdle();
    assert.deepEqual([shown, failure], [['file: pox'], undefined]);
  });

  it('ask a chat model once about each open term, and never about a decided one', async () => {
    server.answer = () => completion('1');
    await start({ kind: 'chat', name: 'chat', model: 'tiny', url: server.url });
    const { text, spans } = marked('A [crane] and a [jaguar].');
    const candidates = [{ id: 'X', description: '' }];
    const questions = serializeValue(spans.map((span) => ({ spans: [span], candidates })));
    for (let time = 0; time < 2; time++) {
      ask(text, { questions, decided: [spans[0]] });
      await whenIdle();
    }
    assert.deepEqual([shown, server.requests.length], [['chat: jaguar'], 1]);
  });
});
