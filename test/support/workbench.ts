// Drives a real VS Code workbench in a headless browser, the way a user does.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, FrameLocator, Page } from 'playwright-core';
import { launchBrowser } from '../../scripts/lib/browser';
import { resultsFolder, root } from '../../scripts/lib/paths';
import {
  createProfile,
  installExtension,
  startServer,
  type Server,
  type ServerOptions,
  type Settings,
  type WindowTarget,
} from '../../scripts/lib/server';
import { Driver } from './driver';
import { ATTEMPT_MS, QuickInput } from './quickInput';
import { eventually, WAIT_MS } from './workspace';

const LOAD_TIMEOUT_MS = 120_000;

const TEST_SETTINGS: Settings = {
  // A view that finishes loading takes the focus, which would close a quick pick under a test.
  'workbench.quickOpen.closeOnFocusLost': false,
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  // As on the desktop. In a browser the default is to save after a delay.
  'files.autoSave': 'off',
  // Each of these would start a process or a search at every launch.
  'git.enabled': false,
  'npm.autoDetect': 'off',
  'task.autoDetect': 'off',
};

/** What VS Code needs of the repository to run the extension. */
const EXTENSION_FILES = ['package.json', 'dist', 'examples', 'media', 'syntaxes'];

const THEMES = {
  light: { id: 'Default Light Modern', className: 'vs' },
  dark: { id: 'Default Dark Modern', className: 'vs-dark' },
  highContrast: { id: 'Default High Contrast', className: 'hc-black' },
};

export interface WorkbenchOptions {
  folder?: string;
  workspaceFile?: string;
  /** Opened at the start. Relative to the folder, or to the workspace file's folder. */
  file?: string;
  /** Installed into the clean profile. Without it, a copy of the last build is installed. */
  vsix?: string;
  /** The folder of another extension, to run in the same host. */
  otherExtension?: string;
  /** The folder of Referent's caches. The default is an empty one. */
  cache?: string;
  settings?: Settings;
  /** False opens the workspace in Restricted Mode. */
  trusted?: boolean;
  viewport?: { width: number; height: number };
  /** Loads only the built-in extensions that tests use, and draws no animations. */
  lean?: boolean;
}

interface Session {
  browser: Browser;
  server: Server;
  serverOptions: ServerOptions;
  driver: Driver;
  target: WindowTarget;
  baseFolder: string;
}

export class Workbench {
  private readonly quickInput: QuickInput;

  constructor(
    readonly page: Page,
    private readonly session: Session,
  ) {
    this.quickInput = new QuickInput(page);
  }

  /** Calls the functions of the driver extension, which runs in the window's extension host. */
  get driver() {
    return this.session.driver.remote;
  }

  /** Runs a command by its title in the palette, with or without its category. */
  async runCommand(title: string): Promise<void> {
    await this.chooseInPalette(
      `>${title}`,
      (label) => label === title || label.endsWith(`: ${title}`),
    );
  }

  /** Opens a file in a text editor, and gives that editor the focus. */
  async openFile(relativePath: string): Promise<void> {
    const file = path.resolve(this.session.baseFolder, relativePath);
    await this.driver.openFile(file);
    await this.waitForEditor(file);
  }

  /** Moves the cursor in the active editor. Both numbers count from 1. */
  async goTo(line: number, column = 1): Promise<void> {
    await this.driver.select(line, column, 0);
  }

  /** Chooses the quick pick row in view with this label, or else the first that holds this text. */
  async pick(text: string): Promise<void> {
    await this.quickInput.click(
      text,
      (rows) =>
        rows.find((row) => row.label === text) ?? rows.find((row) => row.text.includes(text)),
    );
  }

  /** Replaces the text in the quick pick or input box that is open. */
  fill(text: string): Promise<void> {
    return this.quickInput.fill(text);
  }

  /** Waits for a quick pick, and returns "label description detail" of each row in view. */
  quickPickRows(): Promise<string[]> {
    return eventually(async () => {
      const rows = await this.quickInput.rows();
      assert.ok(rows.length > 0, 'No quick pick with rows is open');
      return rows.map((row) => row.text);
    });
  }

  /** The messages of the notifications now on screen. Wait for one with `eventually`. */
  notifications(): Promise<string[]> {
    return this.page.locator('.notification-list-item-message:visible').allTextContents();
  }

  /** The content of the visible webview. */
  webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    const { id, className } = THEMES[theme];
    await this.driver.setTheme(id);
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  /** Unlike a new visit to the page, the command lets the workbench store its state first. */
  async reloadWindow(): Promise<void> {
    const connected = this.session.driver.nextConnection();
    await this.page.keyboard.press('F1');
    await this.quickInput.fill('>Developer: Reload Window');
    await this.pick('Developer: Reload Window');
    await connected;
    await this.started();
  }

  /** Kills the extension host, and waits until VS Code has started another. */
  async crashExtensionHost(): Promise<void> {
    await Promise.all([this.session.driver.nextConnection(), this.driver.crash()]);
  }

  /** Replaces the window by one on another workspace, which shares no stored state with it. */
  async openWorkspace(workspaceFile: string): Promise<void> {
    this.session.target = windowTarget({ workspaceFile });
    await this.load();
  }

  /** VS Code backs up unsaved edits after a delay. This waits until a backup contains the text. */
  async backedUp(text: string): Promise<void> {
    const folder = path.join(this.session.serverOptions.profile, 'data', 'User', 'Backups');
    await eventually(() => {
      const files = readdirSync(folder, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ parentPath, name }) => path.join(parentPath, name));
      assert.ok(files.some((file) => readFileSync(file, 'utf8').includes(text)));
    });
  }

  /** Stops the server, and so the extension host, and starts it again on the same profile. */
  async restart(): Promise<void> {
    const { server, serverOptions } = this.session;
    await this.unload();
    await server.stop();
    // The port is part of a workspace's identity, and of the origin that holds its state.
    this.session.server = await startServer({ ...serverOptions, port: server.port });
    await this.load();
  }

  /** Saves test-results/NAME.png and returns its path. */
  async screenshot(name: string): Promise<string> {
    const file = path.join(resultsFolder, `${name}.png`);
    await this.page.screenshot({ path: file, animations: 'disabled' });
    return file;
  }

  async close(): Promise<void> {
    this.session.driver.close();
    await Promise.all([this.session.browser.close(), this.session.server.stop()]);
  }

  /** Opens the window and waits until it takes input. */
  async load(): Promise<void> {
    const { server, target } = this.session;
    const connected = this.session.driver.nextConnection();
    await this.page.goto(server.address(target), { timeout: LOAD_TIMEOUT_MS });
    await connected;
    await this.started();
    if (target.file) {
      await this.waitForEditor(target.file);
    }
  }

  private async started(): Promise<void> {
    await this.page.waitForFunction(
      "performance.getEntriesByName('code/didStartWorkbench').length > 0",
      undefined,
      { timeout: LOAD_TIMEOUT_MS, polling: 100 },
    );
  }

  private async unload(): Promise<void> {
    await this.page.goto('about:blank');
  }

  /** The palette does not list what arrives after it opened, so a miss opens it again. */
  private async chooseInPalette(text: string, matches: (label: string) => boolean): Promise<void> {
    await eventually(async () => {
      await this.quickInput.open(text);
      await this.quickInput.click(
        text,
        (rows) => rows.find((row) => matches(row.label)),
        ATTEMPT_MS,
      );
    });
    await this.quickInput.left(text);
  }

  private async waitForEditor(file: string): Promise<void> {
    const wanted = decodeURIComponent(pathToFileURL(file).pathname).toLowerCase();
    await eventually(async () => {
      const uris = await this.page
        .locator('.editor-group-container.active .monaco-editor[data-uri]:has(.view-line)')
        .evaluateAll((editors: HTMLElement[]) => editors.map((editor) => editor.dataset.uri ?? ''));
      const isOpen = uris.some((uri) => decodeURIComponent(uri).toLowerCase().endsWith(wanted));
      assert.ok(isOpen, `${file} is not in the active editor`);
    });
  }
}

async function newPage(browser: Browser, viewport = { width: 1440, height: 900 }): Promise<Page> {
  const page = await browser.newPage({
    viewport,
    locale: 'en-US',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  page.setDefaultTimeout(WAIT_MS);
  // The browser asks before it leaves a window with unsaved files.
  page.on('dialog', (dialog) => void dialog.accept());
  // tsx wraps named functions in this helper, also those that a test sends to the page.
  await page.addInitScript('globalThis.__name = (value) => value');
  return page;
}

/** Progress bars and spinners would be drawn in software, sixty times a second. */
function stopAnimations(): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync('*, ::before, ::after { animation: none !important }');
  document.adoptedStyleSheets.push(sheet);
}

/**
 * VS Code reloads a window whose first folder is replaced, unless the window has a path to extension
 * tests. It runs those tests only in a development window, which this is not.
 */
function windowTarget(target: WindowTarget): WindowTarget {
  return target.workspaceFile ? { ...target, extensionTestsPath: root } : target;
}

function installExtensions(profile: string, { vsix, otherExtension }: WorkbenchOptions): void {
  const extensions = path.join(profile, 'extensions');
  if (otherExtension) {
    cpSync(otherExtension, path.join(extensions, 'other'), { recursive: true });
  }
  if (vsix) {
    installExtension(profile, path.resolve(vsix));
    return;
  }
  for (const name of EXTENSION_FILES) {
    cpSync(path.join(root, name), path.join(extensions, 'referent', name), { recursive: true });
  }
}

/** Starts a server and a browser, which takes many seconds. UI tests share one through `useWorkbench`. */
export async function openWorkbench(options: WorkbenchOptions): Promise<Workbench> {
  const folder = options.folder && path.resolve(options.folder);
  const workspaceFile = options.workspaceFile && path.resolve(options.workspaceFile);
  const baseFolder = workspaceFile ? path.dirname(workspaceFile) : folder;
  assert.ok(baseFolder, 'openWorkbench needs a folder or a workspaceFile');
  const file = options.file && path.resolve(baseFolder, options.file);
  const target = windowTarget({ folder, workspaceFile, file });

  const profile = createProfile({ ...TEST_SETTINGS, ...options.settings });
  const driver = await Driver.install(path.join(profile, 'extensions', 'driver'));
  installExtensions(profile, options);
  const env = { REFERENT_CACHE: options.cache ?? path.join(profile, 'referent-cache') };
  const serverOptions = { profile, trusted: options.trusted, lean: options.lean, env };
  const server = await startServer(serverOptions);
  let browser: Browser | undefined;
  try {
    browser = await launchBrowser();
    const page = await newPage(browser, options.viewport);
    if (options.lean) {
      await page.addInitScript(stopAnimations);
    }
    const session = { browser, server, serverOptions, driver, target, baseFolder };
    const workbench = new Workbench(page, session);
    await workbench.load();
    return workbench;
  } catch (error) {
    driver.close();
    await Promise.all([browser?.close(), server.stop()]);
    throw error;
  }
}
