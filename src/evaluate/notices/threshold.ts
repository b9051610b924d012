import { counted } from '../../util/strings';
import type { PreparedMentions, ScoringOptions } from '../prepare';
import type { Notice } from '../report';
import { info, warning } from './notice';

/** Says what `minConfidence` did to a system's mentions. */
export function thresholdNotices(name: string, sides: PreparedMentions<ScoringOptions>): Notice[] {
  const { minConfidence } = sides.rules;
  if (minConfidence === undefined) {
    return [];
  }
  const kept = sides.system.concat(sides.misplaced);
  const unscored = kept.filter(({ mention }) => mention.provenance?.confidence === undefined);
  const dropped = sides.underThreshold.map(({ mention }) => mention.provenance?.confidence ?? 0);
  if (dropped.length === 0 && unscored.length === kept.length) {
    return [warning(`${name} gives no confidences, so the threshold leaves nothing out.`)];
  }
  if (unscored.length === kept.length) {
    const highest = dropped.reduce((a, b) => Math.max(a, b));
    return [
      warning(`No confidence of ${name} reaches ${minConfidence}; the highest is ${highest}.`),
    ];
  }
  const rest = unscored.length > 0 ? ` Kept: ${unscored.length} without a confidence.` : '';
  const mentions = counted(dropped.length, 'mention');
  return [
    info(`Left out of ${name}: ${mentions} with a confidence under ${minConfidence}.${rest}`),
  ];
}
