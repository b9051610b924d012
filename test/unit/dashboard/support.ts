import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { documentOf } from '../evaluate/causesSupport';

/** The report on one system. Both sides are texts marked up as in "a [cold|D1|Disease] day". */
export async function reportOf(gold, system) {
  const corpusOf = (source) => collectCorpus('', [documentOf(source)]);
  const report = evaluate(await corpusOf(gold), [await corpusOf(system)], { details: ['causes'] });
  return report.systems[0];
}

export const wordsAt = (cases, indexes) => indexes.map((index) => cases[index].context.mention);

/** Links: 1 right, 4 wrong and 4 not found, so F1 is 2 / 10. */
export const GOLD = '[gout|A|X] [cold|B|X] [Cold|B|X] [flu|C|Y] pain [ache|NIL] [bad cough|D|X]';
export const SYSTEM = '[gout|A|X] [cold|E|X] [Cold|E|Y] flu [pain|F|X] [ache|NIL] bad [cough|D|X]';
