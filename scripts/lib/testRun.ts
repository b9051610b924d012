// What scripts/test.ts and the process that runs a suite tell each other.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import Mocha from 'mocha';

export interface TestRun {
  files: string[];
  grep?: string;
  timeoutMs: number;
  /** How many files run at once, each in a process of its own. */
  jobs: number;
  /** Written once the suite has run to its end. */
  countsFile: string;
}

export interface Counts {
  passed: number;
  failed: number;
}

export function testRunEnvironment(run: TestRun): Record<string, string> {
  return { REFERENT_TEST_RUN: JSON.stringify(run) };
}

export function requestedTestRun(): TestRun {
  const json = process.env.REFERENT_TEST_RUN;
  if (!json) {
    throw new Error('Start the tests with `npm test`.');
  }
  return JSON.parse(json) as TestRun;
}

export async function runMocha(run: TestRun): Promise<Counts> {
  const mocha = new Mocha({
    timeout: run.timeoutMs,
    forbidOnly: true,
    parallel: run.jobs > 1,
    jobs: run.jobs,
    grep: run.grep,
  });
  run.files.forEach((file) => mocha.addFile(file));
  const counts = await new Promise<Counts>((resolve) => {
    const runner = mocha.run((failed) => resolve({ passed: runner.stats?.passes ?? 0, failed }));
  });
  writeFileSync(run.countsFile, JSON.stringify(counts));
  return counts;
}

export function readCounts({ countsFile }: TestRun): Counts {
  if (!existsSync(countsFile)) {
    throw new Error('The suite did not run to its end.');
  }
  return JSON.parse(readFileSync(countsFile, 'utf8')) as Counts;
}
