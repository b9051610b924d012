import assert from 'node:assert/strict';
import { appendFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { distFolder } from '../../../scripts/lib/paths';
import { parseReport } from '../../../src/dashboard/sender';
import { QUIET } from '../../../src/util/jobContext';
import { JobProcess } from '../../../src/worker/jobProcess';
import { editCorrections } from '../../../src/workspace/corpus/goldFiles';
import { annotatedText } from '../../support/sidecars';
import { makeFolder } from '../../support/workspace';

const TEXT = 'Gout and cold.';
const GOUT = { words: 'Gout', id: 'D1' };

describe("the dashboard's scoring thread", () => {
  let jobs: JobProcess;
  afterEach(() => jobs.dispose());

  /** The gold has "Gout". The system has that and "cold". */
  async function start() {
    const folder = makeFolder({
      ...annotatedText('gold/1.txt', TEXT, [GOUT]),
      'run.tsv': '1\t0\t3\tD1\n1\t9\t12\tD2\n',
    });
    const [process, worker] = ['jobs.js', 'worker.js'].map((name) => path.join(distFolder, name));
    jobs = new JobProcess({ process, worker }, { idleMs: 0 });
    const ending = new AbortController();
    const thread = jobs.keepThread(ending.signal);
    const run = (name, request) =>
      jobs.run({ name, request, thread }, QUIET, new AbortController().signal);
    const gold = path.join(folder, 'gold');
    const first = await run('startScoring', { gold, systems: [path.join(folder, 'run.tsv')] });
    const sidecar = path.join(gold, '1.txt.referent.jsonl');
    const write = (text, decisions) =>
      Object.entries(annotatedText('1.txt', text, decisions)).forEach(([name, content]) =>
        writeFileSync(path.join(gold, name), content as string),
      );
    const rescore = () => run('rescore', { sidecars: [sidecar] });
    return { gold, first, sidecar, write, run, rescore, ending };
  }
  const linksOf = ({ systems: [{ measures }] }) => {
    const { ptp, fp, fn } = measures.strong_link_match;
    return [ptp, fp, fn];
  };

  it('follows a sidecar and the corrections, and tells when nothing has changed', async () => {
    const { gold, first, sidecar, write, rescore } = await start();
    assert.deepEqual(linksOf((await parseReport(first.evaluation)).evaluation), [1, 1, 0]);
    assert.equal(await rescore(), 'unchanged');
    write(TEXT, [GOUT, { words: 'cold', id: 'D3' }]);
    assert.deepEqual(linksOf((await rescore()).update), [1, 1, 1]);
    await editCorrections(gold, { added: [{ action: 'sameIds', ids: ['D2', 'D3'] }] });
    assert.deepEqual(linksOf((await rescore()).update), [2, 0, 0]);
    appendFileSync(sidecar, 'no record\n');
    assert.deepEqual(linksOf((await rescore()).update), [2, 0, 0]);
    assert.equal(await rescore(), 'unchanged');
  });

  it("keeps a long text out of the page's first report", async () => {
    const { gold, write, run } = await start();
    const long = TEXT + ' and so on'.repeat(30_000);
    write(long, [GOUT]);
    const systems = [path.join(gold, '..', 'run.tsv')];
    const { evaluation, longTexts } = await run('startScoring', { gold, systems });
    assert.deepEqual((await parseReport(evaluation)).evaluation.texts, { 1: '' });
    assert.deepEqual(longTexts, { 1: long });
  });

  it('asks for a fresh start if a text has changed, or if the thread has ended', async () => {
    const { write, rescore, ending } = await start();
    write(`Now: ${TEXT}`, [GOUT]);
    assert.equal(await rescore(), undefined);
    write(TEXT, [GOUT]);
    assert.equal(await rescore(), 'unchanged');
    ending.abort();
    assert.equal(await rescore(), undefined);
  });
});
