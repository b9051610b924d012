import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readConfig } from '../../../src/workspace/config/config';
import { readChoice } from '../../../src/workspace/suggesters/chat';
import {
  forgetAnswers,
  suggestWithAll,
  usingSuggesters,
} from '../../../src/workspace/suggesters/suggesters';
import { evaluateFiles } from '../../../src/workspace/tasks/evaluation';
import { referent } from '../../support/cli';
import { listener, vocabularyOf } from '../../support/core';
import { ANIMALS, completion, PODAGRA_SCRIPT, scriptThat, serveModel } from '../../support/models';
import { jsonLines, summaries } from '../../support/summaries';
import { eventually, makeFolder, writeFiles } from '../../support/workspace';

const COMMAND = { command: [process.execPath, 'model.js', 'log'] };
const PODAGRA = 'podagra / Disease / D1 / SELECTED';
const GOUT = 'Gout / D1 / SELECTED';

describe('suggesters', () => {
  const cache = process.env.REFERENT_CACHE;
  let linker, folder, server, failures;
  before(async () => ({ linker } = await vocabularyOf(ANIMALS)));
  beforeEach(async () => {
    process.env.REFERENT_CACHE = makeFolder();
    folder = makeFolder({ 'kb.dict': ANIMALS, 'model.js': PODAGRA_SCRIPT });
    server = await serveModel(() => ({
      entities: [{ text: 'podagra', label: 'Disease', id: 'D1' }],
    }));
    failures = [];
  });
  afterEach(() => {
    server.close();
    delete process.env.REFERENT_CACHE;
    Object.assign(process.env, cache && { REFERENT_CACHE: cache });
  });

  const pathOf = (name) => path.join(folder, name);
  const logged = () =>
    readFileSync(pathOf('log'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(/ (.*)/));

  async function configure(...suggesters) {
    writeFiles(folder, {
      'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb.dict' }], suggesters }),
    });
    const { vocabulary } = await readConfig(pathOf('referent.json'), listener().report);
    return { ...vocabulary, trust: true };
  }

  /** Returns the suggestions for each text, as one run of `annotate` gives them. */
  function suggest(settings, ...texts) {
    const onFailure = (_, { cause }) => failures.push(cause);
    return usingSuggesters(settings, { ...listener(), onFailure }, async (suggesters) => {
      const results = [];
      for (const [position, text] of texts.entries()) {
        const document = {
          id: `${position}`,
          text,
          sections: [],
          mentions: linker.suggest({ text, sections: [] }),
        };
        const mentions = await suggestWithAll(document, position, { linker, suggesters });
        results.push(summaries({ text, mentions }));
      }
      return results;
    });
  }

  describe('a command', () => {
    it('answers all texts from one process, in code points, and is then ended', async () => {
      const results = await suggest(await configure(COMMAND), '😀 podagra', 'Gout\u2028podagra');
      assert.deepEqual([results, failures], [[[PODAGRA], [GOUT, PODAGRA]], []]);
      const [[first], [second]] = logged();
      assert.equal(first, second);
      await eventually(() => assert.throws(() => process.kill(Number(first), 0), /ESRCH/));
    });

    it('is asked again only for a new text, script or model, or after a refresh', async () => {
      const settings = await configure(COMMAND);
      await suggest(settings, 'a podagra');
      assert.deepEqual(await suggest(settings, 'a podagra', 'b'), [[PODAGRA], []]);
      assert.deepEqual(
        logged().map(([, text]) => text),
        ['a podagra', 'b'],
      );
      writeFiles(folder, { 'model.js': `${PODAGRA_SCRIPT}\n` });
      await suggest(settings, 'b');
      await suggest(await configure({ ...COMMAND, model: 'v2' }), 'b');
      await forgetAnswers(settings);
      await suggest(settings, 'b');
      assert.equal(logged().length, 5);
    });

    it('may print a banner, and may end after each answer', async () => {
      const answer =
        "print({ entities: [{ text: 'podagra', label: 'Disease', id: 'D1' }] }); process.stdin.destroy();";
      writeFiles(folder, { 'model.js': `console.log('[INFO] Loading');${scriptThat(answer)}` });
      const results = await suggest(await configure(COMMAND), 'a podagra', 'the podagra');
      assert.deepEqual([results, failures], [[[PODAGRA], [PODAGRA]], []]);
    });

    const faults: [string, string, RegExp, number?][] = [
      [
        'crashes',
        "throw new Error('CUDA out of memory');",
        /ended with code 1; it said: .*CUDA out of memory/,
      ],
      ['hangs', '', /no answer within 0.2 seconds/, 0.2],
      [
        'babbles',
        "console.log('la la\\n'.repeat(2000));",
        /printed "la la", which is no line of JSON/,
      ],
      [
        'answers twice',
        'console.log(\'{"ents": []}\\n{"ents": []}\');',
        /more than one line of JSON/,
      ],
      ['answers with an error', "print({ error: 'text too long' });", /text too long/],
      ['answers with something else', 'print({ weather: 7 });', /"weather":7/],
    ];
    for (const [title, answer, cause, timeout] of faults) {
      it(`that ${title} is reported, and leaves the linker's suggestions`, async () => {
        writeFiles(folder, { 'model.js': scriptThat(answer) });
        assert.deepEqual(await suggest(await configure({ ...COMMAND, timeout }), 'Gout'), [[GOUT]]);
        assert.match(failures.join(), cause);
      });
    }

    it("that does not exist is reported in the system's words", async () => {
      await suggest(await configure({ command: 'no-such-model --fast' }), 'Gout');
      assert.match(failures.join(), /it said: .*no-such-model/);
    });
  });

  describe('an address', () => {
    it('is posted each text once', async () => {
      const settings = await configure({ url: `${server.url}/ner` });
      assert.deepEqual(await suggest(settings, 'a podagra', 'a podagra'), [[PODAGRA], [PODAGRA]]);
      assert.deepEqual(server.requests, [
        { path: '/ner', key: undefined, id: '0', text: 'a podagra' },
      ]);
    });

    it('is given up after three failures in a row, which are not cached', async () => {
      const [settings, { answer }] = [await configure({ url: server.url }), server];
      server.answer = () => [500, { error: 'Model not loaded' }];
      await suggest(settings, 'a podagra', 'b', 'c', 'd', 'e');
      assert.deepEqual(failures, Array(3).fill('the server answered 500 (Model not loaded)'));
      server.answer = answer;
      assert.deepEqual(await suggest(settings, 'a podagra'), [[PODAGRA]]);
    });
  });

  describe('a chat endpoint', () => {
    const chat = (address = '') => configure({ chat: server.url + address, model: 'tiny' });
    const hoist = ({ messages }) =>
      completion(`{"choice": "${/(\d)\. lifting/.exec(messages[0].content)[1]}"}`);

    it('is asked about the open terms alone, with their passages', async () => {
      server.answer = hoist;
      const results = await suggest(await chat(), 'Gout is private.\n\nThe crane lifts.');
      assert.deepEqual(results, [[GOUT, 'crane / HOIST / SELECTED']]);
      const [{ path, model, messages }, ...others] = server.requests;
      assert.deepEqual([path, model, others], ['/v1/chat/completions', 'tiny', []]);
      assert.match(messages[0].content, /^Text: The \[\[crane\]\] lifts\.\n/);
    });

    it('is asked without a schema if it refuses one', async () => {
      server.answer = (body) => (body.response_format ? [400, 'unsupported'] : hoist(body));
      const results = await suggest(await chat('/api/chat/completions'), 'A crane.', 'The crane.');
      assert.deepEqual(results.flat(), Array(2).fill('crane / HOIST / SELECTED'));
      assert.deepEqual(
        server.requests.map(({ path }) => path),
        Array(3).fill('/api/chat/completions'),
      );
    });

    it('cannot link to an id that is no candidate', async () => {
      server.answer = () => completion('D1');
      assert.deepEqual(await suggest(await chat(), 'A crane.'), [['crane / TO_DISAMBIGUATE']]);
      assert.deepEqual(failures, ['the reply names no single candidate: "D1"']);
    });

    it('is understood in the ways in which models reply', () => {
      const question = {
        spans: [],
        candidates: ['MESH:D1', '9606'].map((id) => ({ id, description: '' })),
      };
      const replies = {
        'MESH:D1': [
          '1',
          '1.',
          '```json\n{"choice": 1}\n```',
          'It is **MESH:D1**.',
          '<think>Not 2</think>1',
          '1. Because 2 is wrong',
        ],
        '9606': ['{"choice": "2", "reason": "not 1"}', '9606', 'The answer is 2.'],
        none: ['None.', '{"choice": null}', '0'],
        fault: ['', '3', '1 or 2', 'MESH:D12', 'As a language model, I cannot.'],
      };
      for (const [expected, all] of Object.entries(replies)) {
        for (const reply of all) {
          const read = readChoice(reply, question);
          assert.equal(
            read.fault === undefined ? (read.value ?? 'none') : 'fault',
            expected,
            reply,
          );
        }
      }
    });
  });

  it('start and send nothing while one of them lacks consent', async () => {
    const settings = await configure({ url: server.url }, COMMAND);
    await assert.rejects(suggest({ ...settings, trust: false }, 'Gout'), /have not agreed/);
    assert.deepEqual([server.requests, existsSync(pathOf('log'))], [[], false]);
  });

  describe('as systems', () => {
    const GOLD =
      '1|t|Gout or podagra.\n1|a|\n1\t0\t4\tGout\tDisease\tD1\n1\t8\t15\tpodagra\tDisease\tD1\n';
    async function score(suggester) {
      writeFiles(folder, { gold: GOLD });
      const vocabulary = await configure({ ...suggester, name: 'mine' });
      const request = { gold: pathOf('gold'), systems: ['suggester:mine'], vocabulary };
      const report = await evaluateFiles(request, listener());
      const { ptp, fp, fn } = report.systems[0].measures.strong_link_match;
      return { ptp, fp, fn };
    }

    it("are scored on their own mentions, without the linker's", async () => {
      assert.deepEqual(await score({ url: server.url }), { ptp: 1, fp: 0, fn: 1 });
    });

    it("get the linker's links for bare spans", async () => {
      server.answer = () => ({ entities: [{ start: 0, end: 4, label: 'Disease' }] });
      assert.deepEqual(await score({ url: server.url }), { ptp: 1, fp: 0, fn: 1 });
    });

    it('get no score of zero for being down', async () => {
      server.answer = () => [500, 'Model not loaded'];
      await assert.rejects(score({ url: server.url }), /"mine" failed: .*Model not loaded/);
    });
  });

  it('on the command line: need consent, and a failure is reported once', async () => {
    await configure(COMMAND);
    writeFiles(folder, {
      'model.js': "throw new Error('No weights');",
      'a.txt': 'A podagra.',
      'b.txt': 'Gout.',
      'run.jsonl': jsonLines({ id: 'a', entities: [{ text: 'podagra', id: 'D1' }] }),
    });
    const args = ['annotate', 'a.txt', 'b.txt', '--suggest', 'run.jsonl', '--to', 'neleval'];
    const refused = referent(args, { cwd: folder });
    assert.deepEqual([refused.status, refused.stdout], [2, '']);
    assert.match(refused.stderr, /run the command .*model\.js.*referent trust/);
    const { status, stdout, stderr } = referent([...args, '--trust'], { cwd: folder });
    assert.deepEqual([status, stderr.match(/"model.js" failed: .*No weights/g).length], [2, 1]);
    assert.match(stdout, /^a\t2\t8\tD1\t.*\nb\t0\t3\tD1\t/);
  });
});
