import { type Pair, sideOf } from '../align';
import { haveClassInCommon } from '../classes';
import { isError } from '../outcomes';
import { type FeatureOptions, mentionFeatures } from './mentionFeatures';
import type { MentionRows } from './report';

/**
 * Builds one table row for each pair, with the features of its gold mention, or else of its system
 * mention.
 */
export function mentionRows(pairs: Pair[], options: FeatureOptions = {}): MentionRows {
  const subjects = pairs.map(({ subject }) => subject);
  const documentIds = new Set(subjects.map(({ document }) => document.id));
  const numbers = new Map([...documentIds].map((id, number) => [id, number]));
  const [inGold, inSystem] = (['gold', 'system'] as const).map(
    (side) => new Set(sideOf(pairs, side).flatMap(({ mention }) => mention.className ?? [])),
  );
  return {
    hasOnlyGoldClasses: (inGold.size > 0 && !haveClassInCommon(inGold, inSystem)) || undefined,
    spanKey: subjects.map(({ spanKey }) => spanKey),
    document: subjects.map(({ document }) => numbers.get(document.id) ?? 0),
    targets: {
      error: pairs.map((pair) => Number(isError(pair.outcome))),
      missed: pairs.map(({ gold, system }) => (gold ? Number(!system) : null)),
      spurious: pairs.map(({ gold, system }) => (system ? Number(!gold) : null)),
      wrong_link: pairs.map((pair) =>
        pair.gold && pair.system ? Number(isError(pair.outcome)) : null,
      ),
    },
    features: mentionFeatures(subjects, sideOf(pairs, 'gold'), options),
  };
}
