// Runs test/host inside an extension host, of the server or of desktop VS Code.
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { downloadAndUnzipVSCode, runTests, TestRunFailedError } from '@vscode/test-electron';
import * as esbuild from 'esbuild';
import { NODE_BUNDLE } from '../build';
import { examplesFolder, findOnPath, isWindows, root } from './paths';
import { scratchFolder } from './scratch';
import { testRunEnvironment, type TestRun } from './testRun';
import { toolsFolder } from './tools';

interface Editor {
  executable: string;
  flags: string[];
}

/** The extension host cannot load TypeScript. */
async function compile(files: string[]): Promise<{ index: string; files: string[] }> {
  // Inside the repository, so that the tests share the extension's `vscode` API object. Two levels
  // down like their sources, so that `../..` is still the root.
  const parent = path.join(root, '.vscode-test');
  mkdirSync(parent, { recursive: true });
  const outdir = scratchFolder('host-', parent);
  const compiled = (file: string) => path.join(outdir, `${path.basename(file, '.ts')}.js`);
  const index = path.join(root, 'test/host/index.ts');
  await esbuild.build({
    ...NODE_BUNDLE,
    entryPoints: [index, ...files],
    entryNames: '[name]',
    external: ['vscode', 'mocha'],
    outdir,
  });
  return { index: compiled(index), files: files.map(compiled) };
}

/** @vscode/test-electron wants a single executable, so a launcher wraps serverAsCode.ts. */
function serverEditor(): Editor {
  const script = path.join(__dirname, 'serverAsCode.ts');
  const words = [process.execPath, '--require', require.resolve('tsx/cjs'), script];
  const command = words.map((word) => `"${word}"`).join(' ');
  const executable = path.join(scratchFolder('referent-code-'), isWindows ? 'code.cmd' : 'code');
  const launcher = isWindows ? `@${command} %*\r\n` : `#!/bin/sh\nexec ${command} "$@"\n`;
  writeFileSync(executable, launcher, { mode: 0o755 });
  return { executable, flags: [] };
}

async function desktopEditor(): Promise<Editor> {
  const profile = scratchFolder('referent-desktop-');
  const flags = [`--user-data-dir=${profile}`, `--extensions-dir=${path.join(profile, 'none')}`];
  const installed = process.env.REFERENT_CODE || findOnPath('code');
  if (installed) {
    // Without --wait, the `code` command returns as soon as the window is starting.
    return { executable: installed, flags: [...flags, '--wait'] };
  }
  return { executable: await downloadAndUnzipVSCode({ cachePath: toolsFolder() }), flags };
}

/** On Windows @vscode/test-electron hands its arguments to a shell without quoting them. */
function asOneWord(argument: string): string {
  return isWindows ? `"${argument}"` : argument;
}

export async function runHostSuite(
  run: TestRun,
  output: Writable,
  host: 'server' | 'desktop',
): Promise<void> {
  const editor = host === 'server' ? serverEditor() : await desktopEditor();
  const { index, files } = await compile(run.files);
  const scratch = scratchFolder('referent-host-');
  const workspace = path.join(scratch, 'test.code-workspace');
  const reportFile = path.join(scratch, 'report.txt');
  // A workspace file, so that each test can replace the folder by one of its own.
  cpSync(examplesFolder, path.join(scratch, 'examples'), { recursive: true });
  writeFileSync(workspace, JSON.stringify({ folders: [{ path: 'examples' }] }));
  try {
    await runTests({
      vscodeExecutablePath: editor.executable,
      extensionDevelopmentPath: asOneWord(root),
      extensionTestsPath: asOneWord(index),
      launchArgs: [workspace, ...editor.flags].map(asOneWord),
      extensionTestsEnv: {
        ...testRunEnvironment({ ...run, files }),
        REFERENT_TEST_REPORT: reportFile,
        REFERENT_CACHE: path.join(scratch, 'cache'),
      },
    });
  } catch (error) {
    // The counts tell whether tests failed, or the suite never ended.
    if (!(error instanceof TestRunFailedError)) {
      throw error;
    }
  } finally {
    if (existsSync(reportFile)) {
      output.write(readFileSync(reportFile));
    }
  }
}
