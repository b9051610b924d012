// Opens the extension on a copy of examples/.
import { cpSync, existsSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { build } from './build';
import { examplesFolder, findOnPath, root } from './lib/paths';
import { run, runScript } from './lib/process';
import { createProfile, startServer } from './lib/server';

const FIRST_FILE = 'texts/night-sky.txt';

/** The copy is left in place afterwards, since it holds the user's decisions. */
function copyExamples(): string {
  const parent = realpathSync.native(mkdtempSync(path.join(tmpdir(), 'referent-')));
  const folder = path.join(parent, 'examples');
  cpSync(examplesFolder, folder, { recursive: true });
  return folder;
}

function openOnDesktop(code: string, folder: string, file: string | undefined): void {
  const flags = ['--new-window', '--skip-welcome', '--disable-workspace-trust'];
  run(code, [...flags, `--extensionDevelopmentPath=${root}`, folder, ...(file ? [file] : [])]);
  console.log('Referent is opening in VS Code.');
}

async function serve(folder: string, file: string | undefined): Promise<void> {
  const server = await startServer({ profile: createProfile() });
  const address = server.address({ folder, file, extensionDevelopmentPath: root });
  console.log(`\nOpen this address in a browser:\n\n${address}\n\nPress Ctrl+C to stop.`);
  await server.ended;
  throw new Error('The VS Code server has ended unexpectedly.');
}

runScript(async () => {
  await build();
  const folder = copyExamples();
  console.log(`Your copy of the examples is in ${folder}`);
  const firstFile = path.join(folder, FIRST_FILE);
  const file = existsSync(firstFile) ? firstFile : undefined;
  const code = findOnPath('code');
  if (code) {
    openOnDesktop(code, folder, file);
  } else {
    await serve(folder, file);
  }
});
