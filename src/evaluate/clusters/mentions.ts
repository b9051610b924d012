import { groupBy } from '../../util/collections';
import { type Pair, sideOf } from '../align';
import type { Annotation } from '../annotations';
import { reportOnRecords, type ClusterOptions } from './clusterReport';
import { type FeatureTable, summarizeGroups } from './features';
import { type FeatureOptions, mentionFeatures, textOf } from './mentionFeatures';
import type { ClusterReport } from './report';

type MentionClusterOptions = FeatureOptions &
  Pick<ClusterOptions, 'weights' | 'beta' | 'dropUnassigned'>;

/**
 * Scores entity links as a clustering of spans. A span that only the gold has becomes a predicted
 * singleton. A span that only the system has enlarges its predicted cluster.
 */
export function clusterReportOfMentions(
  pairs: Pair[],
  options: MentionClusterOptions = {},
): ClusterReport {
  const idsByCluster = new Map<string, readonly string[]>();
  const noteCluster = (annotation: Annotation | undefined) => {
    if (!annotation) {
      return undefined;
    }
    const cluster = clusterOf(annotation);
    idsByCluster.set(cluster, annotation.ids);
    return cluster;
  };
  const records = pairs.map(({ subject, gold, system }) => ({
    id: subject.spanKey,
    name: textOf(subject),
    reference: noteCluster(gold),
    prediction: noteCluster(system),
  }));
  const gold = sideOf(pairs, 'gold');
  return reportOnRecords(records, {
    hasNames: records.some(({ name }) => name !== undefined),
    features: clusterFeatures(gold, options),
    weights: options.weights,
    beta: options.beta,
    dropUnassigned: options.dropUnassigned,
    clusterName: (id) => conceptNames(idsByCluster.get(id) ?? [], options),
  });
}

/** Returns a cluster id. A NIL without a cluster, or an unlinked mention, is a singleton. */
function clusterOf({ ids, mention: { link }, spanKey }: Annotation): string {
  if (ids.length > 0) {
    return ids.join('|');
  }
  const cluster = link?.kind === 'nil' ? link.cluster : undefined;
  if (cluster === undefined) {
    return `NIL@${spanKey}`;
  }
  return cluster.startsWith('NIL') ? cluster : `NIL:${cluster}`;
}

function conceptNames(
  ids: readonly string[],
  { knowledgeBase }: FeatureOptions,
): string | undefined {
  const names = ids.map((id) => knowledgeBase?.get(id)?.name);
  return names.some(Boolean) ? names.map((name, part) => name || ids[part]).join(' + ') : undefined;
}

function clusterFeatures(gold: Annotation[], options: FeatureOptions): FeatureTable {
  const rowsByCluster = groupBy(gold.keys(), (row) => clusterOf(gold[row]));
  const groups = [...rowsByCluster.values()];
  const documents = groups.map((rows) => new Set(rows.map((row) => gold[row].document.id)).size);
  return {
    name: 'gold',
    key: 'cluster_id',
    ids: [...rowsByCluster.keys()],
    features: [
      { name: 'documents', kind: 'number', values: documents },
      ...mentionFeatures(gold, gold, options).map((feature) => summarizeGroups(feature, groups)),
    ],
  };
}
