import type { ListStyle } from './settings';
import type { Resources } from './work';

/**
 * How mentions that share words are marked. Corpora for OBO ontologies give each mention one
 * concept, and those for thesauri such as MeSH mark the whole list.
 */
export function listStyleOf({ settings, nested, statistics }: Resources): ListStyle {
  if (settings.lists !== undefined) {
    return settings.lists;
  }
  if (nested) {
    return 'extended';
  }
  return statistics.labelHabits.isOboOntology ? 'gapped' : 'composite';
}
