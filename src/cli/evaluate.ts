import { MEASURE_NAMES } from '../evaluate/measures';
import { type Notice, type Report, reportJson } from '../evaluate/report';
import { formatReport } from '../evaluate/table';
import { CONFIG_FILE } from '../project/config';
import { evaluateFiles } from '../project/evaluation';
import { statIfExists } from '../project/files';
import { type Command, EXIT, parseOptions, UsageError } from './command';
import { corpusOptions, INPUT_HELP, INPUT_OPTIONS, vocabularySettings } from './options';
import type { Terminal } from './terminal';

export const evaluateCommand: Command = {
  name: 'evaluate',
  summary: 'Score systems against gold annotations',
  usage: 'GOLD SYSTEM... [options]',
  help: [
    '--kb FILE        a knowledge base, or a referent.json; by default the one in this folder',
    '--class NAME     score only this class',
    '--ignore-prefixes  take MESH:D1 and D1 for the same id',
    '--json           print JSON instead of a table',
    '--fail-under MEASURE=F1  exit with 1 if a system scores lower',
    ...INPUT_HELP,
  ],
  run,
};

interface Threshold {
  measure: string;
  fscore: number;
}

async function run(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parseOptions(args, {
    kb: { type: 'string', multiple: true },
    class: { type: 'string' },
    'ignore-prefixes': { type: 'boolean' },
    json: { type: 'boolean' },
    'fail-under': { type: 'string', multiple: true },
    ...INPUT_OPTIONS,
  });
  checkInputs(positionals);
  const { format, encoding } = corpusOptions(values, terminal);
  const thresholds = (values['fail-under'] ?? []).map(parseThreshold);

  const [gold, ...systems] = positionals;
  const hasVocabulary = values.kb ?? (await statIfExists(CONFIG_FILE));
  const request = {
    gold,
    systems,
    vocabulary: hasVocabulary && (await vocabularySettings(values.kb ?? [], terminal)),
    className: values.class,
    ignorePrefixes: values['ignore-prefixes'],
    format,
    encoding,
  };
  const report = await evaluateFiles(request, terminal);

  report.notices.forEach((notice) => terminal.say(describeNotice(notice)));
  const json = `${JSON.stringify(reportJson(report), undefined, 2)}\n`;
  process.stdout.write(values.json ? json : formatReport(report));
  const failures = thresholds.flatMap((threshold) => failuresOf(report, threshold));
  failures.forEach((failure) => terminal.say(failure));
  return failures.length > 0 ? EXIT.underThreshold : EXIT.done;
}

function checkInputs(paths: string[]): void {
  if (paths.length < 2) {
    throw new UsageError('name the gold and at least one system');
  }
  if (paths.filter((path) => path === '-').length > 1) {
    throw new UsageError('only one input can come from stdin');
  }
}

function parseThreshold(option: string): Threshold {
  const [, measure, number] = /^(.*)=(\d*\.?\d+)$/.exec(option) ?? [];
  if (number === undefined || Number(number) > 1) {
    throw new UsageError(
      `--fail-under takes a measure and an F1 from 0 to 1, as in entity_match=0.8, not "${option}"`,
    );
  }
  if (!MEASURE_NAMES.includes(measure)) {
    throw new UsageError(`"${measure}" is not a measure; use ${MEASURE_NAMES.join(', ')}`);
  }
  return { measure, fscore: Number(number) };
}

/** An F1 of exactly 0.8 can come out as 0.7999999999999999, which should pass a threshold of 0.8. */
const ROUNDING_ERROR = 1e-12;

function failuresOf({ systems }: Report, { measure, fscore }: Threshold): string[] {
  return systems
    .filter(({ measures }) => measures[measure].fscore < fscore - ROUNDING_ERROR)
    .map(({ name, measures }) => {
      return `${name}: ${measure} F1 is ${measures[measure].fscore.toFixed(6)}, under ${fscore}`;
    });
}

function describeNotice({ severity, message, remedy }: Notice): string {
  const line = `${severity === 'warning' ? 'warning' : 'note'}: ${message}`;
  switch (remedy?.kind) {
    case 'ignorePrefixes':
      return `${line} Add --ignore-prefixes to accept them.`;
    case 'className':
      return `${line} To score one class, add an option such as --class ${remedy.classNames[0]}.`;
    case undefined:
      return line;
  }
}
