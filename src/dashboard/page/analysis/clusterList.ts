import type { TrueClusters } from '../../../evaluate/clusters/report';
import type { Choices } from './choices';

const COLLATOR = new Intl.Collator('en', { numeric: true });

/**
 * Returns the clusters whose name or id contains the search text, sorted. In a tie, the cluster
 * with more records merged in comes first.
 */
export function listClusters(
  clusters: TrueClusters,
  candidates: number[],
  { search, sortBy, descending }: Pick<Choices, 'search' | 'sortBy' | 'descending'>,
): number[] {
  const { id, name, size, unpredicted, errors } = clusters;
  const wanted = search.trim().toLowerCase();
  const matches = (cluster: number) =>
    [name[cluster], id[cluster]].some((text) => text.toLowerCase().includes(wanted));
  const numbers = sortBy === 'name' ? undefined : { size, unpredicted, ...errors }[sortBy];
  const compare = (a: number, b: number) =>
    numbers ? numbers[a] - numbers[b] : COLLATOR.compare(name[a], name[b]);
  const direction = descending ? -1 : 1;
  return candidates
    .filter(matches)
    .sort((a, b) => direction * compare(a, b) || errors.count_extra[b] - errors.count_extra[a]);
}

/** Returns the id to show beside a cluster's name, unless it repeats the name or was generated. */
export function idBeside({ id, name }: Pick<TrueClusters, 'id' | 'name'>, cluster: number): string {
  if (id[cluster].startsWith('NIL@')) {
    return 'NIL';
  }
  return id[cluster] === name[cluster] || id[cluster].startsWith('unassigned:') ? '' : id[cluster];
}
