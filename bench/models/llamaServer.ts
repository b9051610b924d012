import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import type { Project } from './project';

/** Serves the project's model.gguf on loopback, with one thread, while `use` runs. */
export async function withLlamaServer(
  project: Project,
  options: string,
  use: (address: string) => void | Promise<void>,
): Promise<void> {
  const port = await freePort();
  const all = `--model model.gguf --host 127.0.0.1 --port ${port} --threads 1 ${options}`;
  const server = spawn('llama-server', all.split(' '), { cwd: project.folder, stdio: 'ignore' });
  try {
    await once(server, 'spawn');
    const address = `http://127.0.0.1:${port}`;
    while (!(await fetch(`${address}/health`).catch(() => undefined))?.ok) {
      assert.equal(server.exitCode, null, 'llama-server has ended');
      await delay(500);
    }
    await use(address);
  } finally {
    server.kill();
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
