import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { version } from '../package.json';
import { sharedEditorApi } from './lib/editorApi';
import { thirdPartyNotices } from './lib/notices';
import {
  FORMATS_ENTRY_POINT,
  jsonEntryPoints,
  LAZY_ENTRY_POINTS,
  lazyFormats,
  lazyLibraries,
} from './lib/lazyLibraries';
import { distFolder, root } from './lib/paths';
import { messageOf, runScript } from './lib/process';

/** The files that the build's id depends on. */
export function sourceFiles(): string[] {
  const sources = readdirSync(path.join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => path.join('src', file));
  return ['package.json', 'package-lock.json', ...sources.sort()].map((file) =>
    path.join(root, file),
  );
}

/** Changes with the code and its dependencies, so that no build reads another's caches. */
export function buildId(): string {
  const hash = createHash('sha256');
  for (const file of sourceFiles()) {
    hash.update(readFileSync(file));
  }
  return hash.digest('hex').slice(0, 16);
}

export const NODE_BUNDLE: esbuild.BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  // Otherwise each pattern with \p{…} becomes a `new RegExp`, which is made again at every use.
  supported: { 'regexp-unicode-property-escapes': true },
  // jsonc-parser's `main` loads its parts in a way that a bundler cannot follow.
  mainFields: ['module', 'main'],
  define: { BUILD_ID: JSON.stringify(buildId()), VERSION: JSON.stringify(version) },
};

/** Names are kept, for the sake of stack traces. */
const COMPACT = { ...NODE_BUNDLE, minifyWhitespace: true, minifySyntax: true, lineLimit: 200 };
/** For what is started again for each window, job or command line. */
const QUICK_TO_START = { ...COMPACT, plugins: [lazyLibraries] };

/** Source maps, and code in which a debugger can stop at every statement. */
export const DEBUG: esbuild.BuildOptions = {
  sourcemap: 'linked',
  minify: false,
  minifyWhitespace: false,
  minifySyntax: false,
};

export const IN_MEMORY = { outdir: distFolder, write: false } as const;

export const BUNDLES: esbuild.BuildOptions[] = [
  {
    ...COMPACT,
    entryPoints: { extension: 'src/extension/extension.ts' },
    external: ['vscode', './features.js'],
    // Only `require` gives a file the editor's API.
    supported: { ...COMPACT.supported, 'dynamic-import': false },
  },
  {
    ...QUICK_TO_START,
    entryPoints: { features: 'src/extension/features.ts' },
    plugins: [sharedEditorApi, lazyFormats, lazyLibraries],
  },
  { ...QUICK_TO_START, entryPoints: FORMATS_ENTRY_POINT },
  {
    ...QUICK_TO_START,
    entryPoints: { cli: 'src/cli/main.ts' },
    banner: { js: '#!/usr/bin/env node' },
  },
  { ...NODE_BUNDLE, entryPoints: { library: 'src/library/index.ts' } },
  {
    ...QUICK_TO_START,
    entryPoints: {
      jobs: 'src/worker/jobProcessMain.ts',
      worker: 'src/worker/worker.ts',
      prescan: 'src/worker/prescanWorker.ts',
    },
  },
  { ...COMPACT, entryPoints: LAZY_ENTRY_POINTS, plugins: [jsonEntryPoints] },
  {
    absWorkingDir: root,
    bundle: true,
    platform: 'browser',
    format: 'iife',
    target: 'es2022',
    minify: true,
    entryPoints: { dashboard: 'src/dashboard/page/main.tsx' },
  },
];

/** Replaces the file in one step, since a running editor or test may be reading it. */
function writeToDist(name: string, text: string, mode = 0o644): void {
  mkdirSync(distFolder, { recursive: true });
  const unfinished = path.join(distFolder, `${name}.${process.pid}.tmp`);
  writeFileSync(unfinished, text, { mode });
  renameSync(unfinished, path.join(distFolder, name));
}

export function writeOutputs(files: esbuild.OutputFile[]): void {
  for (const file of files) {
    const name = path.basename(file.path);
    writeToDist(name, file.text, name === 'cli.js' ? 0o755 : undefined);
  }
}

/** Returns the files that went into the bundle. */
async function writeBundle(options: esbuild.BuildOptions): Promise<string[]> {
  const inMemory = { ...IN_MEMORY, metafile: true } as const;
  const { outputFiles, metafile } = await esbuild.build({ ...options, ...inMemory });
  writeOutputs(outputFiles);
  return Object.keys(metafile.inputs);
}

export async function writeSchema(): Promise<void> {
  const { configJsonSchema } = await import('../src/workspace/config/configSchema');
  writeToDist('referent.schema.json', `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
}

/** Fills dist/. A part that fails does not stop the others, so that one run shows every error. */
export async function build(overrides: esbuild.BuildOptions = {}): Promise<void> {
  const bundles = BUNDLES.map((options) => writeBundle({ ...options, ...overrides }));
  const results = await Promise.allSettled([...bundles, writeSchema()]);
  const failures = results.filter((result) => result.status === 'rejected');
  if (failures.length > 0) {
    throw new Error(failures.map(({ reason }) => messageOf(reason)).join('\n'));
  }
  const inputs = results.flatMap((result) => (result.status === 'fulfilled' && result.value) || []);
  writeToDist('THIRD-PARTY-NOTICES.txt', thirdPartyNotices(inputs));
}

if (require.main === module) {
  runScript(async () => {
    await build();
    // Only programs that import the library need these, so the tests do not wait for them.
    (await import('./lib/declarations')).writeDeclarations();
  });
}
