import { fetchText } from '../project/fetchText';
import { writeIfAbsent } from '../project/newText';
import { InputError } from '../text/problems';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { printData } from './stdout';

export const fetchCommand: Command = {
  name: 'fetch',
  summary: 'Get the readable text of a web page',
  usage: 'URL [-o FILE]',
  help: ['-o, --out FILE   a new file instead of stdout'],

  async run(args, { report }) {
    const { values, positionals } = parseOptions(args, { out: { type: 'string', short: 'o' } });
    if (positionals.length !== 1) {
      throw new UsageError('name one URL');
    }
    const text = await fetchText(positionals[0], { report });
    if (values.out === undefined || values.out === '-') {
      await printData([text]);
    } else if (!(await writeIfAbsent(values.out, text))) {
      throw new InputError(values.out, undefined, 'this file exists already, and is left as it is');
    }
    return EXIT.done;
  },
};
