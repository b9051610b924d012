import { InputError } from '../text/problems';
import { align, countOutcomes } from './align';
import { prepareSides, type ScoringOptions } from './annotations';
import { describeCases } from './cases';
import { classNamesOf, type Corpus } from './corpus';
import { scoreMeasures } from './measures';
import { comparisonNotices, goldNotices } from './notices';
import type { Notice, Report, SystemReport } from './report';

export interface EvaluationOptions extends ScoringOptions {
  /** Also lists every span in its context, which scores alone do not need. */
  withCases?: boolean;
}

/** Scores each system against the gold. */
export function evaluate(gold: Corpus, systems: Corpus[], options: EvaluationOptions): Report {
  const classNames = classNamesOf(gold);
  requireClass(gold, classNames, options.className);

  const mentions = prepareSides(gold, { name: '', documents: new Map() }, options).gold.length;
  const results = systems.map((system) => evaluateSystem(gold, system, options));
  const notices = [
    ...goldNotices(gold, mentions, options),
    ...results.flatMap((result) => result.notices),
  ];
  return {
    gold: { name: gold.name, documents: gold.documents.size, mentions },
    classNames,
    systems: results.map(({ report }) => report),
    notices: [
      ...notices.filter(({ severity }) => severity === 'warning'),
      ...notices.filter(({ severity }) => severity === 'info'),
    ],
  };
}

function evaluateSystem(
  gold: Corpus,
  system: Corpus,
  options: EvaluationOptions,
): { report: SystemReport; notices: Notice[] } {
  const sides = prepareSides(gold, system, options);
  const pairs = align(sides);
  const report = {
    name: system.name,
    documents: system.documents.size,
    mentions: sides.system.length,
    measures: scoreMeasures(sides),
    outcomes: countOutcomes(pairs),
    cases: options.withCases ? describeCases(pairs, options.knowledgeBase) : [],
  };
  return { report, notices: comparisonNotices({ gold, system, sides, options }) };
}

function requireClass(gold: Corpus, classNames: string[], className: string | undefined): void {
  if (className === undefined || classNames.includes(className)) {
    return;
  }
  const known = classNames.length > 0 ? `its classes are ${classNames.join(', ')}` : 'it has none';
  throw new InputError(gold.name, undefined, `the gold has no class "${className}"; ${known}`);
}
