import { linkedIds, type Mention } from '../model/mention';
import type { ListStyle } from './settings';
import type { Resources } from './work';

const MIN_LEAD = 3;

/**
 * How mentions that share words are marked. Corpora for OBO ontologies give each mention one
 * concept, and those for thesauri such as MeSH mark the whole list.
 */
export function listStyleOf({ settings, nested, statistics, model }: Resources): ListStyle {
  if (settings.lists !== undefined) {
    return settings.lists;
  }
  if (nested) {
    return 'extended';
  }
  return model?.lists ?? (statistics.labelHabits.isOboOntology ? 'gapped' : 'composite');
}

/** The style that people have used, if they have done so several times and clearly prefer it. */
export function listStyleIn(marked: readonly Mention[]): ListStyle | undefined {
  const gapped = marked.filter(({ spans }) => spans.length > 1).length;
  const composite = marked.filter((mention) => linkedIds(mention).length > 1).length;
  if (Math.abs(gapped - composite) < MIN_LEAD + Math.min(gapped, composite)) {
    return undefined;
  }
  return gapped > composite ? 'gapped' : 'composite';
}
