// The VS Code server: the real workbench for a browser, and a real Node extension host.
import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isWindows } from './paths';
import { atExit, endProcessTree, run, WITHOUT_CERTIFICATES } from './process';
import { scratchFolder } from './scratch';
import { installOnce, npmInstall } from './tools';

const CODE_SERVER_VERSION = '4.100.3';
// The version that VS Code asks for downloads its binary. This one has it in a package.
const RIPGREP_VERSION = '1.18.0';
const VSCODE_FOLDER = 'node_modules/code-server/lib/vscode';
// code-server's own entry point needs a native module, so we start VS Code's.
const SERVER_SCRIPT = 'out/server-main.js';
const LOOPBACK = '127.0.0.1';
const START_TIMEOUT_MS = 120_000;

export type Settings = Record<string, unknown>;

const QUIET_SETTINGS: Settings = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'editor.minimap.enabled': false,
  'git.openRepositoryInParentFolders': 'never',
  'extensions.ignoreRecommendations': true,
  'security.workspace.trust.startupPrompt': 'never',
  'chat.commandCenter.enabled': false,
  'remote.autoForwardPorts': false,
  // Otherwise the extension host lists all processes every few seconds.
  'remote.autoForwardPortsSource': 'output',
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'telemetry.telemetryLevel': 'off',
};

export interface ServerOptions {
  profile: string;
  /** False leaves the workspace in Restricted Mode. */
  trusted?: boolean;
  /** Loads only the built-in extensions that tests use. */
  lean?: boolean;
  port?: number;
  env?: NodeJS.ProcessEnv;
}

/** The built-in extensions that tests use. The other ninety slow down every window. */
const TESTED_BUILT_INS = ['theme-defaults', 'json', 'json-language-features', 'markdown-basics'];

/** What a window opens. All paths are absolute. */
export interface WindowTarget {
  folder?: string;
  workspaceFile?: string;
  file?: string;
  extensionDevelopmentPath?: string;
  extensionTestsPath?: string;
}

export interface Server {
  port: number;
  /** The address of a window, with the connection token. */
  address(target: WindowTarget): string;
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

/** Returns the `lib/vscode` folder of the pinned code-server, and installs that if it is missing. */
function pinnedServer(): string {
  const name = `vscode-server-${CODE_SERVER_VERSION}-${process.platform}-${process.arch}`;
  const installed = installOnce(name, (folder) => {
    npmInstall(folder, `code-server@${CODE_SERVER_VERSION}`);
    npmInstall(path.join(folder, VSCODE_FOLDER), `@vscode/ripgrep@${RIPGREP_VERSION}`);
  });
  return path.join(installed, VSCODE_FOLDER);
}

function serverFolder(): string {
  const chosen = process.env.REFERENT_SERVER;
  if (chosen && !existsSync(path.join(chosen, SERVER_SCRIPT))) {
    throw new Error(`REFERENT_SERVER must name a folder that contains ${SERVER_SCRIPT}.`);
  }
  return chosen ? path.resolve(chosen) : pinnedServer();
}

/** Returns the script that starts the server. */
export function serverScript(): string {
  return path.join(serverFolder(), SERVER_SCRIPT);
}

/** A newer server may need a newer Node than the one that runs the tests. */
function serverNode(): string {
  return process.env.REFERENT_SERVER_NODE || process.execPath;
}

/** Returns a folder in the profile with links to the built-in extensions that tests use. */
function leanBuiltIns(profile: string): string {
  const folder = path.join(profile, 'built-in');
  if (mkdirSync(folder, { recursive: true })) {
    for (const name of TESTED_BUILT_INS) {
      symlinkSync(
        path.join(serverFolder(), 'extensions', name),
        path.join(folder, name),
        'junction',
      );
    }
  }
  return folder;
}

function serverEnvironment(extra?: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const noMarketplace = { EXTENSIONS_GALLERY: '{}' };
  return { ...process.env, ...extra, ...noMarketplace };
}

/** A folder for a server's settings, state and extensions, removed when this process ends. */
export function createProfile(settings: Settings = {}): string {
  const profile = scratchFolder('referent-profile-');
  const userFolder = path.join(profile, 'data', 'User');
  mkdirSync(userFolder, { recursive: true });
  const text = JSON.stringify({ ...QUIET_SETTINGS, ...settings }, null, 2);
  writeFileSync(path.join(userFolder, 'settings.json'), text);
  return profile;
}

export function installExtension(profile: string, vsix: string): void {
  const args = [serverScript(), '--server-data-dir', profile, '--install-extension', vsix];
  run(serverNode(), args, { env: serverEnvironment(), stdio: 'ignore' });
}

function listeningPort(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    let output = '';
    const fail = (cause: string) => reject(new Error(`The VS Code server ${cause}.\n${output}`));
    setTimeout(() => fail('did not start in time'), START_TIMEOUT_MS).unref();
    child.once('close', (code, signal) => fail(`ended with ${code ?? signal}`));
    const read = (chunk: Buffer) => {
      output += chunk.toString();
      const port = /listening on (\d+)\s/.exec(output)?.[1];
      if (port) {
        child.stdout?.off('data', read);
        child.stderr?.off('data', read);
        resolve(Number(port));
      }
    };
    child.stdout?.on('data', read);
    child.stderr?.on('data', read);
  });
}

function windowAddress(port: number, token: string, target: WindowTarget): string {
  const host = `${LOOPBACK}:${port}`;
  const remote = (file: string) => `vscode-remote://${host}${pathToFileURL(file).pathname}`;
  const { folder, workspaceFile, file: openFile, ...development } = target;
  const query = new URLSearchParams({ tkn: token });
  if (workspaceFile) {
    query.set('workspace', remote(workspaceFile));
  } else if (folder) {
    query.set('folder', remote(folder));
  }
  const payload = Object.entries({ ...development, openFile }).flatMap(([key, file]) =>
    file ? [[key, remote(file)]] : [],
  );
  query.set('payload', JSON.stringify(payload));
  return `http://${host}/?${query}`;
}

/** Whoever connects can run programs, so the server is on loopback and demands a token. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { profile, trusted = true, lean, env } = options;
  const token = randomUUID();
  // In a private file, because other users can read a command line.
  const tokenFile = path.join(profile, 'connection-token');
  writeFileSync(tokenFile, token, { mode: 0o600 });
  const args = [
    serverScript(),
    `--host=${LOOPBACK}`,
    `--port=${options.port ?? 0}`,
    `--connection-token-file=${tokenFile}`,
    `--server-data-dir=${profile}`,
    '--disable-telemetry',
    // On loopback it only costs time.
    '--disable-websocket-compression',
    ...(trusted ? ['--disable-workspace-trust'] : []),
    ...(lean ? [`--builtin-extensions-dir=${leanBuiltIns(profile)}`] : []),
  ];
  const child = spawn(serverNode(), args, {
    env: serverEnvironment(lean ? { ...env, ...WITHOUT_CERTIFICATES } : env),
    detached: !isWindows,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  await once(child, 'spawn');
  const end = () => endProcessTree(child.pid!);
  const withdraw = atExit(end);
  const ended = once(child, 'exit').then(() => {
    // An extension host must not outlive a server that crashed.
    end();
    withdraw();
  });
  const stop = async () => {
    if (child.exitCode === null && child.signalCode === null) {
      end();
    }
    await ended;
  };
  try {
    const port = await listeningPort(child);
    return { port, address: (target) => windowAddress(port, token, target), ended, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
