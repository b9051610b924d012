// Builds with source maps, and builds again whenever a source file changes.
import * as esbuild from 'esbuild';
import {
  buildId,
  BUNDLES,
  DEBUG,
  IN_MEMORY,
  sourceFiles,
  writeOutputs,
  writeSchema,
} from './build';
import { runScript } from './lib/process';

const BUILD_ID_MODULE = 'build-id';

/** A `define` is fixed while esbuild watches, so changed code would read the old code's caches. */
const currentBuildId: esbuild.Plugin = {
  name: BUILD_ID_MODULE,
  setup(build) {
    const { BUILD_ID: _fixed, ...define } = build.initialOptions.define ?? {};
    Object.assign(build.initialOptions, { define, inject: [BUILD_ID_MODULE] });
    const filter = new RegExp(`^${BUILD_ID_MODULE}$`);
    build.onResolve({ filter }, ({ path }) => ({ path, namespace: BUILD_ID_MODULE }));
    build.onLoad({ filter, namespace: BUILD_ID_MODULE }, () => ({
      contents: `export const BUILD_ID = '${buildId()}';`,
      watchFiles: sourceFiles(),
    }));
  },
};

/** esbuild prints the errors itself. A bundle that fails keeps its last good file. */
const writeResult: esbuild.Plugin = {
  name: 'write-result',
  setup(build) {
    build.onEnd(({ outputFiles = [] }) => {
      writeOutputs(outputFiles);
      if (outputFiles.length > 0) {
        console.log(`Built ${Object.keys(build.initialOptions.entryPoints ?? {}).join(', ')}`);
      }
    });
  },
};

runScript(async () => {
  await writeSchema();
  for (const options of BUNDLES) {
    const plugins = [currentBuildId, ...(options.plugins ?? []), writeResult];
    const context = await esbuild.context({ ...options, ...DEBUG, ...IN_MEMORY, plugins });
    await context.watch();
  }
});
