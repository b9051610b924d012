// Runs before every npm script, so it may use nothing but Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function readJson(file) {
  return JSON.parse(readFileSync(file, 'utf8'));
}

function isInstalled([folder, locked]) {
  const manifest = path.join(root, folder, 'package.json');
  if (!existsSync(manifest)) {
    // The lock file also lists the binaries of other platforms.
    return Boolean(locked.optional);
  }
  return readJson(manifest).version === locked.version;
}

const { packages } = readJson(path.join(root, 'package-lock.json'));
const dependencies = Object.entries(packages).filter(([folder]) => folder !== '');

if (!dependencies.every(isInstalled)) {
  console.error('Installing dependencies...');
  // Scripts would run this one again. A global install from git hands its flag down to here.
  const flags =
    '--include=dev --ignore-scripts --global=false --no-audit --no-fund --loglevel=error';
  const { status } = spawnSync(`npm ci ${flags}`, {
    cwd: root,
    shell: true,
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
}
