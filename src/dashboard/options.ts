// The scoring options, as the dashboard shows and changes them.
import { scoringChoiceEntries, type ScoringChoices } from '../evaluate/choices';

export type OptionName = keyof ScoringChoices;
export const OPTION_NAMES = Object.keys(scoringChoiceEntries) as OptionName[];

/** The ways to compare ids, with their menu labels. */
export const ID_RULES = {
  usual: 'Ids in any spelling',
  ignorePrefixes: 'Ids without prefixes',
  exactIds: 'Ids letter for letter',
};

export type IdRule = keyof typeof ID_RULES;
export const ID_RULE_NAMES = Object.keys(ID_RULES) as IdRule[];

export function idRuleOf({ literal, exactIds, ignorePrefixes }: ScoringChoices): IdRule {
  if (literal || exactIds) {
    return 'exactIds';
  }
  return ignorePrefixes ? 'ignorePrefixes' : 'usual';
}

export function optionsFor(rule: IdRule): ScoringChoices {
  return { ignorePrefixes: rule === 'ignorePrefixes', exactIds: rule === 'exactIds' };
}

/**
 * Lists the active options that have no menu. A warning's button or a named evaluation sets them.
 */
export function rareOptionsOf(options: ScoringChoices) {
  const { inBranches, unreviewed, documents, literal, minConfidence } = options;
  const labels: [OptionName, string | false | undefined][] = [
    ['inBranches', inBranches && 'Suggested branches'],
    ['unreviewed', unreviewed && 'Suggestions as gold'],
    ['documents', documents && { gold: "The gold's documents", all: 'All documents' }[documents]],
    ['literal', literal && 'Everything as written'],
    ['minConfidence', minConfidence !== undefined && `Confidence from ${minConfidence}`],
  ];
  return labels.flatMap(([name, label]) => (label ? [{ name, label }] : []));
}

/** Describes the options, as in "class Disease, ids without prefixes". */
export function describeOptions(options: ScoringChoices): string {
  const classes = options.className === undefined ? 'all classes' : `class ${options.className}`;
  const others = [ID_RULES[idRuleOf(options)], ...rareOptionsOf(options).map(({ label }) => label)];
  return `${classes}, ${others.join(', ').toLowerCase()}`;
}

export function haveSameOptions(a: ScoringChoices, b: ScoringChoices): boolean {
  return describeOptions(a) === describeOptions(b);
}
