import { readCorpus } from '../project/corpus';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { corpusOptions, INPUT_HELP, INPUT_OPTIONS, requireInputs } from './options';
import { chooseDestination, OUTPUT_HELP, OUTPUT_OPTIONS, writeDocuments } from './output';

export const convertCommand: Command = {
  name: 'convert',
  summary: 'Write annotations in another format',
  usage: 'INPUT... --to FORMAT [-o OUT]',
  help: [...OUTPUT_HELP, ...INPUT_HELP],

  async run(args, context) {
    const { values, positionals } = parseOptions(args, { ...INPUT_OPTIONS, ...OUTPUT_OPTIONS });
    requireInputs(positionals);
    if (values.to === undefined) {
      throw new UsageError('say which format to write, with --to');
    }
    const destination = await chooseDestination(values, positionals);
    await writeDocuments(
      readCorpus(positionals, corpusOptions(values, context)),
      destination,
      context,
    );
    return EXIT.done;
  },
};
