import { canonicalIds } from '../../kb/idRules';
import { type Annotation, idsOfLink } from '../annotations';
import type { Evidence } from './evidence';
import type { ElevantCategory } from './types';
import { sharesClass, wordsAt } from './wording';

// The Wikidata classes that ELEVANT's benchmarks use, and their usual names in other corpora.
const LOCATION = 'Q27096213|LOC|GPE|Location|Place';
const PERSON = 'Q215627|Q95074|PER|Person';
const ETHNICITY = 'Q33829|NORP|Ethnicity';
const LANGUAGE = 'Q17376908|Language';

/** ELEVANT has a list of demonyms. This pattern of English endings approximates that list. */
const DEMONYM = /^\p{Lu}.*(an|ish|ese|[lqnt]i|ch)s?$/u;

/** Returns the ELEVANT categories of a wrong link on a correct span. */
export function disambiguationCategories(
  gold: Annotation,
  system: Annotation,
  evidence: Evidence,
): ElevantCategory[] {
  const categories = [confusionOf(gold, system, evidence)];
  const written = system.mention.meanings.map(({ id }) => id);
  const candidates = canonicalIds(written, evidence.concepts.rules);
  if (candidates.length === 0 || gold.ids.length === 0) {
    return categories;
  }
  if (!gold.ids.every((id) => candidates.includes(id))) {
    categories.push('DISAMBIGUATION_CANDIDATES_WRONG');
  } else if (candidates.length > 1) {
    categories.push('DISAMBIGUATION_MULTI_CANDIDATES_WRONG');
  }
  return categories;
}

function confusionOf(gold: Annotation, system: Annotation, evidence: Evidence): ElevantCategory {
  const { concepts, usage } = evidence;
  const words = wordsAt(gold);
  const name = (gold.ids.length === 1 && concepts.nameOf(gold.ids[0])) || '';
  const isA = (classes: string, ids: readonly string[], own?: string) =>
    ids.some((id) => sharesClass(own ?? concepts.classOf(id) ?? '', classes));
  const goldIsA = (...classes: string[]) =>
    isA(classes.join('|'), gold.ids, gold.mention.className);

  const isPlaceAdjective = goldIsA(LOCATION) && name !== '' && !name.includes(words);
  if (DEMONYM.test(words) && (isPlaceAdjective || goldIsA(ETHNICITY, LANGUAGE))) {
    return 'DISAMBIGUATION_DEMONYM_WRONG';
  }
  // ELEVANT measures popularity by Wikipedia's links. Here the popular link is the one that the
  // gold gives these words most often.
  const popular = usage.popularLinks(words);
  if (
    gold.ids.length > 0 &&
    !goldIsA(LOCATION, PERSON, ETHNICITY) &&
    isA(LOCATION, system.ids, system.mention.className) &&
    ([...popular].some((link) => isA(LOCATION, idsOfLink(link))) ||
      concepts.nameOf(system.ids[0]) === words)
  ) {
    return 'DISAMBIGUATION_METONYMY_WRONG';
  }
  if (words !== '' && name.includes(' ') && name !== words && name.includes(words)) {
    return 'DISAMBIGUATION_PARTIAL_NAME_WRONG';
  }
  return popular.has(system.linkKey) && !popular.has(gold.linkKey)
    ? 'DISAMBIGUATION_RARE_WRONG'
    : 'DISAMBIGUATION_WRONG_OTHER';
}
