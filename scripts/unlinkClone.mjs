// Mends `npm install --global GIT_URL`. To build the temporary clone, npm runs an install in it that
// inherits --global, and so links the clone to where the package belongs. The package would then be
// unpacked through that link, and be deleted with the clone.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const { npm_config_global: isGlobal, npm_config_global_prefix: prefix } = process.env;

if (isGlobal === 'true' && prefix && path.basename(root).startsWith('git-clone')) {
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const place = path.join(prefix, modules, 'referent');
  if (existsSync(place) && lstatSync(place).isSymbolicLink() && realpathSync(place) === root) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
