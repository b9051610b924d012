// The workbench that the UI tests of one process share, and the steps that most of them take.
// Each test opens a project in that workbench.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { storedRecords } from './editor';
import { openWorkbench, type Workbench } from './workbench';
import { eventually, makeFolder, writeFiles } from './workspace';

type Files = Record<string, string | Uint8Array>;

export const AUTHOR = 'annotator';
export const VIEWPORT = { width: 1140, height: 800 };

const SETTINGS = {
  'referent.author': AUTHOR,
  // A tooltip would cover the row that a test wants to click.
  'workbench.hover.delay': 600_000,
  'workbench.colorTheme': 'Default Light Modern',
};

const CLOSING_COMMANDS = [
  'notifications.clearAll',
  'workbench.action.closePanel',
  'workbench.action.closeSidebar',
];

/** The workbench of the test that is running, and its page. */
export let workbench: Workbench;
export let page: Page;
/** The project folder of the test that is running. */
export let folder: string;

/** By whether they trust their workspace. They end with the process. */
const launched = new Map<boolean, Workbench>();

let shared: { files: Files; workbench: Workbench; folder: string } | undefined;

/** A new window sometimes never passes the folders of its workspace file on to extensions, so they are added later. */
function emptyWorkspaceFile(): string {
  const content = JSON.stringify({ folders: [] });
  return path.join(makeFolder({ 'test.code-workspace': content }), 'test.code-workspace');
}

async function launch(trusted: boolean): Promise<Workbench> {
  const workspaceFile = emptyWorkspaceFile();
  const options = { workspaceFile, trusted, settings: SETTINGS, viewport: VIEWPORT, lean: true };
  const opened = await openWorkbench(options);
  launched.set(trusted, opened);
  await opened.driver.execute('workbench.action.closeSidebar');
  return opened;
}

/** Closes whatever a test may have left open. */
async function reset(): Promise<void> {
  await execute('workbench.action.closeQuickOpen');
  // The first Escape may only close a hover.
  await execute('referent.toggleMode', 'escape');
  await execute('referent.toggleMode', 'escape');
  await workbench.driver.closeEditors();
  for (const command of CLOSING_COMMANDS) {
    await execute(command);
  }
}

/** Closes a workbench in which a test has failed, so that no other test fails because of it. */
async function discard(trusted: boolean, title: string): Promise<void> {
  const failed = launched.get(trusted);
  launched.delete(trusted);
  await failed?.screenshot(`failed-${title.replace(/\W+/g, '-')}`).catch(() => undefined);
  await failed?.close();
}

/** Call this first in a `describe`, to give its tests a workbench with nothing open. */
export function useWorkbench({ trusted = true } = {}): void {
  beforeEach(async () => {
    workbench = launched.get(trusted) ?? (await launch(trusted));
    page = workbench.page;
  });
  afterEach(function () {
    const { state, title } = this.currentTest!;
    return state === 'passed' ? reset() : discard(trusted, title);
  });
}

interface ProjectOptions {
  /** A text to open. */
  file?: string;
  /** The subfolders that are the workspace's roots, in place of the folder itself. */
  roots?: string[];
  /** Starts a new window and extension host, which remember nothing. This takes seconds. */
  newWindow?: boolean;
}

/** Makes a folder, or a new folder with these files, the only one in the workspace. */
export async function openProject(files: Files | string, options: ProjectOptions = {}) {
  folder = typeof files === 'string' ? files : makeFolder(files);
  const roots = (options.roots ?? ['']).map(pathOf);
  if (options.newWindow) {
    await workbench.openWorkspace(emptyWorkspaceFile());
    await execute('workbench.action.closeSidebar');
  }
  await workbench.driver.replaceFolders(roots);
  if (options.file) {
    await openFile(options.file);
  }
}

/**
 * Like `openProject`, but keeps the project of the test before if that had the same files. For tests
 * that train nothing, and write no file that another test reads.
 */
export async function shareProject(files: Files): Promise<void> {
  if (shared?.files !== files || shared.workbench !== workbench || shared.folder !== folder) {
    await openProject(files);
    shared = { files, workbench, folder };
  }
}

export const pathOf = (name: string) => path.join(folder, name);
export const exists = (name: string) => existsSync(pathOf(name));
export const read = (name: string) => readFileSync(pathOf(name), 'utf8');
export const write = (files: Files) => writeFiles(folder, files);
export const records = (name: string) => storedRecords(folder, name);
export const openFile = (name: string) => workbench.openFile(pathOf(name));

/** Runs a command by its id, and waits for its end. */
export const execute = (command: string, ...args: unknown[]) =>
  workbench.driver.execute(command, ...args);

/** Starts a command that will ask something. */
export const start = (command: string, ...args: unknown[]) =>
  workbench.driver.start(command, ...args);

/** Waits until Referent has finished its commands, saves and linking. */
export const whenIdle = () => workbench.driver.whenIdle();

/** Selects characters of one line in the active editor. Line and column count from 1. */
export const select = (line: number, column: number, length: number) =>
  workbench.driver.select(line, column, length);

export const save = () => execute('workbench.action.files.save');
export const type = (text: string) => page.keyboard.type(text);

export async function press(...keys: string[]): Promise<void> {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

export const status = (text: string) => page.locator('.statusbar-item', { hasText: text });

/** Waits for a list or an input box with this in its title. */
export const asks = (title: string) =>
  page.locator('.quick-input-title:visible', { hasText: title }).waitFor();

/** A sidecar can be written before the window has closed the list, which would take the next key. */
export const listCloses = () => page.locator('.quick-input-widget').waitFor({ state: 'hidden' });

/** Clicks a button of a notification, a dialog or a list. */
export const clickButton = (name: string) =>
  page.getByRole('button', { name, exact: true }).click();

/** Waits until a sidecar holds these records, each as "words=link" or "words=STATUS". */
export function stores(name: string, expected: string[]): Promise<void> {
  const describe = ({ text, ids, nil, status }) =>
    `${text}=${ids?.join('+') ?? (nil === true ? 'NIL' : nil && `NIL ${nil}`) ?? status}`;
  return eventually(() => assert.deepEqual(records(name).map(describe), expected));
}

/** With `--screenshots`, saves test-results/NAME.png for a person to look at. */
export async function screenshot(name: string): Promise<void> {
  if (process.env.REFERENT_SCREENSHOTS) {
    await workbench.screenshot(name);
  }
}
