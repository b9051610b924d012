import { sortDrafts } from '../drafts';
import { draftsOfAbbreviatedTerms } from '../shortForms/abbreviatedTerms';
import { draftsOfImpliedModifiers } from '../shortForms/impliedModifiers';
import { draftsOfParts, termsAmong } from '../shortForms/partsOfTerms';
import { findPlaces } from '../shortForms/places';
import { definitionsIn, tokensOf, type Step, type Work } from '../work';

/** Finds the terms that a text shortens because it gives the missing words elsewhere. */
export const findShortForms: Step = (work, resources) => {
  const places = work.hasGivenSpans ? [] : (work.prescan?.shortForms ?? placesIn(work));
  if (places.length === 0) {
    return;
  }
  for (const draftsOf of [draftsOfAbbreviatedTerms, draftsOfParts, draftsOfImpliedModifiers]) {
    const found = draftsOf(places, work, resources);
    if (found.length > 0) {
      work.drafts = work.drafts.concat(found);
      sortDrafts(work.drafts);
    }
  }
};

function placesIn(work: Work) {
  const terms = termsAmong(work.drafts).map(({ spans }) => spans[0]);
  const { text, labelSearch } = work;
  const scanned = { text, tokens: tokensOf(work), definitions: definitionsIn(work), terms };
  return findPlaces(scanned, labelSearch.index);
}
