import { createVSIX } from '@vscode/vsce';
import { build } from './build';
import { root, vsixFile } from './lib/paths';
import { runScript } from './lib/process';

/** Makes referent.vsix from what is in dist/. */
export async function packageExtension(): Promise<void> {
  await createVSIX({
    cwd: root,
    packagePath: vsixFile,
    // The bundles hold every library they use.
    dependencies: false,
    // There is no public repository that the README's relative links could point into.
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
}

if (require.main === module) {
  runScript(async () => {
    await build();
    await packageExtension();
  });
}
