import type * as esbuild from 'esbuild';

const namespace = 'editor-api';

/**
 * esbuild would copy the hundreds of names of `vscode` for each file that imports it, which takes
 * time at the start and stays on the host's heap. It leaves a module's prototype alone.
 */
export const sharedEditorApi: esbuild.Plugin = {
  name: 'shared-editor-api',
  setup(build) {
    build.onResolve({ filter: /^vscode$/ }, ({ path, namespace: from }) =>
      from === namespace ? { path, external: true } : { path, namespace },
    );
    build.onLoad({ filter: /./, namespace }, () => ({
      contents: `module.exports = Object.create(require('vscode'));`,
    }));
  },
};
