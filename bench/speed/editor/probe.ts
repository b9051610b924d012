import { once } from 'node:events';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import * as esbuild from 'esbuild';
import { NODE_BUNDLE } from '../../../scripts/build';
import type { Request, Sample } from './probeExtension/extension';

const CONNECT_TIMEOUT_MS = 60_000;

/** The benchmark's end of the line to the probe extension. */
export class Probe {
  private readonly connection: Promise<{ socket: Socket; lines: AsyncIterator<string> }>;

  private constructor(
    readonly folder: string,
    server: Server,
  ) {
    const signal = AbortSignal.timeout(CONNECT_TIMEOUT_MS);
    this.connection = once(server, 'connection', { signal }).then(([socket]: Socket[]) => {
      server.close();
      socket.setNoDelay().on('error', () => undefined);
      return { socket, lines: createInterface(socket)[Symbol.asyncIterator]() };
    });
  }

  /** Builds the extension in a folder that a workbench can load. */
  static async create(folder: string): Promise<Probe> {
    const source = path.join(__dirname, 'probeExtension');
    mkdirSync(folder);
    copyFileSync(path.join(source, 'package.json'), path.join(folder, 'package.json'));
    const entryPoints = [path.join(source, 'extension.ts')];
    await esbuild.build({ ...NODE_BUNDLE, entryPoints, external: ['vscode'], outdir: folder });
    const server = createServer().listen(0, '127.0.0.1').unref();
    await once(server, 'listening');
    writeFileSync(path.join(folder, 'port'), String((server.address() as AddressInfo).port));
    return new Probe(folder, server);
  }

  async ask(request: Request): Promise<Sample> {
    const { socket, lines } = await this.connection;
    socket.write(`${JSON.stringify(request)}\n`);
    const line = await lines.next();
    if (line.done) {
      throw new Error('The extension host has ended.');
    }
    const reply = JSON.parse(line.value) as Sample | string;
    if (typeof reply === 'string') {
      throw new Error(reply);
    }
    return reply;
  }
}
