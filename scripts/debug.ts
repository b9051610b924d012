// Prepares what .vscode/launch.json starts: a build with source maps, and a copy of the example.
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { build, DEBUG } from './build';
import { examplesFolder, root } from './lib/paths';
import { runScript } from './lib/process';

runScript(async () => {
  await build(DEBUG);
  // Decisions are written beside the texts, so the debugged window gets a copy that git ignores.
  const copy = path.join(root, '.vscode-test', 'example');
  if (!existsSync(copy)) {
    cpSync(examplesFolder, copy, { recursive: true });
  }
});
