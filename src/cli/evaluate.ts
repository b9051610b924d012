import { resolve } from 'node:path';
import { isReport, offlineHtml } from '../dashboard/offline';
import { DASHBOARD_REPORT_REQUEST, HISTORY_REPORT_REQUEST } from '../dashboard/reportRequest';
import type { ScoringChoices } from '../evaluate/choices';
import type { ReportRequest } from '../evaluate/evaluate';
import { errorReport } from '../evaluate/causes/errorReport';
import type { Measure } from '../evaluate/measures/measure';
import { formatTab, summarizeLines } from '../evaluate/nelevalOutput';
import type { Evaluation, Notice, Report } from '../evaluate/report';
import { keepDetails, reportJson } from '../evaluate/reportJson';
import { formatReport } from '../evaluate/table';
import { readConfig } from '../workspace/config/config';
import { withBranches } from '../workspace/config/linkerSettings';
import { CONFIG_FILE, BUILT_IN_LINKER, SUGGESTER_PREFIX } from '../workspace/config/names';
import { evaluateFiles, type EvaluationRequest } from '../workspace/tasks/evaluation';
import { checkOutput, filesOfLinker } from '../workspace/corpus/protectedFiles';
import {
  keepRuns,
  latestAnswers,
  readHistory,
  readRuns,
  runsFileOf,
} from '../workspace/corpus/runHistory';
import { forgetAnswers } from '../workspace/suggesters/suggesters';
import { readTypeWeights } from '../workspace/tasks/typeWeights';
import { writeAtomically } from '../io/writer';
import { sum } from '../util/collections';
import { counted } from '../util/strings';
import { defineCommand, EXIT, UsageError } from './command';
import {
  checkCombination,
  checkedMeasures,
  choicesOf,
  EVALUATE_OPTIONS,
  reportRequestOf,
  type EvaluateFlags,
  type Threshold,
} from './evaluateOptions';
import { withFilters } from './filterOptions';
import { optionalSettings, refuseRepeatedStdin, requiredSettings } from './options';
import { print, printJson } from './stdout';
import type { Terminal } from './terminal';

export const evaluateCommand = defineCommand({
  name: 'evaluate',
  summary: 'Score systems against gold annotations',
  usage: 'GOLD SYSTEM... [options]',
  details: `Each is a file, a folder, or - for stdin. As a SYSTEM, ${BUILT_IN_LINKER} is Referent's own linker, and ${SUGGESTER_PREFIX}NAME one of the project's suggesters.`,
  options: EVALUATE_OPTIONS,
  run,
});

async function run(paths: string[], flags: EvaluateFlags, terminal: Terminal): Promise<number> {
  const named = await namedEvaluation(flags.name, paths, terminal);
  const [gold, ...systems] = named ? [named.gold, ...named.systems] : paths;
  checkFiles([gold, ...systems].filter(Boolean), flags);
  checkCombination(flags, systems.length);
  const { thresholds = [], typeWeights: weightsFile, originalGold, format, encoding } = flags;
  const asked = reportRequestOf(flags);
  const typeWeights =
    weightsFile === undefined ? undefined : await readTypeWeights(weightsFile, terminal.report);

  const choices = choicesOf(flags, named);
  const readSettings = choices.inBranches ? requiredSettings : optionalSettings;
  const vocabulary = await withFilters(await readSettings(flags.kb, terminal), flags);
  const request = {
    ...withNeedsOfOutputs(asked, flags),
    typeWeights,
    gold,
    systems,
    vocabulary: vocabulary && { ...withBranches(vocabulary, flags), trust: flags.trust },
    ...choices,
    featuresFile: flags.features ?? named?.featuresFile,
    originalGold,
    training: flags.training,
    goldFormat: flags.goldFormat ?? format ?? named?.goldFormat,
    systemFormat: flags.systemFormat ?? format ?? named?.systemFormat,
    texts: flags.texts ?? named?.texts,
    encoding,
  };
  await checkOutputs(request, flags);
  if (flags.refresh && vocabulary) {
    await forgetAnswers(vocabulary);
  }
  const evaluation = await evaluateFiles(request, terminal);
  if (flags.keep) {
    const kept = await keepRuns({ gold, evaluation, options: choices, note: flags.note });
    const message = `Added ${counted(kept.length, 'run')} to ${runsFileOf(gold)}.`;
    terminal.notify({ severity: 'info', message });
  }
  if (flags.html !== undefined) {
    await writeAtomically(flags.html, await dashboardOf(gold, evaluation, choices));
  }
  const report = keepDetails(evaluation, asked.details);

  [
    ...report.notices,
    ...correctionNotices(report),
    ...unaveragedParts(report),
    ...fewDocuments(report),
  ].forEach((notice) => terminal.notify({ ...notice, message: withRemedy(notice) }));
  if (flags.errors !== undefined) {
    await writeAtomically(flags.errors, errorReport(report.systems[0].cases ?? [], report.texts));
  }
  if (flags.json) {
    printJson(reportJson(report));
  } else {
    print(outputOf(report, flags, checkedMeasures(asked.measures, typeWeights)));
  }
  return checkThresholds(report, thresholds, terminal);
}

async function dashboardOf(gold: string, evaluation: Evaluation, options: ScoringChoices) {
  const history = await readHistory(gold);
  const keptAnswers = await latestAnswers(gold, history.runs);
  const state = { run: 0, evaluation, options, history, keptAnswers, canCurate: false };
  return offlineHtml({ status: 'finished', ...state }, __dirname);
}

function checkThresholds(report: Evaluation, thresholds: Threshold[], terminal: Terminal): number {
  const failures = thresholds.flatMap((threshold) => failuresOf(report, threshold));
  failures.forEach((failure) => terminal.say(failure));
  const skipped = sum(report.skipped.map(({ records }) => records));
  if (thresholds.length > 0 && skipped > 0) {
    const records = counted(skipped, 'record was', 'records were');
    terminal.say(`error: no threshold is met on input that was read in part: ${records} skipped`);
    return EXIT.badInput;
  }
  return failures.length > 0 ? EXIT.underThreshold : EXIT.done;
}

async function namedEvaluation(name: string | undefined, paths: string[], terminal: Terminal) {
  if (name === undefined) {
    return undefined;
  }
  if (paths.length > 0) {
    throw new UsageError('give either --name or files');
  }
  const { evaluations } = await readConfig(CONFIG_FILE, terminal.report);
  if (!evaluations.has(name)) {
    throw new UsageError(
      `${CONFIG_FILE} has no evaluation "${name}"; it has ${[...evaluations.keys()].join(', ') || 'none'}`,
    );
  }
  return evaluations.get(name);
}

/** Adds the measures and details that the dashboard or the history needs. */
function withNeedsOfOutputs(
  asked: ReturnType<typeof reportRequestOf>,
  { html, keep }: EvaluateFlags,
): ReportRequest {
  if (html === undefined && !keep) {
    return asked;
  }
  const { measures, details, ...rest } = asked;
  const needed = html === undefined ? HISTORY_REPORT_REQUEST : DASHBOARD_REPORT_REQUEST;
  const { detailedMeasures } = needed;
  return {
    ...rest,
    measures: [...measures, ...detailedMeasures],
    detailedMeasures: details.some((detail) => detail !== 'findings')
      ? [...measures, ...detailedMeasures]
      : detailedMeasures,
    details: [...details, ...needed.details],
  };
}

function correctionNotices({ corrected }: Evaluation): Notice[] {
  const message = `The gold has ${counted(corrected?.count ?? 0, 'correction')}. Add --original-gold to score without them.`;
  return corrected ? [{ severity: 'warning', message }] : [];
}

function checkFiles(paths: string[], flags: EvaluateFlags): void {
  const { causes, errors, html, keep, training = [] } = flags;
  // Mistakes in the gold can be ranked without any system.
  if (paths.length < (causes ? 1 : 2)) {
    throw new UsageError('name the gold and at least one system');
  }
  refuseRepeatedStdin([...paths, ...training]);
  if (keep && paths[0] === '-') {
    throw new UsageError('--keep stores the run beside the gold, which must be a file or a folder');
  }
  if (errors !== undefined && html !== undefined && resolve(errors) === resolve(html)) {
    throw new UsageError('--errors and --html name the same file');
  }
}

async function checkOutputs(request: EvaluationRequest, flags: EvaluateFlags): Promise<void> {
  const { gold, systems, texts = [], featuresFile, vocabulary } = request;
  const inputs = [
    gold,
    ...systems,
    ...texts,
    ...(flags.training ?? []),
    featuresFile,
    flags.typeWeights,
    ...(await filesOfLinker(vocabulary)),
  ];
  for (const output of [flags.errors, flags.html].filter((path) => path !== undefined)) {
    await checkOutput(output, { inputs, isOutput: isReport });
  }
  if (flags.keep) {
    // A history of a newer version is refused before the work, not after it.
    await readRuns(gold, () => undefined);
  }
}

function outputOf(report: Evaluation, flags: EvaluateFlags, measures: Measure[]): string {
  const { overall } = flags;
  if (flags.tab) {
    const fractional = new Set(
      measures.filter(({ isFractional }) => isFractional).map(({ name }) => name),
    );
    return formatTab(report.systems[0], { fractional, overall });
  }
  if (flags.analyze) {
    const { analysis = [] } = report.systems[0];
    const lines = flags.unique ? [...new Set(analysis)] : analysis;
    return (flags.summary ? summarizeLines(lines) : lines).map((line) => `${line}\n`).join('');
  }
  return formatReport(report, { overall });
}

/** neleval silently drops the classes and documents that the gold lacks, which makes its micro average look better than the score. */
function unaveragedParts({ systems }: Report): Notice[] {
  return systems.flatMap(({ name, byType, byDocument }) =>
    Object.entries({ classes: byType, documents: byDocument }).flatMap(([kind, breakdown]) => {
      const count = breakdown?.parts.filter(({ inGold }) => !inGold).length ?? 0;
      const message = `The averages leave out the ${kind} that only ${name} has (${count}).`;
      return count > 0 ? [{ severity: 'info' as const, message }] : [];
    }),
  );
}

/** Below this, resampling documents shows too little of how scores vary. */
const ENOUGH_DOCUMENTS = 10;

function fewDocuments({ gold, resampling }: Report): Notice[] {
  const message =
    `Intervals and tests resample whole documents, and the gold has only ${gold.documents}. ` +
    'The intervals are too narrow, and the bootstrap test is too sure.';
  return resampling && gold.documents < ENOUGH_DOCUMENTS ? [{ severity: 'warning', message }] : [];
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

/** A notice's message, followed by the option that would help. */
function withRemedy({ message, remedy }: Notice): string {
  switch (remedy?.kind) {
    case 'ignorePrefixes':
      return `${message} Add --ignore-prefixes to accept them.`;
    case 'unreviewed':
      return `${message} Add --unreviewed to score them as gold.`;
    case 'inBranches':
      return `${message} Add --in-branches to score only those branches.`;
    case 'goldDocuments':
      return `${message} Add --documents gold to score only its documents.`;
    case 'className':
      return `${message} To score one class, add an option such as --class ${remedy.classNames[0]}.`;
    case undefined:
      return message;
  }
}
