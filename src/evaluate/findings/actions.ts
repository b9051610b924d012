// The changes to the vocabulary that findings offer.
import { collapseSpace } from '../../util/strings';
import { isDefinedAbbreviation } from '../causes/abbreviations';
import type { Item, Survey } from './survey';
import type { FindingAction } from './types';
import { commonest, typicalOf } from './wording';

/** As many as a user will read before agreeing. */
export const SHORT_LIST = 12;

/** Offers the recurring words that always have one concept in the gold, and are not yet its name. */
export function addingSynonyms(
  errors: Item[],
  { concepts, targets }: Survey,
): FindingAction | undefined {
  const fit = errors.filter(
    ({ words, subject }) =>
      words.length > 1 &&
      subject.mention.spans.length === 1 &&
      // Such a short form means something else in the next document.
      !isDefinedAbbreviation(subject.document, words) &&
      !concepts.isLabel(words, subject.ids),
  );
  const firsts = commonest(fit, ({ term }) => term).flatMap((same) =>
    same.length > 1 ? [typicalOf(same)] : [],
  );
  const links = new Map(firsts.map(({ term, subject }) => [term, subject.linkKey]));
  for (const { term, subject } of targets) {
    if (links.get(term) !== subject.linkKey) {
      links.delete(term);
    }
  }
  const synonyms = firsts.flatMap(({ term, words, subject }) => {
    const concept = links.has(term) && concepts.of(subject);
    return concept && !concept.obsolete ? [{ text: collapseSpace(words), id: concept.id }] : [];
  });
  return synonyms.length > 0
    ? { kind: 'addSynonyms', synonyms: synonyms.slice(0, SHORT_LIST) }
    : undefined;
}

/** Offers the words that the gold never marks in any case, so that blocking them loses nothing. */
export function blockingTerms(errors: Item[], { targets }: Survey): FindingAction | undefined {
  const marked = new Set(targets.map(({ term }) => term.toLowerCase()));
  const terms = commonest(errors, ({ term }) => term)
    .filter(([{ term }]) => !marked.has(term.toLowerCase()))
    .map((same) => collapseSpace(typicalOf(same).words));
  return terms.length > 0 ? { kind: 'blockTerms', terms } : undefined;
}
