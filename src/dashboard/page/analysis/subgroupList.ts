import type { Subgroup } from '../../../evaluate/clusters/disparities';
import { counted } from '../../../util/strings';
import type { DisparityAnalysis } from './analysis';

interface SubgroupList {
  /** Worst first. */
  shown: Subgroup[];
  /** Grouped by reason. Each reason completes a phrase such as "3 subgroups …". */
  hidden: { reason: string; subgroups: Subgroup[] }[];
}

/** Sorts subgroups, worst first, and sets aside those that cannot be compared. */
export function listSubgroups(analysis: DisparityAnalysis): SubgroupList {
  const { byFeature, worst, smallestGroup, noun, rows } = analysis;
  const direction = worst === 'lowest' ? 1 : -1;
  const all = byFeature
    .flatMap(({ subgroups, hidden }) => [...subgroups, ...hidden])
    .sort((a, b) => direction * ((a.value ?? 0) - (b.value ?? 0)));
  function reasonToHide({ count, value, interval }: Subgroup): string | undefined {
    if (count === 0) {
      return 'with no cluster that has a prediction';
    }
    if (count === rows.length && byFeature.length > 1) {
      return 'no different from the whole';
    }
    if (value === null) {
      return 'with no pairs to score';
    }
    if (count < smallestGroup) {
      return `with fewer than ${counted(smallestGroup, noun)}`;
    }
    if (interval === null) {
      return count === 1 ? 'with one cluster, so no error bar' : 'scoring 0, so with no error bar';
    }
    return undefined;
  }
  const withReason = (reason?: string) => all.filter((group) => reasonToHide(group) === reason);
  const reasons = new Set(all.flatMap((group) => reasonToHide(group) ?? []));
  return {
    shown: withReason(undefined),
    hidden: [...reasons].map((reason) => ({ reason, subgroups: withReason(reason) })),
  };
}

/** A subgroup is worse or better only if the overall value lies outside its error bar. */
export function verdictOf(
  { interval }: Subgroup,
  whole: number,
  worst: DisparityAnalysis['worst'],
) {
  if (!interval || (interval[0] <= whole && whole <= interval[1])) {
    return 'unclear';
  }
  const side = interval[0] > whole ? 'highest' : 'lowest';
  return side === worst ? 'worse' : 'better';
}
