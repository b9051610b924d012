import { ConvertedDocuments } from '../workspace/tasks/conversionInput';
import { OpenDisagreementsError, UNSETTLED, type Unsettled } from '../workspace/tasks/undecided';
import { InputError } from '../util/problems';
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
    `--leave-out WHAT ${UNSETTLED.join(', ')}: what no person has settled; repeatable`,
    ...OUTPUT_HELP,
    ...INPUT_HELP,
  ],

  async run(args, context) {
    const { values, positionals } = parseOptions(args, {
      ...INPUT_OPTIONS,
      ...OUTPUT_OPTIONS,
      corrected: { type: 'boolean' },
      reviewed: { type: 'boolean' },
      'leave-out': { type: 'string', multiple: true },
      texts: { type: 'string', multiple: true },
    });
    requireInputs(positionals);
    if (values.to === undefined) {
      throw new UsageError('say which format to write, with --to');
    }
    const leaveOut = (values['leave-out'] ?? []).flatMap((list) => list.split(',')).map(parseKind);
    const destination = await chooseDestination(values, [...positionals, ...(values.texts ?? [])]);
    const conversion = { ...values, inputs: positionals, to: destination.format.name, leaveOut };
    const documents = new ConvertedDocuments(conversion, corpusOptions(values, context));
    await writeDocuments(documents, destination, context).catch((error: unknown) => {
      throw error instanceof OpenDisagreementsError ? withAdvice(error) : error;
    });
    for (const { message, kept } of documents.remarks()) {
      const advice = kept ? `; --leave-out ${kept} omits them` : '';
      context.report({
        severity: 'warning',
        file: positionals.join(', '),
        message: message + advice,
      });
    }
    return EXIT.done;
  },
};

function parseKind(name: string): Unsettled {
  const kind = UNSETTLED.find((each) => each === name);
  if (!kind) {
    throw new UsageError(`--leave-out must be one of ${UNSETTLED.join(', ')}, not "${name}"`);
  }
  return kind;
}

function withAdvice({ problem: { file, message } }: InputError): InputError {
  const advice = 'Adjudicate them, or add --leave-out disagreements';
  return new InputError(file, undefined, `${message}. ${advice}`);
}
