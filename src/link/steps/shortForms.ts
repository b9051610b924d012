import { sortDrafts } from '../drafts';
import { findAbbreviatedTerms } from '../shortForms/abbreviatedTerms';
import { findImpliedModifiers } from '../shortForms/impliedModifiers';
import { findPartsOfTerms } from '../shortForms/partsOfTerms';
import type { Step } from '../work';

/** Finds the terms that a text shortens because it gives the missing words elsewhere. */
export const findShortForms: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    return;
  }
  for (const find of [findAbbreviatedTerms, findPartsOfTerms, findImpliedModifiers]) {
    const found = find(work, resources);
    if (found.length > 0) {
      work.drafts = work.drafts.concat(found);
      sortDrafts(work.drafts);
    }
  }
};
