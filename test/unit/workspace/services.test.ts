import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseConfig, readConfig, starterConfig } from '../../../src/workspace/config/config';
import { describeFetched, fetchNames } from '../../../src/workspace/tasks/fetchNames';
import { permissionOfService, setConsent } from '../../../src/workspace/trust/trust';
import { ReconciliationClient } from '../../../src/workspace/vocabulary/services/client';
import { editSavedConcepts, knownOrNew } from '../../../src/workspace/vocabulary/services/saving';
import { searchService } from '../../../src/workspace/vocabulary/services/search';
import { loadVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { collect, listener, vocabularyOf } from '../../support/core';
import { serveReconciliation } from '../../support/reconciliation';
import { eventually, makeFolder } from '../../support/workspace';

const CONCEPTS = 'referent.concepts.jsonl';
const FIXTURE = readFileSync(
  path.join(__dirname, '../../fixtures/stored/v1.concepts.jsonl'),
  'utf8',
);

function projectOf(knowledgeBases, files = {}) {
  const folder = makeFolder({ 'referent.json': JSON.stringify({ knowledgeBases }), ...files });
  const [configFile, concepts] = ['referent.json', CONCEPTS].map((name) => path.join(folder, name));
  const load = async () => {
    const context = listener();
    const { vocabulary } = await readConfig(configFile, context.report);
    return { ...(await loadVocabulary(vocabulary, context)), problems: context.problems };
  };
  return { folder, configFile, concepts, load };
}

const idsIn = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .flatMap((line) => JSON.parse(line).id ?? []);

describe('the file of saved concepts', () => {
  const service = 'http://127.0.0.1:8001/api';

  it('of version 1 opens whole, and gives each concept the class of its entry', async () => {
    const entries = [
      { service, type: 'city', class: 'City' },
      { service, type: 'planet', class: 'Planet' },
    ];
    const { knowledgeBase, problems } = await projectOf(entries, { [CONCEPTS]: FIXTURE }).load();
    const { name, definition, className } = knowledgeBase.find('wd:Q308');
    assert.deepEqual([name, definition, className], ['Mercury', 'the innermost planet', 'Planet']);
    assert.equal(knowledgeBase.find('https://www.wikidata.org/wiki/Q90').className, 'City');
    assert.deepEqual(problems, []);
  });

  it('need not exist, and is not made by loading', async () => {
    const project = projectOf([{ service }]);
    assert.equal((await project.load()).knowledgeBase.size, 0);
    assert.ok(!existsSync(project.concepts));
  });

  it('is still read when the service has moved, or as a plain file', async () => {
    for (const entry of [{ service: 'http://127.0.0.1:8002/' }, { path: CONCEPTS }]) {
      const { knowledgeBase } = await projectOf([entry], { [CONCEPTS]: FIXTURE }).load();
      assert.equal(knowledgeBase.size, 2);
    }
  });

  it('of a newer version is refused and left untouched', async () => {
    const newer = FIXTURE.replace('"version":1', '"version":99');
    const project = projectOf([{ service }], { [CONCEPTS]: newer });
    await assert.rejects(project.load(), /:1: this is format version 99/);
    const added = [{ id: 'Q1', name: 'Universe' }];
    await assert.rejects(editSavedConcepts(project.concepts, { added }), /version 99/);
    assert.equal(readFileSync(project.concepts, 'utf8'), newer);
  });

  it('gives both sides of a conflict, and reports each marker once', async () => {
    const [header, mercury, paris] = FIXTURE.split('\n');
    const lines = ['<<<<<<< ours', header, paris, '=======', header, mercury, paris, '>>>>>>> b'];
    const entries = [{ service }, { service, type: 'city' }];
    const project = projectOf(entries, { [CONCEPTS]: lines.join('\r\n') });
    const { knowledgeBase, problems } = await project.load();
    assert.equal(knowledgeBase.size, 2);
    assert.deepEqual(
      problems.map(({ line }) => line),
      [1, 4, 8],
    );
  });

  it('is sorted, so that git merges what two people have added', async () => {
    const folder = makeFolder({ base: FIXTURE, ours: FIXTURE, theirs: FIXTURE });
    const add = (name, ...ids) =>
      editSavedConcepts(path.join(folder, name), { added: ids.map((id) => ({ id, name: 'x' })) });
    await add('ours', 'Q99', 'Q1', 'Q90', 'Q1');
    await add('theirs', 'Q5');
    execFileSync('git', ['merge-file', 'ours', 'base', 'theirs'], { cwd: folder });
    assert.deepEqual(idsIn(path.join(folder, 'ours')), ['Q1', 'Q308', 'Q5', 'Q90', 'Q99']);
  });

  it('never mistakes an entity for another concept with its id', async () => {
    const { knowledgeBase } = await vocabularyOf('7||gout\np7||Plato\nQ90||Parigi\n');
    const outcomeOf = (id, name, space = 'http://127.0.0.1/') => {
      const { known, unsaved } = knownOrNew({ id, name, uri: space + id }, knowledgeBase);
      return known ? `known ${known.id}` : `new ${unsaved.id}`;
    };
    assert.equal(outcomeOf('7', 'Gout'), 'known 7');
    assert.equal(outcomeOf('8', 'Gout'), 'new 8');
    assert.equal(outcomeOf('7', 'Rome'), 'new http://127.0.0.1/7');
    assert.equal(outcomeOf('p7', 'Rome'), 'new http://127.0.0.1/p7');
    assert.equal(outcomeOf('Q90', 'Paris', 'http://www.wikidata.org/entity/'), 'known Q90');
  });
});

describe('a service in referent.json', () => {
  it('is refused with the cause if its entry is wrong', () => {
    const parse = (entry) => () => parseConfig('f', JSON.stringify({ knowledgeBases: [entry] }));
    assert.throws(parse({ service: 'localhost' }), /must start with http/);
    assert.throws(parse({ service: 'http://localhost', path: 'a' }), /path" is for a file/);
    assert.throws(parse({ path: 'a', type: 'Q5' }), /type" is only for a "service"/);
  });

  it('is written by Set Up', () => {
    const { vocabulary } = parseConfig('f', starterConfig([], 'http://localhost/a'));
    assert.equal(vocabulary.knowledgeBases[0].service.url, 'http://localhost/a');
  });
});

describe('a reconciliation service', () => {
  let service;
  beforeEach(async () => {
    service = await serveReconciliation();
  });
  afterEach(() => service.close());

  const clientFor = (entry = {}, options = {}) =>
    new ReconciliationClient(
      { url: service.url, ...entry },
      { configFile: path.join(makeFolder(), 'referent.json'), trust: true },
      options,
    );
  async function search(words, client = clientFor(), signal = new AbortController().signal) {
    const hits = (await collect(searchService(client, words, signal))).at(-1);
    return hits.map(({ id, description }) => `${id} ${description}`);
  }
  const answerQueries = (answer) => {
    service.intercept = (response, { queries }) => queries && answer(response, queries);
  };

  describe('when searched', () => {
    it('gives each entity once, with its description', async () => {
      assert.deepEqual(await search('Merc'), ['Q308 the innermost planet', 'Q925 a liquid metal']);
    });

    it('gives only the type, although its suggestions ignore that', async () => {
      const hits = await search('Merc', clientFor({ type: 'element' }));
      assert.deepEqual(hits, ['Q925 a liquid metal']);
    });

    it('cannot pass the words on to another host', async () => {
      const other = await serveReconciliation();
      try {
        service.manifest.suggest = other.manifest.suggest;
        assert.equal((await search('Mars')).length, 1);
        answerQueries((response) => response.writeHead(307, { location: other.url }).end());
        await assert.rejects(search('Mars'), /a redirect is not followed.*it leads to http/);
        assert.deepEqual(other.requests, []);
      } finally {
        other.close();
      }
    });

    it('sees a cancelled request closed', async () => {
      const stale = new AbortController();
      let isClosed = false;
      answerQueries((response) => {
        response.on('close', () => (isClosed = true));
        stale.abort();
        return true;
      });
      await assert.rejects(search('Mars', clientFor(), stale.signal));
      await eventually(() => assert.ok(isClosed));
    });

    it('is left alone for as long as it asks, also by the next search', async () => {
      const client = clientFor({}, { patience: { attempts: 2, seconds: 10 } });
      delete service.manifest.suggest;
      answerQueries((response) => response.writeHead(429, { 'retry-after': '60' }).end());
      await assert.rejects(search('Mars', client), /answered 429; it asks to wait 60 seconds/);
      await assert.rejects(search('Venus', client), /asks to wait \d+ more seconds/);
      assert.deepEqual(service.batches(), [['Mars']]);
    });

    it('may send odd entities without spoiling the others', async () => {
      const result = [{ id: 7, name: 'x', description: 'a\nb\u202e' }, { name: 'no id' }, null];
      answerQueries((response) => response.end(JSON.stringify({ q0: { result } })));
      assert.deepEqual(await search('x'), ['7 a b']);
    });

    it('is told from a web page and from another version', async () => {
      service.manifest.versions = ['1.0'];
      await assert.rejects(search('x'), /speaks version 1.0/);
      service.intercept = (response) => response.end('<!doctype html>');
      await assert.rejects(search('x'), /does not follow the Reconciliation API: it is a web page/);
    });
  });

  describe('when asked for names', () => {
    function projectLinkingTo(...ids) {
      const rows = ids.map((id, at) => `d\t${2 * at}\t${2 * at + 1}\t${id}\t1.0\tThing\n`);
      const project = projectOf([{ service: service.url }], { 'gold.tsv': rows.join('') });
      const request = { ...project, inputs: [path.join(project.folder, 'gold.tsv')] };
      return { ...project, fetch: (trust = true) => fetchNames({ ...request, trust }, listener()) };
    }

    it('gets nothing without consent, and then only the ids without a name', async () => {
      const project = projectLinkingTo('Q308', 'Q308', 'Q0', 'NIL1');
      await assert.rejects(project.fetch(false), /you have not agreed/);
      assert.deepEqual(service.requests, []);
      await setConsent(project.folder, [permissionOfService(service)]);
      assert.equal(
        describeFetched(await project.fetch(false)),
        `Saved 1 concept to ${CONCEPTS}. 1 id has no name: Q0.`,
      );
      await project.fetch(false);
      assert.deepEqual(service.batches(), [['Q0', 'Q308'], ['Q0']]);
    });

    it('gets its own ids in any spelling, and none of another vocabulary', async () => {
      service.manifest.identifierSpace = 'http://www.wikidata.org/entity/';
      const ids = ['https://www.wikidata.org/wiki/Q111', 'wd:Q308', 'Q313'];
      const project = projectLinkingTo(...ids, 'MESH:D006073');
      assert.deepEqual((await project.fetch()).missing, ['MESH:D006073']);
      assert.deepEqual(service.batches().flat().sort(), ['Q111', 'Q308', 'Q313']);
      const { knowledgeBase } = await project.load();
      assert.deepEqual(
        ids.map((id) => knowledgeBase.find(id).name),
        ['Mars', 'Mercury', 'Venus'],
      );
    });

    it('gets batches of the size that it names, and smaller ones after 413', async () => {
      service.manifest.batchSize = 3;
      answerQueries((response, { length }) => length > 2 && response.writeHead(413).end());
      assert.equal((await projectLinkingTo('Q111', 'Q308', 'Q313', 'Q925').fetch()).saved, 4);
      assert.deepEqual(
        service.batches().map(({ length }) => length),
        [3, 2, 2],
      );
    });

    it('is asked again after Retry-After, and what it gave before failing is kept', async () => {
      service.manifest.batchSize = 1;
      const statuses = [429, undefined, 500];
      answerQueries((response) => {
        const status = statuses.shift();
        return status && response.writeHead(status, { 'retry-after': '0' }).end();
      });
      const project = projectLinkingTo('Q111', 'Q308', 'Q313');
      const { failures, missing } = await project.fetch();
      assert.deepEqual(failures, [`${service.host} has failed: the server answered 500.`]);
      assert.deepEqual([idsIn(project.concepts), missing], [['Q111'], ['Q308', 'Q313']]);
    });

    it('is not needed for the names that a user has written', async () => {
      const project = projectLinkingTo('Q0');
      writeFileSync(project.concepts, '{"id": "Q0", "name": "Nothing"}\n');
      assert.equal(describeFetched(await project.fetch()), 'Every linked id has a name already.');
      assert.deepEqual(service.requests, []);
    });
  });
});
