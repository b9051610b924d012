import { isSymbol } from '../../kb/symbols';
import { extent } from '../../text/span';
import { isLarge } from '../doubts';
import { leaveOpen } from '../drafts';
import type { Draft, Step } from '../work';

/** How many characters before a mention the patterns see. */
const CONTEXT = 12;
const WORD_AND_HYPHEN = /[\p{L}\p{N}][-\u2010]$/u;
const SYMBOL_AND_HYPHEN = /[\p{Lu}\p{N}]{2}[-\u2010]+$/u;
const HYPHEN_AND_SYMBOL = /^[-\u2010]+[\p{Lu}\p{N}]{2}/u;
const TYPE_BEFORE = /\btype (?:[IV]+|\d)[A-Za-z]? $/i;
const TYPE_AFTER = /^ type (?:[IV]+|\d|[A-Z])[A-Za-z]?\b/;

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
  const before = text.slice(Math.max(0, start - CONTEXT), start);
  const after = text.slice(end, end + CONTEXT);
  if (TYPE_BEFORE.test(before) || TYPE_AFTER.test(after)) {
    return true;
  }
  if (!/[-\u2010]/.test(text.charAt(start - 1) + text.charAt(end))) {
    return false;
  }
  const words = text.slice(start, end);
  // A name keeps its meaning in a compound such as "anti-Merkel".
  return isSymbol(words)
    ? SYMBOL_AND_HYPHEN.test(before) || HYPHEN_AND_SYMBOL.test(after)
    : WORD_AND_HYPHEN.test(before) && /^\p{Ll}/u.test(words);
}
