// An extension of its own, in the host that Referent runs in. It answers each line with a line.
import { existsSync, openSync, readFileSync, readSync } from 'node:fs';
import { connect } from 'node:net';
import { performance } from 'node:perf_hooks';
import { createInterface } from 'node:readline';
import * as vscode from 'vscode';

/** A time by the clock, and the same without the waits for a core that other threads held. */
export interface Time {
  clock: number;
  own: number;
}

export interface Sample {
  /** For how long the host's thread has been doing something, since it started. */
  busy: Time;
  /** The longest that it has not answered, since the last sample. */
  blocked: Time;
  /** The processor time of all the host's threads, since it started. */
  processMs: number;
  /** How long Referent's features took to load and start, once they have. */
  featuresMs?: number;
}

export type Request = { command: string; argument?: unknown } | { open: string } | 'sample';

const RESOLUTION_MS = 5;
/** Linux's account of this thread: nanoseconds on a core, and nanoseconds in the queue for one. */
const SCHEDULING = '/proc/thread-self/schedstat';

const scheduling = existsSync(SCHEDULING) ? openSync(SCHEDULING, 'r') : undefined;
const account = Buffer.alloc(100);

function readScheduling(): { runningMs: number; waitingMs: number } | undefined {
  if (scheduling === undefined) {
    return undefined;
  }
  const length = readSync(scheduling, account, 0, account.length, 0);
  const [running, waiting] = account.toString('latin1', 0, length).split(' ').map(Number);
  return { runningMs: running / 1e6, waitingMs: waiting / 1e6 };
}

/** Gives a function that tells the longest gap between timer ticks since it was last called. */
function watchBlocks(): () => Time {
  const now = (): Time => {
    const waited = readScheduling()?.waitingMs ?? 0;
    const clock = performance.now();
    return { clock, own: clock - waited };
  };
  let longest = { clock: 0, own: 0 };
  let last = now();
  setInterval(() => {
    const next = now();
    longest.clock = Math.max(longest.clock, next.clock - last.clock);
    longest.own = Math.max(longest.own, next.own - last.own);
    last = next;
  }, RESOLUTION_MS);
  return () => {
    const taken = longest;
    longest = { clock: 0, own: 0 };
    return taken;
  };
}

export function activate(context: vscode.ExtensionContext): void {
  const takeBlocked = watchBlocks();

  async function answer(request: Request): Promise<Sample | null> {
    if (request === 'sample') {
      const { user, system } = process.cpuUsage();
      const clock = performance.eventLoopUtilization().active;
      const busy = { clock, own: readScheduling()?.runningMs ?? clock };
      const featuresMs = performance.getEntriesByName('referent.features').at(0)?.duration;
      return { busy, blocked: takeBlocked(), processMs: (user + system) / 1000, featuresMs };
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
