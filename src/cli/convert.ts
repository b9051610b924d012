import { readConverted } from '../project/convert';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { corpusOptions, INPUT_HELP, INPUT_OPTIONS, requireInputs } from './options';
import { chooseDestination, OUTPUT_HELP, OUTPUT_OPTIONS, writeDocuments } from './output';

export const convertCommand: Command = {
  name: 'convert',
  summary: 'Write annotations in another format',
  usage: 'INPUT... --to FORMAT [-o OUT]',
  help: [
    '--corrected      make the corrections that lie beside each input',
    '--texts INPUT    a file or folder with the texts, for a format that has none; repeatable',
    "--reviewed       mark the links as a person's decisions, as for importing gold",
    ...OUTPUT_HELP,
    ...INPUT_HELP,
  ],

  async run(args, context) {
    const { values, positionals } = parseOptions(args, {
      ...INPUT_OPTIONS,
      ...OUTPUT_OPTIONS,
      corrected: { type: 'boolean' },
      reviewed: { type: 'boolean' },
      texts: { type: 'string', multiple: true },
    });
    requireInputs(positionals);
    if (values.to === undefined) {
      throw new UsageError('say which format to write, with --to');
    }
    const destination = await chooseDestination(values, [...positionals, ...(values.texts ?? [])]);
    await writeDocuments(
      readConverted({ ...values, inputs: positionals }, corpusOptions(values, context)),
      destination,
      context,
    );
    return EXIT.done;
  },
};
