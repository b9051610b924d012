import type { ScoringChoices } from '../evaluate/choices';
import { DEFAULT_MEASURES, type Detail, type ReportRequest } from '../evaluate/evaluate';
import { parseMeasures, UnknownMeasure, type Measure } from '../evaluate/measures/measure';
import type { TypeWeights } from '../evaluate/measures/sets';
import { OWN_LINKER } from '../workspace/config/names';
import { parseOptions, UsageError } from './command';
import { INPUT_HELP, INPUT_OPTIONS } from './options';
import { TRUST_HELP, TRUST_OPTIONS } from './trust';

export const EVALUATE_HELP = [
  '--kb FILE        a knowledge base, or a referent.json; by default the one in this folder',
  `--name NAME      run an evaluation that referent.json names; as a SYSTEM, ${OWN_LINKER} is our own`,
  '--original-gold  leave out the corrections that lie beside the gold',
  '--html OUT       also write the dashboard as one offline file',
  '--class NAME     score only this class',
  '--ignore-prefixes  take ids for the same even if their prefixes differ',
  '--exact-ids      compare ids letter for letter',
  "--unreviewed     take the gold's unreviewed suggestions for gold",
  "--documents gold|all  which documents to score; by default the gold's, if it has texts",
  '--literal        score everything as it is written, as neleval does',
  '-m, --measure M  a name, a group such as tac14, or aggregator:filter:key; repeatable',
  '--type-weights FILE  part credit for near classes: gold class, system class, weight',
  '--by-type, --by-doc  also score each class or document; --overall gives only the averages',
  '--intervals      bootstrap confidence intervals',
  '--significance   paired permutation and bootstrap tests between the systems',
  '--trials N, --seed N  for those two; by default 2500 and 0',
  '--curve          precision and recall against the confidence threshold',
  '--causes         suggest a cause for each error, and rank likely mistakes in the gold',
  '--errors OUT     write the seven-column error report as CSV',
  '--clusters       the cluster metrics; --features FILE adds a table of your own to their tree',
  '--json           print JSON instead of tables',
  '--tab            print scores as neleval evaluate does',
  '--analyze        print outcomes as neleval analyze does; also with --summary and --unique',
  '--fail-under MEASURE=F1  exit with 1 if a system scores lower, with 2 if a record was skipped; repeatable',
  ...TRUST_HELP,
  ...INPUT_HELP,
];

const flag = { type: 'boolean' } as const;
const value = { type: 'string' } as const;
const values = { type: 'string', multiple: true } as const;

export function parseEvaluateOptions(args: string[]) {
  return parseOptions(args, {
    kb: values,
    name: value,
    'original-gold': flag,
    html: value,
    class: value,
    'ignore-prefixes': flag,
    'exact-ids': flag,
    unreviewed: flag,
    documents: value,
    literal: flag,
    measure: { ...values, short: 'm' },
    'type-weights': value,
    'by-type': flag,
    'by-doc': flag,
    overall: flag,
    intervals: flag,
    significance: flag,
    trials: value,
    seed: value,
    curve: flag,
    causes: flag,
    errors: value,
    clusters: flag,
    features: value,
    json: flag,
    tab: flag,
    analyze: flag,
    summary: flag,
    unique: flag,
    'fail-under': values,
    ...TRUST_OPTIONS,
    ...INPUT_OPTIONS,
  });
}

export type EvaluateFlags = ReturnType<typeof parseEvaluateOptions>['values'];

/** A flag overrides what a named evaluation says. */
export function choicesOf(flags: EvaluateFlags, named: ScoringChoices = {}): ScoringChoices {
  const { documents = named.documents } = flags;
  if (documents !== undefined && documents !== 'gold' && documents !== 'all') {
    throw new UsageError(`--documents takes gold or all, not "${documents}"`);
  }
  const ignoresPrefixes = flags['ignore-prefixes'];
  return {
    className: flags.class ?? named.className,
    ignorePrefixes: ignoresPrefixes ?? named.ignorePrefixes,
    exactIds: flags['exact-ids'] ?? (ignoresPrefixes ? undefined : named.exactIds),
    unreviewed: flags.unreviewed ?? named.unreviewed,
    documents,
    literal: flags.literal ?? named.literal,
  };
}

export interface Threshold {
  measure: string;
  fscore: number;
}

export function parseThreshold(option: string): Threshold {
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

export function checkedMeasures(names: string[], typeWeights?: TypeWeights): Measure[] {
  try {
    return parseMeasures(names, typeWeights);
  } catch (error) {
    throw error instanceof UnknownMeasure ? new UsageError(error.message) : error;
  }
}

const MAX_TRIALS = 1_000_000;

export function questionsOf(
  flags: EvaluateFlags,
  thresholds: Threshold[],
): ReportRequest & { measures: string[]; details: Detail[] } {
  const asked: Partial<Record<Detail, unknown>> = {
    byType: flags['by-type'],
    byDocument: flags['by-doc'],
    intervals: flags.intervals,
    significance: flags.significance,
    curve: flags.curve,
    analysis: flags.analyze,
    causes: flags.causes ?? flags.errors,
    clusters: flags.clusters ?? flags.features,
  };
  const measures = flags.measure ?? (flags.tab ? ['all'] : DEFAULT_MEASURES);
  const canResample = checkedMeasures(measures).some(({ addsUp }) => addsUp);
  if ((flags.intervals || flags.significance) && !canResample) {
    throw new UsageError('clustering measures reach across documents, and cannot be resampled');
  }
  return {
    measures: [...measures, ...thresholds.map(({ measure }) => measure)],
    details: (Object.keys(asked) as Detail[]).filter((detail) => asked[detail]),
    resampling: {
      ...(flags.trials !== undefined && {
        trials: wholeNumber('--trials', flags.trials, 1, MAX_TRIALS),
      }),
      ...(flags.seed !== undefined && { seed: wholeNumber('--seed', flags.seed, 0, 2 ** 32 - 1) }),
    },
  };
}

function wholeNumber(option: string, written: string, least: number, most: number): number {
  if (!/^\d+$/.test(written) || Number(written) < least || Number(written) > most) {
    throw new UsageError(
      `${option} takes a whole number from ${least} to ${most}, not "${written}"`,
    );
  }
  return Number(written);
}

/** Refuses flags that would be ignored, as their user expects something else. */
export function checkCombination(flags: EvaluateFlags, systemCount: number): void {
  const rules: [unknown, string][] = [
    [
      [flags.json, flags.tab, flags.analyze].filter(Boolean).length > 1,
      'choose one of --json, --tab and --analyze',
    ],
    [
      flags['ignore-prefixes'] && (flags['exact-ids'] || flags.literal),
      '--ignore-prefixes does not go with --exact-ids or --literal',
    ],
    [flags['fail-under'] && systemCount === 0, '--fail-under needs a system'],
    [(flags.summary || flags.unique) && !flags.analyze, '--summary and --unique go with --analyze'],
    [
      flags.overall && !flags['by-type'] && !flags['by-doc'],
      '--overall goes with --by-type or --by-doc',
    ],
    [flags.significance && systemCount < 2, '--significance needs at least two systems'],
    [
      (flags.tab || flags.analyze || flags.errors) && systemCount !== 1,
      '--tab, --analyze and --errors take one system',
    ],
    [
      (flags.tab || flags.analyze) &&
        (flags.intervals || flags.curve || flags.causes || flags.clusters),
      '--tab and --analyze print only what neleval does; use --json for the rest',
    ],
  ];
  const broken = rules.find(([isBroken]) => isBroken);
  if (broken) {
    throw new UsageError(broken[1]);
  }
}
