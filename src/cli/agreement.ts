import { agreementJson, formatAgreement, formatDisagreements } from '../agreement/report';
import { checkGoldFolder, refuseIfReadInPart, writeGold } from '../workspace/tasks/adjudication';
import { compareAnnotatorFiles } from '../workspace/tasks/agreement';
import { counted } from '../util/strings';
import { defineCommand, flag, single, UsageError } from './command';
import {
  checkIdFlags,
  ID_OPTIONS,
  inputOptions,
  KB_OPTION,
  optionalSettings,
  refuseRepeatedStdin,
} from './options';
import { print, printJson } from './stdout';

export const agreementCommand = defineCommand({
  name: 'agreement',
  summary: 'Compare annotators, and merge what they agree on',
  usage: 'ANNOTATOR ANNOTATOR... [options]',
  options: {
    kb: KB_OPTION,
    ...ID_OPTIONS,
    disagreements: flag('--disagreements', 'list them after the scores'),
    json: flag('--json', 'print the scores and the disagreements as JSON'),
    out: single(
      '-o, --out <FOLDER>',
      'merge into this gold set; open disagreements are marked not sure',
    ),
    ...inputOptions(),
  },

  async run(annotators, flags, terminal) {
    const { out } = flags;
    checkIdFlags(flags);
    await checkPaths(annotators, out);
    const vocabulary = await optionalSettings(flags.kb, terminal);
    const comparison = await compareAnnotatorFiles({ ...flags, annotators, vocabulary }, terminal);

    comparison.notices.forEach((notice) => terminal.notify(notice));
    if (out !== undefined) {
      refuseIfReadInPart(comparison);
      const open = await writeGold(out, comparison.texts, terminal.report);
      terminal.say(`Merged into ${out}, with ${counted(open.length, 'open disagreement')}.`);
    }
    if (flags.json) {
      printJson(agreementJson(comparison));
    } else {
      const list = flags.disagreements ? `\n${formatDisagreements(comparison)}` : '';
      print(formatAgreement(comparison) + list);
    }
  },
});

async function checkPaths(annotators: string[], out: string | undefined): Promise<void> {
  if (annotators.length < 2) {
    throw new UsageError('name a file or a folder for each of at least two annotators');
  }
  refuseRepeatedStdin(annotators, 'annotator');
  if (out === '' || out === '-') {
    throw new UsageError('--out takes a folder');
  }
  if (out !== undefined) {
    await checkGoldFolder(out, annotators);
  }
}
