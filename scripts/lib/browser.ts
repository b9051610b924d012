import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { chromium, type Browser } from 'playwright-core';
import { findOnPath, isProgram } from './paths';
import { messageOf, run } from './process';
import { removeFolder } from './scratch';
import { installOnce, npmInstall } from './tools';

const PACKAGED_CHROMIUM_VERSION = '147.0.0';

const QUIET_NETWORK_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const PROGRAM_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'microsoft-edge',
  'msedge',
];

interface BrowserProgram {
  executablePath: string;
  env?: NodeJS.ProcessEnv;
}

function usualPlaces(): string[] {
  switch (process.platform) {
    case 'darwin':
      return ['Chromium', 'Google Chrome', 'Microsoft Edge'].map(
        (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
      );
    case 'win32':
      return ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA']
        .flatMap((variable) => process.env[variable] ?? [])
        .flatMap((folder) => [
          path.join(folder, 'Google/Chrome/Application/chrome.exe'),
          path.join(folder, 'Microsoft/Edge/Application/msedge.exe'),
        ]);
    default:
      return ['/opt/google/chrome/chrome', '/opt/microsoft/msedge/msedge'];
  }
}

const FONT_CONFIG = `<?xml version="1.0"?>
<fontconfig>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <dir prefix="relative">fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

/** The package's own loader unpacks its libraries only on AWS Lambda, so we unpack them here. */
function unpackChromium(folder: string): void {
  npmInstall(folder, `@sparticuz/chromium@${PACKAGED_CHROMIUM_VERSION}`);
  const archives = path.join(folder, 'node_modules/@sparticuz/chromium/bin');
  const inflate = (name: string) => brotliDecompressSync(readFileSync(path.join(archives, name)));
  writeFileSync(path.join(folder, 'chromium'), inflate('chromium.br'), { mode: 0o755 });
  for (const name of ['al2023.tar.br', 'swiftshader.tar.br', 'fonts.tar.br']) {
    run('tar', ['-xf', '-', '--no-same-owner'], {
      cwd: folder,
      input: inflate(name),
      stdio: 'pipe',
    });
  }
  writeFileSync(path.join(folder, 'fonts.conf'), FONT_CONFIG);
  removeFolder(path.join(folder, 'node_modules'));
}

function packagedChromium(): BrowserProgram {
  const folder = installOnce(`chromium-${PACKAGED_CHROMIUM_VERSION}`, unpackChromium);
  return {
    executablePath: path.join(folder, 'chromium'),
    env: {
      ...process.env,
      LD_LIBRARY_PATH: path.join(folder, 'lib'),
      FONTCONFIG_FILE: path.join(folder, 'fonts.conf'),
    },
  };
}

function playwrightChromium(): BrowserProgram {
  if (!isProgram(chromium.executablePath())) {
    const playwright = path.dirname(require.resolve('playwright-core/package.json'));
    run(process.execPath, [path.join(playwright, 'cli.js'), 'install', '--no-shell', 'chromium']);
  }
  return { executablePath: chromium.executablePath() };
}

function downloadedBrowser(): BrowserProgram {
  const isPackaged = process.platform === 'linux' && process.arch === 'x64';
  return isPackaged ? packagedChromium() : playwrightChromium();
}

/** The browsers to try, best first. Each is a function, so that a download waits for its turn. */
function candidates(): (() => BrowserProgram)[] {
  const chosen = process.env.REFERENT_BROWSER;
  if (chosen === 'download') {
    return [downloadedBrowser];
  }
  if (chosen) {
    return [() => ({ executablePath: findOnPath(chosen) ?? chosen })];
  }
  const onPath = PROGRAM_NAMES.flatMap((name) => findOnPath(name) ?? []);
  const installed = [...onPath, ...usualPlaces().filter(isProgram)];
  return [...installed.map((executablePath) => () => ({ executablePath })), downloadedBrowser];
}

/** Starts a headless browser that can reach nothing but this machine's loopback address. */
export async function launchBrowser(): Promise<Browser> {
  const failures: string[] = [];
  for (const candidate of candidates()) {
    try {
      return await chromium.launch({ ...candidate(), args: QUIET_NETWORK_FLAGS });
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  const advice = 'Install Chromium, Chrome or Edge, or set REFERENT_BROWSER to the path of one.';
  throw new Error([`No browser could be started. ${advice}`, ...failures].join('\n'));
}
