// Scoring, as whole processes of `referent evaluate`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { ReportJson } from '../../src/evaluate/reportJson';
import { neleval } from '../../src/formats/neleval';
import { referent } from '../../src/formats/referent';
import { MEDIC } from './abstracts';
import { CLI, median, runNode } from './measure';
import { generateCorpora, writeSides, type Corpora } from './measuresCorpus';
import type { Benchmark, Row, Setting } from './row';

const LARGE = 100_000;
const SMALL = 10_000;
const ROUNDS = 3;

export const benchmark: Benchmark = (setting) => {
  const corpora = generateCorpora(LARGE);
  return Promise.resolve([
    ...measureRows(corpora, setting.scratch),
    ...dashboardRows(corpora, setting),
  ]);
};

function measureRows(corpora: Corpora, scratch: string): Row[] {
  const largeFiles = writeSides(corpora, neleval, path.join(scratch, 'large'));
  const smallFiles = writeSides(generateCorpora(SMALL), neleval, path.join(scratch, 'small'));
  const rounds = Array.from({ length: ROUNDS }, () => ({
    large: score(largeFiles, LARGE, scratch),
    small: score(smallFiles, SMALL, scratch),
  }));
  const seconds = median(rounds.map(({ large }) => large.seconds));
  const work = 'All 19 measures on 100,000 mentions in 15,000 clusters';
  return [
    { work, unit: 's', ours: seconds, budget: { atMost: 3 } },
    {
      work: 'The same, peak memory',
      unit: 'MB',
      ours: median(rounds.map(({ large }) => large.peakMegabytes)),
      budget: { atMost: 500 },
    },
    {
      work: 'The same, beside a tenth of the size',
      unit: 's',
      ours: seconds,
      peer: { name: '10,000 mentions', value: median(rounds.map(({ small }) => small.seconds)) },
      budget: { atMost: 12 },
    },
  ];
}

function score(files: string[], mentionCount: number, scratch: string) {
  const run = runNode([CLI, 'evaluate', ...files, '--measure', 'all', '--json'], scratch);
  const { measures } = (JSON.parse(run.stdout) as ReportJson).systems[0];
  const { mention_ceaf: mentions, entity_ceaf: clusters } = measures;
  assert.equal(Object.keys(measures).length, 19);
  assert.equal(mentions.rtp + mentions.fn, mentionCount);
  assert.equal(Math.round(clusters.rtp + clusters.fn), 0.15 * mentionCount);
  assert.ok(Object.values(measures).every(({ fscore }) => fscore > 0 && fscore < 1));
  return run;
}

function dashboardRows(corpora: Corpora, { data, scratch }: Setting): Row[] {
  const generated = writeSides(corpora, referent, path.join(scratch, 'texts'));
  const bc5cdr = [
    path.join(data, 'bc5cdr/CDR_TestSet.PubTator.txt'),
    path.join(data, 'bc5cdr/systems/TestSet.DNorm.PubTator.txt'),
    path.join(data, 'bc5cdr/systems/TestSet.tmChem.PubTator.txt'),
    ...['--kb', path.join(data, MEDIC), '--ignore-prefixes'],
  ];
  // The first round fills the cache of the knowledge base, and the median leaves it out.
  const rounds = Array.from({ length: ROUNDS }, () => writeDashboard(bc5cdr, scratch));
  return [
    {
      work: 'All that the dashboard shows, for 100,000 mentions with their texts',
      unit: 's',
      ours: writeDashboard(generated, scratch),
    },
    {
      work: "The same for BC5CDR's test set against DNorm and tmChem, with MEDIC",
      unit: 's',
      ours: median(rounds),
    },
  ];
}

/** In seconds. */
function writeDashboard(args: string[], scratch: string): number {
  const page = path.join(scratch, 'dashboard.html');
  const { seconds } = runNode([CLI, 'evaluate', ...args, '--html', page], scratch);
  const html = readFileSync(page, 'utf8');
  for (const part of ['cause', 'suspects', 'clusters', 'mentionRows', 'intervals']) {
    assert.ok(html.includes(`"${part}":`), `the dashboard lacks ${part}`);
  }
  return seconds;
}
