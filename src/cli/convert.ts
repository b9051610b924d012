import { readCorpus } from '../project/corpus';
import { readCorrected } from '../project/exportCorpus';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { corpusOptions, INPUT_HELP, INPUT_OPTIONS, requireInputs } from './options';
import { chooseDestination, OUTPUT_HELP, OUTPUT_OPTIONS, writeDocuments } from './output';

export const convertCommand: Command = {
  name: 'convert',
  summary: 'Write annotations in another format',
  usage: 'INPUT... --to FORMAT [-o OUT]',
  help: [
    '--corrected      make the corrections that lie beside each input',
    ...OUTPUT_HELP,
    ...INPUT_HELP,
  ],

  async run(args, context) {
    const { values, positionals } = parseOptions(args, {
      ...INPUT_OPTIONS,
      ...OUTPUT_OPTIONS,
      corrected: { type: 'boolean' },
    });
    requireInputs(positionals);
    if (values.to === undefined) {
      throw new UsageError('say which format to write, with --to');
    }
    const destination = await chooseDestination(values, positionals);
    await writeDocuments(
      (values.corrected ? readCorrected : readCorpus)(positionals, corpusOptions(values, context)),
      destination,
      context,
    );
    return EXIT.done;
  },
};
