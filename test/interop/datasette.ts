import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { makeFolder } from '../support/workspace';
import { pythonOf } from './python';

/** Starts a real reconciliation server on loopback. */
export async function servePlaces() {
  const script = path.join(__dirname, 'tools', 'serve_places.py');
  const database = path.join(makeFolder(), 'atlas.db');
  const server = spawn(pythonOf('datasette'), ['-I', '-X', 'utf8', script, database]);
  const [ended, log] = [once(server, 'exit'), text(server.stderr)];
  for await (const url of createInterface(server.stdout)) {
    const stop = async () => {
      server.kill();
      await ended;
    };
    return { url, stop };
  }
  throw new Error(`Datasette did not start: ${await log}`);
}
