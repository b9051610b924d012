import { headlineScores, oneLine } from '../agreement/report';
import { counted, partOf } from '../util/strings';
import { CONFIG_FILE, TEAM_FILE } from '../workspace/config/names';
import { nearestFolderWith } from '../workspace/config/team';
import { teamStatus, type AnnotatorStatus, type TeamStatus } from '../workspace/tasks/status';
import { defineCommand, flag, single, UsageError } from './command';
import { checkIdFlags, ID_OPTIONS, KB_OPTION, projectSettings } from './options';
import { print, printJson } from './stdout';

export const statusCommand = defineCommand({
  name: 'status',
  summary: "Show each annotator's progress, their agreement and the open disagreements",
  usage: '[FOLDER]... [options]',
  details: 'Name a project, or a folder for each annotator. By default, it is the current project.',
  options: {
    gold: single('--gold <FOLDER>', "the gold that settles disagreements; by default the team's"),
    json: flag('--json', 'print it as JSON, with the unfinished texts'),
    kb: KB_OPTION,
    ...ID_OPTIONS,
  },

  async run(folders, flags, terminal) {
    checkIdFlags(flags);
    if (folders.includes('-')) {
      throw new UsageError('name folders, as stdin has no progress');
    }
    const paths =
      folders.length > 0
        ? folders
        : [(await nearestFolderWith('.', [TEAM_FILE, CONFIG_FILE])) ?? '.'];
    const vocabulary = await projectSettings(flags.kb, paths[0], terminal);
    const status = await terminal.beforeResults(() =>
      teamStatus({ ...flags, paths, vocabulary }, terminal),
    );
    const { annotators, comparison, notices } = status;
    notices.forEach((notice) => terminal.notify(notice));
    if (flags.json) {
      printJson({ annotators, ...comparison, notices });
    } else {
      print(formatProgress(annotators) + formatComparison(status));
    }
  },
});

function formatProgress(annotators: AnnotatorStatus[]): string {
  const rows = annotators.map(({ name, texts, done, decisions, unfinished }) => {
    const started = unfinished.filter(({ state }) => state !== 'not started').length;
    return [oneLine(name), ...[texts, done, started, decisions].map(String)];
  });
  const table = [['Annotator', 'Texts', 'Done', 'Started', 'Decisions'], ...rows];
  const width = Math.max(...table.map(([name]) => name.length));
  return table
    .map(
      ([name, ...cells]) =>
        `${name.padEnd(width)}${cells.map((cell) => cell.padStart(11)).join('')}\n`,
    )
    .join('');
}

function formatComparison({ comparison }: TeamStatus): string {
  if (!comparison) {
    return '';
  }
  const { ready, texts, overall, disagreements } = comparison;
  const scores = headlineScores(overall).map(([name, value]) => `  ${name.padEnd(12)} ${value}\n`);
  const agreement =
    overall.documents === 0
      ? 'Agreement: no text has been finished by two annotators yet\n'
      : `Agreement on ${counted(overall.documents, 'text')}\n${scores.join('')}`;
  return (
    `\n${agreement}\nReady to merge: ${partOf(ready, texts)} texts\n` +
    `Disagreements: ${disagreements.open} open, ${disagreements.settled} settled\n`
  );
}
