// An extension of its own, in the host that Referent runs in. It answers each line with a line.
import { subscribe } from 'node:diagnostics_channel';
import { existsSync, openSync, readFileSync, readSync } from 'node:fs';
import { connect } from 'node:net';
import { performance } from 'node:perf_hooks';
import { createInterface } from 'node:readline';
import * as vscode from 'vscode';

/** A time by the clock, and the part of it for which the host's thread had a core. */
export interface Time {
  clock: number;
  processor: number;
}

export interface Sample {
  /** For how long the host's thread has been doing something, since it started. */
  busy: Time;
  /** The times that it has not answered, since the last sample. */
  blocks: Time[];
  /** The processor time of all the host's threads, since it started. */
  processMs: number;
  residentBytes: number;
  /** How many of Referent's jobs are under way, in their own process. */
  jobs: number;
  /** How long Referent's features took to load and start, once they have. */
  featuresMs?: number;
}

export type Request =
  { command: string; argument?: unknown } | { open: string } | { blockMs: number } | 'sample';

/** Shorter turns are too many to tell of. */
const MIN_BLOCK_MS = 5;

/** Linux's account of this thread. It starts with the nanoseconds on a core. */
const SCHEDULING = '/proc/thread-self/schedstat';

const scheduling = existsSync(SCHEDULING) ? openSync(SCHEDULING, 'r') : undefined;
const account = Buffer.alloc(100);

/** For how long this thread has been doing something other than wait for an event. */
function busyTime(): Time {
  const clock = performance.eventLoopUtilization().active;
  if (scheduling === undefined) {
    return { clock, processor: clock };
  }
  const length = readSync(scheduling, account, 0, account.length, 0);
  return { clock, processor: parseInt(account.toString('latin1', 0, length)) / 1e6 };
}

/** Gives a function that tells the long turns of the event loop since it was last called. */
function watchBlocks(): () => Time[] {
  const blocks: Time[] = [];
  let last = busyTime();
  const endTurn = () => {
    const next = busyTime();
    const clock = next.clock - last.clock;
    if (clock >= MIN_BLOCK_MS) {
      blocks.push({ clock, processor: next.processor - last.processor });
    }
    last = next;
    // It runs after every turn and starts none. A timer would cost the host as much as the keys do.
    setImmediate(endTurn).unref();
  };
  endTurn();
  return () => blocks.splice(0);
}

export function activate(context: vscode.ExtensionContext): void {
  const takeBlocks = watchBlocks();
  let jobs = 0;
  subscribe('referent.workers', (count) => (jobs = count as number));

  async function answer(request: Request): Promise<Sample | null> {
    if (request === 'sample') {
      const { user, system } = process.cpuUsage();
      const busy = busyTime();
      const featuresMs = performance.getEntriesByName('referent.features').at(0)?.duration;
      const usage = { processMs: (user + system) / 1000, residentBytes: process.memoryUsage.rss() };
      return { busy, blocks: takeBlocks(), ...usage, jobs, featuresMs };
    }
    if ('blockMs' in request) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, request.blockMs);
      return null;
    }
    await ('open' in request
      ? vscode.window.showTextDocument(vscode.Uri.file(request.open), { preview: false })
      : vscode.commands.executeCommand(request.command, request.argument));
    return null;
  }

  const port = Number(readFileSync(context.asAbsolutePath('port'), 'utf8'));
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  createInterface(socket).on('line', (line) => {
    void answer(JSON.parse(line) as Request)
      .catch(String)
      .then((reply) => socket.write(`${JSON.stringify(reply)}\n`));
  });
}
