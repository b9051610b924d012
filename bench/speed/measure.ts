// Ways to measure that the benchmarks share.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { NODE_BUNDLE } from '../../scripts/build';
import { distFolder } from '../../scripts/lib/paths';
import { memoize } from '../../src/util/collections';
import { installPinned, pythonIn } from '../../test/interop/python';

export const MEGABYTE = 1e6;
export const CLI = path.join(distFolder, 'cli.js');

export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export interface Run {
  seconds: number;
  stdout: string;
  stderr: string;
}

/** Times a whole process, which must succeed. */
export function runProcess(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Run {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) {
    throw new Error(`${[program, ...args].join(' ')} failed: ${error?.message ?? stderr}`);
  }
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

const TELL_PEAK = `if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => console.error('\\npeak', process.resourceUsage().maxRSS));
}`;

/** Times a script in a Node of its own, and gives the most memory that it ever held. */
export function runNode(args: string[], scratch: string): Run & { peakMegabytes: number } {
  const preload = path.join(scratch, 'tell-peak.cjs');
  writeFileSync(preload, TELL_PEAK);
  const env = { REFERENT_CACHE: path.join(scratch, 'cache') };
  const run = runProcess(process.execPath, ['--expose-gc', '--require', preload, ...args], env);
  const kibibytes = Number(/peak (\d+)\s*$/.exec(run.stderr)?.[1]);
  return { ...run, peakMegabytes: (kibibytes * 1024) / MEGABYTE };
}

/** Bundles a script as the product is bundled, since code that tsx loads runs slower. */
export async function bundle(script: string, scratch: string): Promise<string> {
  const outfile = path.join(scratch, `${path.parse(script).name}.cjs`);
  await esbuild.build({ ...NODE_BUNDLE, entryPoints: [script], outfile });
  return outfile;
}

/** Pins the Python packages that Referent is compared with. */
export const PEER_PINS = path.join(__dirname, 'peers.txt');

const peerPython = memoize((pins: string) => pythonIn(installPinned(pins)));

/** Times a Python script that can import the peers. They are installed on first use. */
export function runPeer(script: string, args: string[]): Run {
  return runProcess(peerPython(PEER_PINS), ['-I', '-X', 'utf8', script, ...args]);
}
