import { scoringChoicesOf, type ScoringChoices } from '../evaluate/choices';
import { DEFAULT_MEASURES, type Detail, type ReportRequest } from '../evaluate/evaluate';
import { parseMeasures, UnknownMeasure, type Measure } from '../evaluate/measures/measure';
import type { TypeWeights } from '../evaluate/measures/sets';
import { flag, repeatable, single, UsageError, wholeNumber, type Flags } from './command';
import { FILTER_OPTIONS } from './filterOptions';
import {
  formatOption,
  BRANCH_OPTIONS,
  inputOptions,
  KB_OPTION,
  REFRESH_OPTION,
  SCORING_OPTIONS,
  TRUST_OPTION,
} from './options';

const MAX_TRIALS = 1_000_000;

export const EVALUATE_OPTIONS = {
  kb: KB_OPTION,
  ...FILTER_OPTIONS,
  name: single('--name <NAME>', 'run an evaluation that referent.json names'),
  html: single('--html <OUT>', 'also write the dashboard as one offline file'),
  keep: flag('--keep', 'add the run to the history beside the gold; see "referent runs"'),
  note: single('--note <TEXT>', 'with --keep, what is special about this run'),
  ...SCORING_OPTIONS,
  ...BRANCH_OPTIONS,
  inBranches: flag('--in-branches', 'score only the branches that referent.json suggests'),
  literal: flag('--literal', 'score everything as it is written, as neleval does'),
  minConfidence: single(
    '--min-confidence <P>',
    "leave out a system's mentions with a lower confidence",
    parseConfidence,
  ),
  measures: repeatable(
    '-m, --measure <M>',
    'a name, a group such as tac14, or aggregator:filter:key',
  ),
  typeWeights: single(
    '--type-weights <FILE>',
    'part credit for near classes: gold class, system class, weight',
  ),
  byType: flag('--by-type', 'also score each class'),
  byDocument: flag('--by-doc', 'also score each document'),
  overall: flag('--overall', 'with --by-type or --by-doc, give only the averages'),
  intervals: flag('--intervals', 'bootstrap confidence intervals'),
  significance: flag(
    '--significance',
    'paired permutation and bootstrap tests between the systems',
  ),
  trials: single(
    '--trials <N>',
    'for intervals and significance; 2500 by default',
    wholeNumber('--trials', 1, MAX_TRIALS),
  ),
  seed: single(
    '--seed <N>',
    'for intervals and significance; 0 by default',
    wholeNumber('--seed', 0, 2 ** 32 - 1),
  ),
  curve: flag('--curve', 'precision and recall against the confidence threshold, and the best one'),
  causes: flag('--causes', 'suggest a cause for each error, and rank likely mistakes in the gold'),
  training: repeatable(
    '--training <GOLD>',
    'what the systems were trained on, for findings on unseen words and concepts',
  ),
  errors: single('--errors <OUT>', 'write each error with its offsets and context as CSV'),
  clusters: flag('--clusters', 'the cluster metrics'),
  features: single('--features <FILE>', 'add a table of your own to the tree of cluster errors'),
  json: flag('--json', 'print JSON instead of tables'),
  tab: flag('--tab', 'print scores as neleval evaluate does'),
  analyze: flag('--analyze', 'print outcomes as neleval analyze does'),
  summary: flag('--summary', 'with --analyze, print how often each outcome occurs'),
  unique: flag('--unique', 'with --analyze, leave out repeated lines'),
  thresholds: repeatable(
    '--fail-under <MEASURE=F1>',
    'exit with 1 if a system scores lower, with 2 if a record was skipped',
    parseThreshold,
  ),
  trust: TRUST_OPTION,
  refresh: REFRESH_OPTION,
  ...inputOptions(),
  goldFormat: formatOption('--gold-from', 'as --from, for the gold alone'),
  systemFormat: formatOption('--system-from', 'as --from, for the systems alone'),
  texts: repeatable('--texts <INPUT>', 'a file or folder with the texts, for a gold that has none'),
};

export type EvaluateFlags = Flags<typeof EVALUATE_OPTIONS>;

/** A flag overrides what a named evaluation says. */
export function choicesOf(flags: EvaluateFlags, named: ScoringChoices = {}): ScoringChoices {
  const exactIds = flags.ignorePrefixes ? undefined : named.exactIds;
  const inBranches = (flags.only ?? flags.except) ? true : named.inBranches;
  return scoringChoicesOf({ ...named, exactIds, inBranches, ...flags });
}

export interface Threshold {
  measure: string;
  fscore: number;
}

function parseThreshold(option: string): Threshold {
  const [, measure, number] = /^(.*)=(\d*\.?\d+)$/.exec(option) ?? [];
  if (number === undefined || Number(number) > 1) {
    throw new UsageError(
      `--fail-under takes a measure and an F1 from 0 to 1, as in entity_match=0.8, not "${option}"`,
    );
  }
  if (checkedMeasures([measure]).length > 1) {
    throw new UsageError(`--fail-under takes one measure, and ${measure} is a group`);
  }
  return { measure, fscore: Number(number) };
}

/** Other systems' scores may be on any scale, such as log probabilities. */
export function parseConfidence(written: string): number {
  if (written.trim() === '' || !Number.isFinite(Number(written))) {
    throw new UsageError(`--min-confidence takes a number, such as 0.8, not "${written}"`);
  }
  return Number(written);
}

export function checkedMeasures(names: string[], typeWeights?: TypeWeights): Measure[] {
  try {
    return parseMeasures(names, typeWeights);
  } catch (error) {
    throw error instanceof UnknownMeasure ? new UsageError(error.message) : error;
  }
}

/** The measures and details that the flags ask for. */
export function reportRequestOf(
  flags: EvaluateFlags,
): ReportRequest & { measures: string[]; details: Detail[] } {
  const { thresholds = [], trials, seed } = flags;
  const asked: Partial<Record<Detail, unknown>> = {
    byType: flags.byType,
    byDocument: flags.byDocument,
    intervals: flags.intervals,
    significance: flags.significance,
    curve: flags.curve,
    analysis: flags.analyze,
    causes: flags.causes ?? flags.errors,
    texts: flags.errors,
    findings: !flags.tab && !flags.analyze,
    clusters: flags.clusters ?? flags.features,
  };
  const measures = flags.measures ?? (flags.tab ? ['all'] : DEFAULT_MEASURES);
  const canResample = checkedMeasures(measures).some(({ addsUp }) => addsUp);
  if ((flags.intervals || flags.significance) && !canResample) {
    throw new UsageError('clustering measures reach across documents, and cannot be resampled');
  }
  return {
    measures: [...measures, ...thresholds.map(({ measure }) => measure)],
    details: (Object.keys(asked) as Detail[]).filter((detail) => asked[detail]),
    resampling: { ...(trials !== undefined && { trials }), ...(seed !== undefined && { seed }) },
  };
}

/** Refuses flags that would be ignored, as their user expects something else. */
export function checkCombination(flags: EvaluateFlags, systemCount: number): void {
  const rules: [unknown, string][] = [
    [
      [flags.json, flags.tab, flags.analyze].filter(Boolean).length > 1,
      'choose one of --json, --tab and --analyze',
    ],
    [
      flags.ignorePrefixes && (flags.exactIds || flags.literal),
      '--ignore-prefixes does not go with --exact-ids or --literal',
    ],
    [flags.note !== undefined && !flags.keep, '--note goes with --keep'],
    [flags.keep && systemCount === 0, '--keep needs a system'],
    [flags.thresholds && systemCount === 0, '--fail-under needs a system'],
    [(flags.summary || flags.unique) && !flags.analyze, '--summary and --unique go with --analyze'],
    [
      flags.overall && !flags.byType && !flags.byDocument,
      '--overall goes with --by-type or --by-doc',
    ],
    [flags.significance && systemCount < 2, '--significance needs at least two systems'],
    [
      (flags.tab || flags.analyze || flags.errors) && systemCount !== 1,
      '--tab, --analyze and --errors take one system',
    ],
    [
      (flags.tab || flags.analyze) &&
        (flags.intervals || flags.training || flags.curve || flags.causes || flags.clusters),
      '--tab and --analyze print only what neleval does; use --json for the rest',
    ],
  ];
  const broken = rules.find(([isBroken]) => isBroken);
  if (broken) {
    throw new UsageError(broken[1]);
  }
}
