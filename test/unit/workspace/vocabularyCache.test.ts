import assert from 'node:assert/strict';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cachesWritten } from '../../../src/io/cache';
import {
  compileForEditor,
  compileVocabulary,
  openLinker,
} from '../../../src/workspace/vocabulary/vocabulary';
import { reopenForEditor } from '../../../src/workspace/vocabulary/vocabularyCache';
import { makeFolder } from '../../support/workspace';

const SILENT = { report: () => undefined, progress: () => undefined };

/** A knowledge base with this many bad lines, which `compile` has put into the cache. */
async function compiledBy(compile, badLines = 1) {
  const folder = makeFolder({ kb: `D1||gout\nD2||flu\n${'bad line\n'.repeat(badLines)}` });
  const file = path.join(folder, 'kb');
  const settings = { knowledgeBases: [{ path: file, format: 'dictionary' }] };
  await compile(settings, SILENT);
  await cachesWritten();
  const lines = [];
  const reopen = () => reopenForEditor(settings, ({ line }) => lines.push(line));
  return { file, settings, lines, reopen };
}

describe('a vocabulary that the editor reopens', () => {
  const environment = { ...process.env };

  beforeEach(() => {
    // Only a build sets it, and without it nothing is cached.
    Object.assign(globalThis, { BUILD_ID: 'test' });
    process.env.REFERENT_CACHE = makeFolder();
  });

  afterEach(() => {
    Reflect.deleteProperty(globalThis, 'BUILD_ID');
    delete process.env.REFERENT_CACHE;
    Object.assign(process.env, environment);
  });

  it('links texts from shared memory, and reports its problems again', async () => {
    const { settings, lines, reopen } = await compiledBy(compileForEditor);
    const vocabulary = await reopen();
    assert.ok(vocabulary.automaton.flags.buffer instanceof SharedArrayBuffer);
    const mentions = openLinker(vocabulary, settings).suggest({ text: 'flu, gout', sections: [] });
    assert.deepEqual(
      mentions.map(({ meanings }) => meanings[0].id),
      ['D2', 'D1'],
    );
    assert.deepEqual(lines, [3]);
  });

  it('is left to a job once its source has changed', async () => {
    const { file, reopen } = await compiledBy(compileForEditor);
    appendFileSync(file, 'D3||acne\n');
    assert.equal(await reopen(), undefined);
  });

  it('is left to a job once the program has changed', async () => {
    const { reopen } = await compiledBy(compileForEditor);
    Object.assign(globalThis, { BUILD_ID: 'newer' });
    assert.equal(await reopen(), undefined);
  });

  it('is left to a job, which makes it again, once its cache files are damaged', async () => {
    const cache = (process.env.REFERENT_CACHE = makeFolder());
    const { settings, reopen } = await compiledBy(compileForEditor);
    for (const file of readdirSync(cache).map((name) => path.join(cache, name))) {
      const bytes = readFileSync(file);
      writeFileSync(file, bytes.fill(0xaa, bytes.length - 40, bytes.length - 30));
    }
    assert.equal(await reopen(), undefined);
    await compileForEditor(settings, SILENT);
    await cachesWritten();
    assert.equal((await reopen()).knowledgeBase.summary.concepts, 2);
  });

  it('is left to a job, which will report its problems, if it has no search index', async () => {
    const { lines, reopen } = await compiledBy(compileVocabulary);
    assert.equal(await reopen(), undefined);
    assert.deepEqual(lines, []);
  });

  it('is left to a job if it has thousands of problems', async () => {
    const { reopen } = await compiledBy(compileForEditor, 5000);
    assert.equal(await reopen(), undefined);
  });
});
