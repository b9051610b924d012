import type { Document } from '../../model/document';
import { runningTextOf } from '../../text/runningText';
import { memoizeWeakly } from '../../util/collections';

/** A short form in brackets, up to an optional remark: "(DM; see below)". */
const BRACKETED = /[([] ?([\p{L}\p{N}][^()[\];,\n]{1,11}?) ?[;,)\]]/gu;
/** A name or a remark, such as "(Reuters)" or "(see above)". */
const ORDINARY_WORDS = /^\P{Lu}*$|^\p{Lu}\p{Ll}{4}| \p{Ll}/u;
/** How far before the bracket the long form may start, in code units. */
const LONG_FORM_REACH = 100;

/**
 * Whether a text introduces these words as in "myotonic dystrophy (DM)". This is looser and much
 * cheaper than the linker's search, which has to find the long form too.
 */
export function isDefinedAbbreviation(document: Document, words: string): boolean {
  return !ORDINARY_WORDS.test(words) && shortFormsOf(document).has(singularOf(words));
}

const shortFormsOf = memoizeWeakly(({ text: source = '' }: Document) => {
  const text = runningTextOf(source)?.text ?? source;
  const shortForms = new Set<string>();
  for (const { 1: inside, index } of text.matchAll(BRACKETED)) {
    const before = text.slice(Math.max(0, index - LONG_FORM_REACH), index);
    if (before.toLowerCase().includes(inside[0].toLowerCase())) {
      shortForms.add(singularOf(inside));
    }
  }
  return shortForms;
});

function singularOf(shortForm: string): string {
  return shortForm.length > 2 && shortForm.endsWith('s') ? shortForm.slice(0, -1) : shortForm;
}
