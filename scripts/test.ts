// Usage: test.ts [unit | host | ui | desktop | install | interop | data FOLDER] [FILE...]
//                [--grep PATTERN] [--seed NUMBER] [--screenshots]
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import path from 'node:path';
import { PassThrough, type Writable } from 'node:stream';
import { parseArgs } from 'node:util';
import { build } from './build';
import { runHostSuite } from './lib/hostSuite';
import { root } from './lib/paths';
import { atExit, messageOf, runScript, WITHOUT_CERTIFICATES } from './lib/process';
import { scratchFolder } from './lib/scratch';
import { shuffled } from './lib/shuffle';
import { readResults, testRunEnvironment, type Result, type TestRun } from './lib/testRun';

interface Suite {
  folder: string;
  /** Only there to end a test that hangs, so generous enough for a busy machine. */
  timeoutMs: number;
  jobs?: number;
  run(run: TestRun, output: Writable): Promise<void>;
}

type Selection = Pick<TestRun, 'files' | 'grep' | 'seed'>;

const MINUTE = 60_000;
const MAX_HELD_OUTPUT = 2 ** 26;
const WITHOUT_SLOW = '^(?!.*@slow)';

const SUITES: Record<string, Suite> = {
  unit: {
    folder: 'test/unit',
    timeoutMs: 5 * MINUTE,
    jobs: 2,
    run: runUnitSuite,
  },
  host: {
    folder: 'test/host',
    timeoutMs: 2 * MINUTE,
    run: (run, output) => runHostSuite(run, output, 'server'),
  },
  ui: { folder: 'test/ui', timeoutMs: 5 * MINUTE, jobs: 2, run: runNodeSuite },
  desktop: {
    folder: 'test/host',
    timeoutMs: 2 * MINUTE,
    run: (run, output) => runHostSuite(run, output, 'desktop'),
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

/** Unit tests give way to editor tests, which spend less on polling the sooner they are answered. */
function runUnitSuite(run: TestRun, output: Writable): Promise<void> {
  return runNodeSuite(run, output, { env: WITHOUT_CERTIFICATES, niceness: 5 });
}

async function runNodeSuite(
  run: TestRun,
  output: Writable,
  { env = {}, niceness = 0 } = {},
): Promise<void> {
  const script = path.join(__dirname, 'lib', 'nodeSuite.ts');
  const child = spawn(process.execPath, ['--require', require.resolve('tsx/cjs'), script], {
    cwd: root,
    env: { ...process.env, ...env, ...testRunEnvironment(run) },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  if (niceness > 0 && niceness > getPriority()) {
    setPriority(child.pid!, niceness);
  }
  child.stdout.pipe(output, { end: false });
  child.stderr.pipe(output, { end: false });
  const withdraw = atExit(() => child.kill());
  await once(child, 'close');
  withdraw();
}

/** The suite's test files whose path contains one of `names`, or all if there is no name, shuffled. */
function testFiles(suite: Suite, names: string[], seed: string): string[] {
  const folder = path.join(root, suite.folder);
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const isNamed = (file: string) => names.some((name) => file.includes(path.normalize(name)));
  const files = entries
    .map((entry) => path.join(folder, entry.toString()))
    .filter((file) => file.endsWith('.test.ts') && (names.length === 0 || isNamed(file)));
  return shuffled(files, seed, (file) => path.relative(root, file));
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
async function runSuite(name: string, selection: Selection, output: Writable): Promise<Result[]> {
  const { files, grep } = selection;
  output.write(`\n== ${name} tests ==\n`);
  const resultsFile = path.join(scratchFolder('referent-results-'), 'results.json');
  const { timeoutMs, jobs = 1 } = SUITES[name];
  const color = process.stdout.isTTY;
  const run = { ...selection, color, timeoutMs, jobs: Math.min(jobs, files.length), resultsFile };
  try {
    if (files.length === 0) {
      throw new Error(`There are no test files in ${SUITES[name].folder}.`);
    }
    await SUITES[name].run(run, output);
    const results = readResults(run);
    if ((grep ?? WITHOUT_SLOW) === WITHOUT_SLOW && results.length === 0) {
      throw new Error('The suite ran no test.');
    }
    return results;
  } catch (error) {
    output.write(`${messageOf(error)}\n`);
    return [{ hasPassed: false }];
  } finally {
    output.end();
  }
}

/**
 * Runs the suites at the same time, so that unit tests use the processor while an editor test waits.
 * A suite's output is held back until the suite before it has ended.
 */
async function runSuites(suites: { name: string; selection: Selection }[]): Promise<Result[]> {
  const running = suites.map(({ name, selection }) => {
    const output = new PassThrough({ highWaterMark: MAX_HELD_OUTPUT });
    return { output, results: runSuite(name, selection, output) };
  });
  for (const { output } of running) {
    await once(
      output.on('data', (chunk: Buffer) => process.stdout.write(chunk)),
      'end',
    );
  }
  return (await Promise.all(running.map(({ results }) => results))).flat();
}

runScript(async () => {
  const { values, positionals: names } = parseArgs({
    options: {
      grep: { type: 'string', short: 'g' },
      seed: { type: 'string', default: String(randomInt(1_000_000)) },
      screenshots: { type: 'boolean' },
    },
    allowPositionals: true,
  });
  const { seed, screenshots } = values;
  // A developer who names a suite or a file wants all of it.
  const grep = values.grep ?? (names.length === 0 ? WITHOUT_SLOW : undefined);
  if (screenshots) {
    process.env.REFERENT_SCREENSHOTS = '1';
  }
  const asked = Object.hasOwn(SUITES, names[0]) ? names.splice(0, 1) : DEFAULT_SUITES;
  if (asked.includes('data')) {
    process.env.REFERENT_DATA = dataFolder(names.shift());
  }
  const suites = asked
    .map((name) => ({
      name,
      selection: { files: testFiles(SUITES[name], names, seed), grep, seed },
    }))
    .filter(({ selection }) => selection.files.length > 0 || names.length === 0);

  await build();
  if (asked.includes('data')) {
    const { packageExtension } = await import('./package');
    await packageExtension();
  }

  console.log(`Tests run in random order. Repeat this order with --seed ${seed}`);
  const results = await runSuites(suites);
  if (results.length === 0) {
    console.error('No test matches.');
  }
  const passed = results.filter(({ hasPassed }) => hasPassed).length;
  console.log(`${passed} passed, ${results.length - passed} failed (seed ${seed})`);
  process.exitCode = passed > 0 && passed === results.length ? 0 : 1;
});
