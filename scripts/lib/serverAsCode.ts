// Stands in for the VS Code executable: takes @vscode/test-electron's arguments and runs the
// extension tests in the server, with a headless browser as its window.
import { mkdirSync, openSync, writeSync } from 'node:fs';
import path from 'node:path';
import { format, parseArgs } from 'node:util';
import { launchBrowser } from './browser';
import { resultsFolder } from './paths';
import { runScript } from './process';
import { createProfile, startServer } from './server';

const LOAD_TIMEOUT_MS = 120_000;
const SUITE_TIMEOUT_MS = 30 * 60_000;

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

/** The editor's log is mostly noise about optional native modules, so it stays off the terminal. */
function openLog(): (level: string, args: unknown[]) => void {
  mkdirSync(resultsFolder, { recursive: true });
  const log = openSync(path.join(resultsFolder, 'host.log'), 'w');
  return (level, args) => void writeSync(log, `${format(level, ...args)}\n`);
}

runScript(async () => {
  const { values, positionals } = parseArgs({ strict: false, allowPositionals: true });
  const profile = createProfile({
    'files.autoSave': 'off',
    'editor.cursorBlinking': 'solid',
    'workbench.reduceMotion': 'on',
  });
  const server = await startServer({ profile, lean: true });
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 900, height: 600 } });

  page.on('crash', () => fail('The browser crashed.'));
  void server.ended.then(() => fail('The VS Code server has ended unexpectedly.'));
  setTimeout(() => fail('The extension tests did not end in time.'), SUITE_TIMEOUT_MS);

  // The workbench calls these two functions when it runs extension tests.
  await page.exposeFunction('codeAutomationLog', openLog());
  await page.exposeFunction('codeAutomationExit', async (code: number) => {
    if (code !== 0) {
      console.error("The editor's log is in test-results/host.log.");
    }
    await browser.close();
    process.exit(code);
  });

  const address = server.address({
    workspaceFile: positionals[0],
    extensionDevelopmentPath: String(values.extensionDevelopmentPath),
    extensionTestsPath: String(values.extensionTestsPath),
  });
  await page.goto(address, { timeout: LOAD_TIMEOUT_MS });
});
