// What scripts/test.ts and the process that runs a suite tell each other.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Mocha from 'mocha';
import { root } from './paths';
import { mochaHooks } from './shuffle';

export interface TestRun {
  files: string[];
  grep?: string;
  /** Decides the order of suites and tests. */
  seed: string;
  color: boolean;
  timeoutMs: number;
  /** How many files run at once, each in a process of its own. */
  jobs: number;
  /** Written once the suite has run to its end. */
  resultsFile: string;
}

/** How one test ended. */
export interface Result {
  hasPassed: boolean;
}

export function testRunEnvironment(run: TestRun): Record<string, string> {
  return {
    REFERENT_TEST_RUN: JSON.stringify(run),
    REFERENT_TEST_SEED: run.seed,
    // No test may read or change what the user has agreed to.
    REFERENT_TRUST_FILE: path.join(path.dirname(run.resultsFile), 'trust.jsonl'),
  };
}

export function requestedTestRun(): TestRun {
  const json = process.env.REFERENT_TEST_RUN;
  if (!json) {
    throw new Error('Start the tests with `npm test`.');
  }
  return JSON.parse(json) as TestRun;
}

export async function runMocha(run: TestRun): Promise<Result[]> {
  const hooks =
    run.jobs > 1
      ? { require: [path.join(root, 'scripts/lib/shuffle.ts')] }
      : { rootHooks: mochaHooks };
  const mocha = new Mocha({
    ...hooks,
    color: run.color,
    timeout: run.timeoutMs,
    forbidOnly: true,
    parallel: run.jobs > 1,
    jobs: run.jobs,
    grep: run.grep,
  });
  run.files.forEach((file) => mocha.addFile(file));
  const results: Result[] = [];
  const failures = await new Promise<number>((resolve) => {
    mocha
      .run(resolve)
      .on('pass', () => results.push({ hasPassed: true }))
      .on('fail', () => results.push({ hasPassed: false }));
  });
  if (failures > 0 && results.every(({ hasPassed }) => hasPassed)) {
    results.push({ hasPassed: false });
  }
  writeFileSync(run.resultsFile, JSON.stringify(results));
  return results;
}

export function readResults({ resultsFile }: TestRun): Result[] {
  if (!existsSync(resultsFile)) {
    throw new Error('The suite did not run to its end.');
  }
  return JSON.parse(readFileSync(resultsFile, 'utf8')) as Result[];
}
