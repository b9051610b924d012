import * as v from 'valibot';
import { ERROR_METRICS, ESTIMATORS, MENTION_TARGETS } from '../../../evaluate/clusters/report';

export const DEPTHS = [1, 2, 3, 4, 5, 6] as const;
export const SMALLEST_GROUPS = [1, 2, 5, 10, 25, 100] as const;

/** A schema for one of the options, which falls back on the first. */
function oneOf<const Options extends readonly [string, ...string[]]>(options: Options) {
  return v.fallback(v.picklist(options), options[0]);
}

const optionalText = v.fallback(v.optional(v.string()), undefined);

const ChoicesSchema = v.object({
  search: v.fallback(v.string(), ''),
  sortBy: oneOf(['count_missing', 'name', 'size', 'unpredicted', ...ERROR_METRICS]),
  descending: v.fallback(v.boolean(), true),
  /** The id of the chosen true cluster. */
  cluster: optionalText,
  rows: oneOf(['mentions', 'clusters']),
  target: oneOf(MENTION_TARGETS),
  metric: oneOf(ERROR_METRICS),
  estimator: v.fallback(v.picklist(ESTIMATORS), 'pairwise_f'),
  weighting: oneOf(['uniform', 'cluster_size', 'supplied']),
  mentionWeighting: oneOf(['uniform', 'document']),
  shape: oneOf(['sunburst', 'treemap', 'links']),
  depth: v.fallback(v.picklist(DEPTHS), 3),
  smallestGroup: v.fallback(v.optional(v.picklist(SMALLEST_GROUPS)), undefined),
  /** The features that a tree may not use. */
  excluded: v.fallback(v.array(v.string()), []),
  /** The feature whose disparities are shown. Undefined means all features. */
  feature: optionalText,
});

export type Choices = v.InferOutput<typeof ChoicesSchema>;

/** Parses the saved settings of a view. Missing or invalid values get their defaults. */
export function parseChoices(saved: unknown): Choices {
  const result = v.safeParse(ChoicesSchema, saved);
  return result.success ? result.output : v.parse(ChoicesSchema, {});
}

/**
 * Returns the minimum group size. The default hides tiny, noisy groups unless the data is small.
 */
export function smallestGroupOf({ smallestGroup }: Choices, rowCount: number): number {
  return smallestGroup ?? (rowCount >= 200 ? 10 : 1);
}
