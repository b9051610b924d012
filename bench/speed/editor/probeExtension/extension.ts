// An extension of its own, in the host that Referent runs in. It answers each line with a line.
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { createInterface } from 'node:readline';
import * as vscode from 'vscode';

export interface Sample {
  /** For how long the host's thread has been doing something, since it started. */
  busyMs: number;
  /** The longest that it has not answered, since the last sample. */
  blockedMs: number;
  /** The processor time of all the host's threads, since it started. */
  processMs: number;
}

export type Request = { command: string; argument?: unknown } | { open: string } | 'sample';

const RESOLUTION_MS = 4;

export function activate(context: vscode.ExtensionContext): void {
  const delays = monitorEventLoopDelay({ resolution: RESOLUTION_MS });
  delays.enable();

  async function answer(request: Request): Promise<Sample> {
    if (typeof request === 'object' && 'open' in request) {
      await vscode.window.showTextDocument(vscode.Uri.file(request.open), { preview: false });
    } else if (typeof request === 'object') {
      await vscode.commands.executeCommand(request.command, request.argument);
    }
    const blockedMs = delays.max / 1e6;
    if (request === 'sample') {
      delays.reset();
    }
    const { user, system } = process.cpuUsage();
    const processMs = (user + system) / 1000;
    return { busyMs: performance.eventLoopUtilization().active, blockedMs, processMs };
  }

  const port = Number(readFileSync(context.asAbsolutePath('port'), 'utf8'));
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  createInterface(socket).on('line', (line) => {
    void answer(JSON.parse(line) as Request)
      .catch(String)
      .then((reply) => socket.write(`${JSON.stringify(reply)}\n`));
  });
}
