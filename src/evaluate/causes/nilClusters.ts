import { concatMap } from '../../util/collections';
import type { Pair } from '../align';
import type { Annotation } from '../annotations';
import type { RuleInput } from './ruleInput';
import { Tally } from './tally';

/** Finds the NIL mentions that both sides cluster, but with different sets of other mentions. */
export function wrongClusters(pairs: Pair[]): Map<Pair, RuleInput['cluster']> {
  const clustered = concatMap(pairs, (pair) => {
    const right = clusterOf(pair.gold);
    const chosen = clusterOf(pair.system);
    return right === undefined || chosen === undefined ? [] : [{ pair, right, chosen }];
  });
  const byGold = new Tally();
  const bySystem = new Tally();
  for (const { right, chosen } of clustered) {
    byGold.add(right, chosen);
    bySystem.add(chosen, right);
  }
  const wrong = new Map<Pair, RuleInput['cluster']>();
  for (const { pair, right, chosen } of clustered) {
    const shared = byGold.count(right, chosen);
    const extra = bySystem.total(chosen) - shared;
    const missing = byGold.total(right) - shared;
    if (extra + missing > 0) {
      wrong.set(pair, { extra, missing });
    }
  }
  return wrong;
}

function clusterOf(annotation: Annotation | undefined): string | undefined {
  const link = annotation?.mention.link;
  return link?.kind === 'nil' ? link.cluster : undefined;
}
