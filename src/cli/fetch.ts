import { fetchText } from '../io/fetchText';
import { writeIfAbsent } from '../workspace/corpus/newText';
import { InputError } from '../util/problems';
import { defineCommand, single, UsageError } from './command';
import { printData } from './stdout';

export const fetchCommand = defineCommand({
  name: 'fetch',
  summary: 'Get the readable text of a web page',
  usage: 'URL [options]',
  options: {
    out: single('-o, --out <FILE>', 'a new file instead of stdout'),
    encoding: single('--encoding <NAME>', 'for a page that names no encoding, or the wrong one'),
  },

  async run(urls, flags) {
    if (urls.length !== 1) {
      throw new UsageError('name one URL');
    }
    const text = await fetchText(urls[0], { encoding: flags.encoding });
    if (flags.out === undefined || flags.out === '-') {
      await printData([text]);
    } else if (!(await writeIfAbsent(flags.out, text))) {
      throw new InputError(flags.out, undefined, 'this file exists already, and is left as it is');
    }
  },
});
