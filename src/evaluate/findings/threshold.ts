import { thresholdCurve } from '../statistics/curve';
import { contrast, restOf, SIGNIFICANT } from './significance';
import { plainly } from './structure';
import type { Item, Test } from './survey';
import { howMany } from './wording';

/**
 * Tests whether the least confident answers do more harm than good. A threshold cannot spare the
 * errors of other findings, so it is offered only if those are the smaller part.
 */
export const lowConfidence: Test = (survey) => {
  const hasScores = survey.run.sides.system.some(
    ({ mention }) => mention.provenance?.confidence !== undefined,
  );
  const best =
    survey.hasSpans && hasScores ? thresholdCurve(survey.run.rows).bestThreshold : undefined;
  if (best?.measure !== survey.measure) {
    return undefined;
  }
  const answers = survey.items.filter(({ system }) => survey.counts(system));
  const under = answers.filter(
    ({ system }) => (system?.mention.provenance?.confidence ?? Infinity) < best.threshold,
  );
  const rateOf = (items: Item[]) => ({
    hits: items.filter(({ fault }) => fault).length,
    size: items.length,
  });
  const errors = under.filter(({ fault }) => fault);
  return (
    errors.filter(({ isTaken }) => isTaken).length < errors.length / 2 &&
    contrast(rateOf(under), restOf(rateOf(answers), rateOf(under))) >= SIGNIFICANT &&
    plainly(errors, (count) => ({
      kind: 'lowConfidence',
      summary: `${errors.length === under.length ? `All ${count} of its` : `${count} of its ${howMany(under)}`} answers with a confidence under ${best.rounded} are wrong.`,
      fscoreIfFixed: best.fscore,
      advice:
        'Drop those answers. Confirm the threshold on other texts, as it was chosen on these.',
      action: {
        kind: 'rescore',
        label: `Score from ${best.rounded}`,
        options: { minConfidence: best.rounded },
      },
    }))
  );
};
