import { relative } from 'node:path';
import {
  agreementJson,
  describeMerged,
  formatAgreement,
  formatDisagreements,
  formatUnfinished,
  type Comparison,
} from '../agreement/report';
import {
  checkGoldFolder,
  declareGold,
  recordMerge,
  refuseIfReadInPart,
  writeGold,
} from '../workspace/tasks/adjudication';
import { compareAnnotatorFiles } from '../workspace/tasks/agreement';
import { folderOf, nearestTeam } from '../workspace/config/team';
import { counted } from '../util/strings';
import { defineCommand, flag, single, UsageError } from './command';
import {
  checkIdFlags,
  ID_OPTIONS,
  inputOptions,
  KB_OPTION,
  projectSettings,
  refuseRepeatedStdin,
} from './options';
import { print, printJson } from './stdout';
import type { Terminal } from './terminal';

const UNFINISHED_ADVICE =
  'Only finished texts are scored and merged. To take the started ones as they are, add --unfinished.';

export const agreementCommand = defineCommand({
  name: 'agreement',
  summary: 'Compare annotators, and merge what they agree on',
  usage: '[ANNOTATOR ANNOTATOR...] [options]',
  details: 'An annotator is a folder or a file. By default, they are all who were assigned texts.',
  options: {
    kb: KB_OPTION,
    ...ID_OPTIONS,
    disagreements: flag('--disagreements', 'list them after the scores'),
    json: flag('--json', 'print the scores and the disagreements as JSON'),
    out: single(
      '-o, --out <FOLDER>',
      'merge into this gold set; open disagreements are marked not sure',
    ),
    takesUnfinished: flag(
      '--unfinished',
      'also take the texts that are started, but not marked as done',
    ),
    ...inputOptions(),
  },

  async run(paths, flags, terminal) {
    const annotators = paths.length > 0 ? paths : await assignedFolders();
    const { out } = flags;
    checkIdFlags(flags);
    await checkPaths(annotators, out, paths.length === 0);
    const vocabulary = await projectSettings(flags.kb, annotators[0], terminal);
    const comparison = await compareAnnotatorFiles({ ...flags, annotators, vocabulary }, terminal);

    comparison.notices.forEach((notice) => terminal.notify(notice));
    if (comparison.unfinished.length > 0) {
      terminal.say(formatUnfinished(comparison.unfinished) + UNFINISHED_ADVICE);
    }
    if (out !== undefined) {
      await merge(out, annotators, comparison, terminal);
    }
    if (flags.json) {
      printJson(agreementJson(comparison));
    } else {
      const list = flags.disagreements ? `\n${formatDisagreements(comparison)}` : '';
      print(formatAgreement(comparison) + list);
    }
  },
});

async function assignedFolders(): Promise<string[]> {
  const team = await nearestTeam('.');
  return team?.annotators.map((name) => relative('.', folderOf(team, name)) || '.') ?? [];
}

async function merge(
  out: string,
  annotators: string[],
  comparison: Comparison,
  terminal: Terminal,
) {
  refuseIfReadInPart(comparison);
  await declareGold(out, annotators);
  const open = await writeGold(out, comparison.texts, terminal.report);
  await recordMerge(out, comparison, terminal.report);
  terminal.say(`Merged into ${out}, with ${counted(open.length, 'open disagreement')}.`);
  terminal.say(`The merge took ${describeMerged(comparison)}.`);
}

async function checkPaths(
  annotators: string[],
  out: string | undefined,
  isTeam: boolean,
): Promise<void> {
  if (annotators.length < (isTeam ? 1 : 2)) {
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
