import { collectCorpus } from '../../../src/evaluate/corpus';
import { evaluate } from '../../../src/evaluate/evaluate';
import { documentOf } from '../evaluate/causesSupport';

/** The gold and the systems are texts marked up as in "a [cold|D1|Disease] day". */
export async function evaluationOf(gold, systems, options) {
  const [first, ...others] = await Promise.all(
    [gold, ...systems].map((source) => collectCorpus('', [documentOf(source)])),
  );
  return evaluate(first, others, { details: ['causes'], ...options });
}

/** The report on one system. */
export async function reportOf(gold, system, options) {
  return (await evaluationOf(gold, [system], options)).systems[0];
}

/** Returns the cases of the first system. */
export const errorsOf = ({ systems: [{ cases }] }) => cases.filter(({ cause }) => cause);

export const wordsAt = (cases, indexes) => indexes.map((index) => cases[index].context.mention);

/** Links: 1 right, 4 wrong and 4 not found, so F1 is 2 / 10. */
export const GOLD = '[gout|A|X] [cold|B|X] [Cold|B|X] [flu|C|Y] pain [ache|NIL] [bad cough|D|X]';
export const SYSTEM = '[gout|A|X] [cold|E|X] [Cold|E|Y] flu [pain|F|X] [ache|NIL] bad [cough|D|X]';
