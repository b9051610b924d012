import { fetchText } from '../io/fetchText';
import { writeIfAbsent } from '../workspace/corpus/newText';
import { InputError } from '../util/problems';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { printData } from './stdout';

export const fetchCommand: Command = {
  name: 'fetch',
  summary: 'Get the readable text of a web page',
  usage: 'URL [-o FILE] [--encoding NAME]',
  help: [
    '-o, --out FILE   a new file instead of stdout',
    '--encoding NAME  for a page that names no encoding, or the wrong one',
  ],

  async run(args) {
    const { values, positionals } = parseOptions(args, {
      out: { type: 'string', short: 'o' },
      encoding: { type: 'string' },
    });
    if (positionals.length !== 1) {
      throw new UsageError('name one URL');
    }
    const text = await fetchText(positionals[0], { encoding: values.encoding });
    if (values.out === undefined || values.out === '-') {
      await printData([text]);
    } else if (!(await writeIfAbsent(values.out, text))) {
      throw new InputError(values.out, undefined, 'this file exists already, and is left as it is');
    }
    return EXIT.done;
  },
};
