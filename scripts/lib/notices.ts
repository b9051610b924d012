// The licences of the packages whose code or data ends up in dist/.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from './paths';

const LICENCE_FILE = /^(licen[cs]e|copyright|copying|notice)/i;

/** `inputs` are the bundled files, relative to the root and with forward slashes. */
export function thirdPartyNotices(inputs: string[]): string {
  const folders = inputs.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].map((folder) => noticeOf(path.join(root, folder)));
  const opening = 'Referent includes the following packages, each under its own licence.';
  return `${[opening, ...new Set(notices.sort())].join(`\n\n${'='.repeat(78)}\n\n`)}\n`;
}

function noticeOf(folder: string): string {
  const read = (file: string) => readFileSync(file, 'utf8').trim();
  const manifest = read(path.join(folder, 'package.json'));
  const { name, version } = JSON.parse(manifest) as { name: string; version: string };
  const own = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  // A package without a licence file needs one in scripts/licences, or else the build fails.
  const files =
    own.length > 0
      ? own.map((file) => path.join(folder, file))
      : [path.join(root, 'scripts/licences', `${path.basename(folder)}.txt`)];
  return [`${name} ${version}`, ...files.map(read)].join('\n\n');
}
