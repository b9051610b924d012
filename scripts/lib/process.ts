import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { constants } from 'node:os';
import { isWindows } from './paths';

const cleanUps = new Set<() => void>();
let listening = false;

/**
 * Runs `cleanUp` when this process ends, also by a signal or a crash. The latest runs first, so a
 * server is gone before its folder. The returned function withdraws it.
 */
export function atExit(cleanUp: () => void): () => void {
  if (!listening) {
    listening = true;
    process.on('exit', () => [...cleanUps].reverse().forEach((run) => run()));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(signal, () => process.exit(128 + constants.signals[signal]));
    }
  }
  cleanUps.add(cleanUp);
  return () => void cleanUps.delete(cleanUp);
}

/** Runs a program to its end, and throws if it fails. Its output goes to stderr, unless piped. */
export function run(program: string, args: string[], options: SpawnSyncOptions = {}): string {
  // On Windows `npm` and `code` are batch files, which only a shell can start.
  const shell = isWindows && program.toLowerCase().endsWith('.cmd');
  const quote = (word: string) => (shell ? `"${word}"` : word);
  const { status, signal, error, stdout } = spawnSync(quote(program), args.map(quote), {
    stdio: ['ignore', process.stderr, process.stderr],
    shell,
    ...options,
  });
  if (status !== 0) {
    const cause = error?.message ?? signal ?? `exit code ${status}`;
    throw new Error(`${[program, ...args].join(' ')} failed: ${cause}`);
  }
  return stdout?.toString() ?? '';
}

/** Ends a process that was spawned `detached`, with everything it started. */
export function endProcessTree(pid: number): void {
  if (isWindows) {
    spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    return;
  }
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs a script's main function. A failure prints its message, without a stack. */
export function runScript(main: () => Promise<unknown>): void {
  main().catch((error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  });
}

/** For processes that use no TLS. Reading these certificates doubles the time that Node takes to start. */
export const WITHOUT_CERTIFICATES = { NODE_EXTRA_CA_CERTS: undefined };
