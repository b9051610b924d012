import { CONFIG_FILE } from '../workspace/config/names';
import { statIfExists } from '../io/files';
import { checkConfigOutput } from '../workspace/corpus/protectedFiles';
import { importSemixConfig } from '../workspace/config/semixConfig';
import { writeAtomically } from '../io/writer';
import { defineCommand, flag, single, UsageError } from './command';
import { print } from './stdout';

export const importSemixCommand = defineCommand({
  name: 'import-semix',
  summary: `Turn a semix configuration into a ${CONFIG_FILE}`,
  usage: 'FILE.toml [options]',
  options: {
    out: single(
      '-o, --out <OUT>',
      `the file to write, or "-" for stdout; the default is ./${CONFIG_FILE}`,
    ),
    force: flag('--force', 'replace that file if it exists'),
  },

  async run(files, { out = CONFIG_FILE, force }, terminal) {
    if (files.length !== 1) {
      throw new UsageError('name one semix configuration');
    }
    const [file] = files;
    if (out === '-') {
      print(await importSemixConfig(file, CONFIG_FILE, terminal.report));
      return;
    }
    await checkConfigOutput(out, [file]);
    if (!force && (await statIfExists(out))) {
      throw new UsageError(`${out} exists; add --force to replace it`);
    }
    await writeAtomically(out, await importSemixConfig(file, out, terminal.report));
    terminal.say(`Wrote ${out}`);
  },
});
