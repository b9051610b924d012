import { nearestConfig } from '../workspace/config/nearestConfig';
import { ConvertedDocuments } from '../workspace/tasks/conversionInput';
import { OpenDisagreementsError, UNDECIDED } from '../workspace/tasks/undecided';
import { InputError } from '../util/problems';
import { defineCommand, flag, oneOf, repeatable, UsageError } from './command';
import { inputOptions } from './options';
import { chooseDestination, OUTPUT_OPTIONS, writeDocuments } from './output';

export const convertCommand = defineCommand({
  name: 'convert',
  summary: 'Write annotations in another format',
  usage: 'INPUT... --to FORMAT [options]',
  options: {
    ...OUTPUT_OPTIONS,
    corrected: flag('--corrected', 'make the corrections that lie beside each input'),
    texts: repeatable(
      '--texts <INPUT>',
      'a file or folder with the texts, for a format that has none',
    ),
    reviewed: flag('--reviewed', "mark the links as a person's decisions, as for importing gold"),
    leaveOut: repeatable(
      '--leave-out <WHAT>',
      `${UNDECIDED.join(', ')}: what no person has decided`,
      (list) => list.split(',').map(oneOf('--leave-out', UNDECIDED)),
    ),
    ...inputOptions(),
  },

  async run(inputs, flags, terminal) {
    const { to, texts = [], format, encoding } = flags;
    if (inputs.length === 0) {
      throw new UsageError('name at least one INPUT');
    }
    if (to === undefined) {
      throw new UsageError('say which format to write, with --to');
    }
    const destination = await chooseDestination(flags, [...inputs, ...texts]);
    const config = flags.reviewed ? await nearestConfig(destination.path ?? '.') : undefined;
    const classesOnly = config?.scheme?.classesOnly;
    const documents = new ConvertedDocuments(
      {
        ...flags,
        classesOnly,
        inputs,
        to: destination.format.name,
        leaveOut: flags.leaveOut?.flat(),
      },
      { report: terminal.report, format, encoding },
    );
    await writeDocuments(documents, destination, terminal).catch((error: unknown) => {
      throw error instanceof OpenDisagreementsError ? withAdvice(error) : error;
    });
    for (const { message, kept } of documents.remarks()) {
      const advice = kept ? `; --leave-out ${kept} omits them` : '';
      terminal.report({
        severity: 'warning',
        file: inputs.join(', '),
        message: message + advice,
      });
    }
  },
});

function withAdvice({ problem: { file, message } }: InputError): InputError {
  const advice = 'Adjudicate them, or add --leave-out disagreements';
  return new InputError(file, undefined, `${message}. ${advice}`);
}
