import { CONFIG_FILE } from '../workspace/config/names';
import { statIfExists } from '../io/files';
import { checkConfigOutput } from '../workspace/corpus/protectedFiles';
import { importSemixConfig } from '../workspace/config/semixConfig';
import { writeAtomically } from '../io/writer';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { print } from './stdout';

export const importSemixCommand: Command = {
  name: 'import-semix',
  summary: `Turn a semix configuration into a ${CONFIG_FILE}`,
  usage: 'FILE.toml [-o OUT] [--force]',
  help: [
    `-o, --out OUT    the file to write, or "-" for stdout; the default is ./${CONFIG_FILE}`,
    '--force          replace that file if it exists',
  ],

  async run(args, terminal) {
    const { values, positionals } = parseOptions(args, {
      out: { type: 'string', short: 'o' },
      force: { type: 'boolean' },
    });
    if (positionals.length !== 1) {
      throw new UsageError('name one semix configuration');
    }
    const [file] = positionals;
    const { out = CONFIG_FILE, force } = values;
    if (out === '-') {
      print(await importSemixConfig(file, CONFIG_FILE, terminal.report));
      return EXIT.done;
    }
    await checkConfigOutput(out, [file]);
    if (!force && (await statIfExists(out))) {
      throw new UsageError(`${out} exists; add --force to replace it`);
    }
    await writeAtomically(out, await importSemixConfig(file, out, terminal.report));
    terminal.say(`Wrote ${out}`);
    return EXIT.done;
  },
};
