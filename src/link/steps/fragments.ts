import { isSymbol } from '../../kb/symbols';
import { extent } from '../../text/span';
import { isLarge } from '../doubts';
import { leaveOpen } from '../drafts';
import type { Draft, Step } from '../work';

const HYPHENS = ['-', '\u2010'];
const WORD_BEFORE = /(?<=[\p{L}\p{N}][-\u2010])/uy;
const SYMBOL_BEFORE = /(?<=[\p{Lu}\p{N}]{2}[-\u2010]{1,2})/uy;
const SYMBOL_AFTER = /[-\u2010]{1,2}[\p{Lu}\p{N}]{2}/uy;
const TYPE_BEFORE = /(?<=\btype (?:[IV]{1,4}|\d)[A-Z]? )/iy;
const TYPE_AFTER = / type (?:[IV]{1,4}|\d|[A-Z])[A-Za-z]?\b/y;

/**
 * Leaves open the matches that are only a piece of a longer term, which the knowledge base lacks:
 * "papillary carcinoma" in "non-papillary carcinoma".
 */
export const doubtFragments: Step = (work, resources) => {
  if (work.hasGivenSpans || resources.nested || !isLarge(resources)) {
    return;
  }
  for (const draft of work.drafts) {
    if (draft.link && !isChosenByPeople(draft) && isFragment(draft, work.text)) {
      leaveOpen(draft, 'The words seem to be only a piece of a longer term.');
    }
  }
};

function isChosenByPeople({ provenance, isTagged }: Draft): boolean {
  return (
    isTagged === true || provenance?.strategy === 'memory' || provenance?.matcher === 'pattern'
  );
}

function isFragment({ spans }: Draft, text: string): boolean {
  const { start, end } = extent(spans);
  if (matchesAt(TYPE_BEFORE, text, start) || matchesAt(TYPE_AFTER, text, end)) {
    return true;
  }
  if (!HYPHENS.includes(text[start - 1]) && !HYPHENS.includes(text[end])) {
    return false;
  }
  const words = text.slice(start, end);
  // A name keeps its meaning in a compound such as "anti-Merkel".
  return isSymbol(words)
    ? matchesAt(SYMBOL_BEFORE, text, start) || matchesAt(SYMBOL_AFTER, text, end)
    : matchesAt(WORD_BEFORE, text, start) && /^\p{Ll}/u.test(words);
}

function matchesAt(sticky: RegExp, text: string, offset: number): boolean {
  sticky.lastIndex = offset;
  return sticky.test(text);
}
