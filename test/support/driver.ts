// The test's end of the connection to the driver extension.
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Server } from 'node:net';
import path from 'node:path';
import type { BirpcReturn } from 'birpc';
import * as esbuild from 'esbuild';
import { callsOver } from './driverExtension/channel';
import type { DriverFunctions } from './driverExtension/extension';
import { WAIT_MS } from './workspace';

const SOURCE = path.join(__dirname, 'driverExtension');

export class Driver {
  /** The functions of the extension host that connected last. */
  remote!: BirpcReturn<DriverFunctions, object>;

  private constructor(private readonly server: Server) {
    server.on(
      'connection',
      (socket) => (this.remote = callsOver<DriverFunctions>(socket.unref(), {}, WAIT_MS)),
    );
  }

  /** Builds the extension into a folder, and listens for it. */
  static async install(folder: string): Promise<Driver> {
    cpSync(path.join(SOURCE, 'package.json'), path.join(folder, 'package.json'));
    await esbuild.build({
      entryPoints: [path.join(SOURCE, 'extension.ts')],
      bundle: true,
      platform: 'node',
      external: ['vscode'],
      outdir: folder,
    });
    const server = createServer().listen(0, '127.0.0.1').unref();
    await once(server, 'listening');
    writeFileSync(path.join(folder, 'port'), String((server.address() as AddressInfo).port));
    return new Driver(server);
  }

  /** Resolves when a new extension host has started. */
  async nextConnection(): Promise<void> {
    await once(this.server, 'connection');
  }

  close(): void {
    this.server.close();
  }
}
