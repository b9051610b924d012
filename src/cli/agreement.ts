import { agreementJson, formatAgreement, formatDisagreements } from '../agreement/report';
import { checkGoldFolder, refuseIfReadInPart, writeGold } from '../workspace/tasks/adjudication';
import { compareAnnotatorFiles } from '../workspace/tasks/agreement';
import { counted } from '../util/strings';
import { type Command, EXIT, parseOptions, UsageError } from './command';
import { corpusOptions, INPUT_HELP, INPUT_OPTIONS, optionalVocabularySettings } from './options';
import { print } from './stdout';
import type { Terminal } from './terminal';

export const agreementCommand: Command = {
  name: 'agreement',
  summary: 'Compare annotators, and merge what they agree on',
  usage: 'ANNOTATOR ANNOTATOR... [options]',
  help: [
    '--kb FILE        a knowledge base, or a referent.json; by default the one in this folder',
    '--ignore-prefixes, --exact-ids  how ids are compared, as in evaluate',
    '--disagreements  list them after the scores',
    '--json           print the scores and the disagreements as JSON',
    '-o, --out FOLDER/  merge into this gold set; open disagreements are marked not sure',
    ...INPUT_HELP,
  ],
  run,
};

async function run(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals: annotators } = parseOptions(args, {
    kb: { type: 'string', multiple: true },
    'ignore-prefixes': { type: 'boolean' },
    'exact-ids': { type: 'boolean' },
    disagreements: { type: 'boolean' },
    json: { type: 'boolean' },
    out: { type: 'string', short: 'o' },
    ...INPUT_OPTIONS,
  });
  const { 'ignore-prefixes': ignorePrefixes, 'exact-ids': exactIds } = values;
  if (ignorePrefixes && exactIds) {
    throw new UsageError('--ignore-prefixes does not go with --exact-ids');
  }
  await checkPaths(annotators, values.out);
  const { format, encoding } = corpusOptions(values, terminal);
  const vocabulary = await optionalVocabularySettings(values.kb, terminal);
  const request = { annotators, vocabulary, format, encoding, ignorePrefixes, exactIds };
  const comparison = await compareAnnotatorFiles(request, terminal);

  for (const { severity, message } of comparison.notices) {
    terminal.say(`${severity === 'warning' ? 'warning' : 'note'}: ${message}`);
  }
  if (values.out !== undefined) {
    refuseIfReadInPart(comparison);
    const open = await writeGold(values.out, comparison.texts, terminal.report);
    terminal.say(`Merged into ${values.out}, with ${counted(open.length, 'open disagreement')}.`);
  }
  if (values.json) {
    print(`${JSON.stringify(agreementJson(comparison), undefined, 2)}\n`);
  } else {
    const list = values.disagreements ? `\n${formatDisagreements(comparison)}` : '';
    print(formatAgreement(comparison) + list);
  }
  return EXIT.done;
}

async function checkPaths(annotators: string[], out: string | undefined): Promise<void> {
  if (annotators.length < 2) {
    throw new UsageError('name a file or a folder for each of at least two annotators');
  }
  if (annotators.indexOf('-') !== annotators.lastIndexOf('-')) {
    throw new UsageError('only one annotator can come from stdin');
  }
  if (out === '' || out === '-') {
    throw new UsageError('--out takes a folder');
  }
  if (out !== undefined) {
    await checkGoldFolder(out, annotators);
  }
}
