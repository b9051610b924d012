import { nearestConfig } from '../workspace/config/nearestConfig';
import type { Destination } from '../workspace/corpus/exportCorpus';
import { ExportedProject } from '../workspace/release/project';
import { writeRelease, type Release } from '../workspace/release/release';
import { DEFAULT_SEED, describeSizes, parseShares, type Split } from '../workspace/release/split';
import { ConvertedDocuments } from '../workspace/tasks/conversionInput';
import { OpenDisagreementsError, UNDECIDED } from '../workspace/tasks/undecided';
import { InputError } from '../util/problems';
import { defineCommand, flag, oneOf, repeatable, single, UsageError, wholeNumber } from './command';
import { inputOptions } from './options';
import { chooseDestination, OUTPUT_OPTIONS, withOverwriteAdvice, writeDocuments } from './output';
import type { Terminal } from './terminal';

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
    shares: single(
      '--split <SHARES>',
      'write train, dev, test and a manifest into the folder OUT; shares such as 80/10/10',
      sharesOption,
    ),
    seed: single(
      '--seed <N>',
      `another number gives another split; ${DEFAULT_SEED} by default`,
      wholeNumber('--seed', 0, 2 ** 32 - 1),
    ),
    kb: repeatable(
      '--kb <FILE>',
      "for a table's names and a manifest; by default the knowledge bases of the input's project",
    ),
    ...inputOptions(),
  },

  async run(inputs, flags, terminal) {
    const { to, texts = [], kb = [], format, encoding, shares, seed } = flags;
    if (inputs.length === 0) {
      throw new UsageError('name at least one INPUT');
    }
    if (to === undefined) {
      throw new UsageError('say which format to write, with --to');
    }
    if (seed !== undefined && !shares) {
      throw new UsageError('--seed goes with --split');
    }
    const split = shares && { shares, seed: seed ?? DEFAULT_SEED };
    const project = new ExportedProject({ inputs, kb }, terminal);
    const chosen = await chooseDestination(flags, [...inputs, ...texts, ...kb], {
      isSplit: split !== undefined,
    });
    const destination = { ...chosen, format: await project.adapt(chosen.format) };
    const config = flags.reviewed ? await nearestConfig(destination.path) : undefined;
    const classesOnly = config?.scheme?.classesOnly;
    const documents = new ConvertedDocuments(
      {
        ...flags,
        classesOnly,
        inputs,
        to: destination.format.name,
        leaveOut: flags.leaveOut?.flat(),
        split,
      },
      { report: terminal.report, format, encoding },
    );
    const writing = split
      ? writeSplit(documents, destination, { inputs, split, project }, terminal)
      : writeDocuments(documents, destination, terminal);
    await writing.catch((error: unknown) => {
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

function sharesOption(written: string): Split['shares'] {
  const shares = parseShares(written);
  if (typeof shares === 'string') {
    throw new UsageError(`--split: ${shares}`);
  }
  return shares;
}

async function writeSplit(
  documents: ConvertedDocuments,
  destination: Destination,
  release: Omit<Release, 'remarks'>,
  terminal: Terminal,
): Promise<void> {
  const remarks = () => documents.remarks().map(({ message }) => message);
  const { losses, sizes } = await withOverwriteAdvice(
    writeRelease(documents, destination, { ...release, remarks }, terminal.report),
  );
  losses.report(destination.format.name, destination.path, terminal.report);
  const message = `Documents in ${destination.path}: ${describeSizes(sizes)}.`;
  terminal.notify({ severity: 'info', message });
}

function withAdvice({ problem: { file, message } }: InputError): InputError {
  const advice = 'Adjudicate them, or add --leave-out disagreements';
  return new InputError(file, undefined, `${message}. ${advice}`);
}
