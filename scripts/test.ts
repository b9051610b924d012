// Usage: test.ts [unit | host | ui | desktop | install | interop | data FOLDER] [FILE...] [--grep PATTERN]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { build } from './build';
import { runHostSuite } from './lib/hostSuite';
import { root } from './lib/paths';
import { atExit, messageOf, runScript } from './lib/process';
import { scratchFolder } from './lib/scratch';
import { readResults, testRunEnvironment, type Result, type TestRun } from './lib/testRun';

interface Suite {
  folder: string;
  /** Only there to end a test that hangs, so generous enough for a busy machine. */
  timeoutMs: number;
  jobs?: number;
  run(run: TestRun): Promise<void>;
}

const MINUTE = 60_000;

const SUITES: Record<string, Suite> = {
  unit: { folder: 'test/unit', timeoutMs: 2 * MINUTE, jobs: 2, run: runNodeSuite },
  host: {
    folder: 'test/host',
    timeoutMs: 2 * MINUTE,
    run: (run) => runHostSuite(run, 'server'),
  },
  ui: { folder: 'test/ui', timeoutMs: 5 * MINUTE, jobs: 2, run: runNodeSuite },
  desktop: {
    folder: 'test/host',
    timeoutMs: 2 * MINUTE,
    run: (run) => runHostSuite(run, 'desktop'),
  },
  install: { folder: 'test/install', timeoutMs: 10 * MINUTE, run: runNodeSuite },
  interop: { folder: 'test/interop', timeoutMs: 10 * MINUTE, run: runNodeSuite },
  data: {
    folder: 'test/data',
    jobs: 2,
    timeoutMs: 10 * MINUTE,
    run: runNodeSuite,
  },
};

const DEFAULT_SUITES = ['unit', 'host', 'ui'];

async function runNodeSuite(run: TestRun): Promise<void> {
  const script = path.join(__dirname, 'lib', 'nodeSuite.ts');
  const child = spawn(process.execPath, ['--import', 'tsx', script], {
    cwd: root,
    env: { ...process.env, ...testRunEnvironment(run) },
    stdio: 'inherit',
  });
  const withdraw = atExit(() => child.kill());
  await once(child, 'exit');
  withdraw();
}

/**
 * The suite's test files whose path holds one of `names`, or all of them if there is none. The long
 * ones come first, so that parallel jobs end together.
 */
function testFiles(suite: Suite, names: string[]): string[] {
  const folder = path.join(root, suite.folder);
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const isNamed = (file: string) => names.some((name) => file.includes(path.normalize(name)));
  return entries
    .map((entry) => path.join(folder, entry.toString()))
    .filter((file) => file.endsWith('.test.ts') && (names.length === 0 || isNamed(file)))
    .sort((a, b) => statSync(b).size - statSync(a).size);
}

function dataFolder(given: string | undefined): string {
  if (!given) {
    throw new Error('Name the data folder: npm run test:data -- FOLDER');
  }
  // npm moves to the root of the repository, and notes where the user was.
  const folder = path.resolve(process.env.INIT_CWD ?? '.', given);
  if (!existsSync(folder)) {
    throw new Error(`The data folder ${folder} does not exist.`);
  }
  return folder;
}

/** A suite that breaks off counts as one failure. */
async function runSuite(name: string, files: string[], grep?: string): Promise<Result[]> {
  console.log(`\n== ${name} tests ==`);
  const resultsFile = path.join(scratchFolder('referent-results-'), 'results.json');
  const { timeoutMs, jobs = 1 } = SUITES[name];
  const run = { files, grep, timeoutMs, jobs: Math.min(jobs, files.length), resultsFile };
  try {
    if (files.length === 0) {
      throw new Error(`There are no test files in ${SUITES[name].folder}.`);
    }
    await SUITES[name].run(run);
    const results = readResults(run);
    if (!grep && results.length === 0) {
      throw new Error('The suite ran no test.');
    }
    return results;
  } catch (error) {
    console.error(messageOf(error));
    return [{ hasPassed: false }];
  }
}

runScript(async () => {
  const { values, positionals: names } = parseArgs({
    options: { grep: { type: 'string', short: 'g' } },
    allowPositionals: true,
  });
  const asked = Object.hasOwn(SUITES, names[0]) ? names.splice(0, 1) : DEFAULT_SUITES;
  if (asked.includes('data')) {
    process.env.REFERENT_DATA = dataFolder(names.shift());
  }
  const suites = asked
    .map((name) => ({ name, files: testFiles(SUITES[name], names) }))
    .filter(({ files }) => files.length > 0 || names.length === 0);

  await build();
  if (asked.includes('data')) {
    const { packageExtension } = await import('./package');
    await packageExtension();
  }

  const { grep } = values;
  const results: Result[] = [];
  for (const { name, files } of suites) {
    results.push(...(await runSuite(name, files, grep)));
  }
  if (results.length === 0) {
    console.error('No test matches.');
  }
  const passed = results.filter(({ hasPassed }) => hasPassed).length;
  console.log(`${passed} passed, ${results.length - passed} failed`);
  process.exitCode = passed > 0 && passed === results.length ? 0 : 1;
});
