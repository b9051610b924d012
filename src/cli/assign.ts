import { relative } from 'node:path';
import { counted } from '../util/strings';
import { CONFIG_FILE, TEAM_FILE } from '../workspace/config/names';
import { folderOf, nameFault, nearestFolderWith } from '../workspace/config/team';
import {
  assignTexts,
  DEFAULT_OVERLAP,
  describeAssignment,
  parseNames,
  parseShare,
} from '../workspace/tasks/assign';
import { defineCommand, flag, repeatable, single, UsageError, wholeNumber } from './command';
import { print } from './stdout';

export const assignCommand = defineCommand({
  name: 'assign',
  summary: 'Share out texts among annotators',
  usage: 'TEXTS... --to NAME... [options]',
  details:
    'TEXTS are folders, text files or corpus files. Each annotator gets copies in annotators/NAME.\n' +
    'Run it again for more texts or annotators: all work so far is kept.',
  options: {
    to: repeatable('--to <NAME...>', 'the annotators who get texts'),
    overlap: single(
      '--overlap <SHARE>',
      `the share of texts that several annotators get, such as 0.3 or 30%; at first ${DEFAULT_OVERLAP}, then as last time`,
      shareOption,
    ),
    copies: single(
      '--copies <N>',
      'how many annotators get each of those; at first 2, then as last time',
      wholeNumber('--copies', 2, 1000),
    ),
    seed: single(
      '--seed <N>',
      'for the choice of texts; 0 by default',
      wholeNumber('--seed', 0, 2 ** 32 - 1),
    ),
    reassign: flag(
      '--reassign',
      "take back the texts that are not started, and share them out again; pull everyone's work first",
    ),
  },

  async run(texts, { to = [], ...choices }, terminal) {
    const annotators = parseNames(to);
    checkArguments(texts, annotators);
    const root = await projectFolder(texts[0]);
    const assignment = await terminal.beforeResults(() =>
      assignTexts({ ...choices, root, texts, annotators }, terminal),
    );
    assignment.notices.forEach((notice) => terminal.notify(notice));
    const lines = assignment.annotators.map(({ name, texts: count, added, removed }) => {
      const changes = [added > 0 && `${added} new`, removed > 0 && `${removed} taken back`];
      const parts = [counted(count, 'text'), ...changes.filter(Boolean)];
      return `  ${relative('.', folderOf({ root }, name))}: ${parts.join(', ')}\n`;
    });
    print(`${describeAssignment(assignment)}\n${lines.join('')}`);
  },
});

function checkArguments(texts: string[], annotators: string[]): void {
  if (texts.length === 0 || texts.includes('-')) {
    throw new UsageError('name a folder or files of texts, before --to');
  }
  if (annotators.length === 0) {
    throw new UsageError('name the annotators with --to');
  }
  const fault = annotators.map(nameFault).find(Boolean);
  if (fault !== undefined) {
    throw new UsageError(fault);
  }
}

/** The project around the current folder, or else around the texts, or else the current folder. */
async function projectFolder(texts: string): Promise<string> {
  const marks = [TEAM_FILE, CONFIG_FILE];
  return (await nearestFolderWith('.', marks)) ?? (await nearestFolderWith(texts, marks)) ?? '.';
}

function shareOption(written: string): number {
  const share = parseShare(written);
  if (share === undefined) {
    throw new UsageError(`--overlap must be from 0 to 1, or from 0% to 100%, not "${written}"`);
  }
  return share;
}
