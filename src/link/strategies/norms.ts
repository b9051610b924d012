import { greekAsNames, numeralsAsDigits } from '../../kb/curation/alphabets';
import { normalizerFor, normOf, type Normalizer } from '../../kb/curation/normalize';
import { keyOf } from '../../text/words';

const GENE_QUALIFIERS = ['like', 'subunit', 'pseudogene', 'receptor'];
/** Captures the designation after "type": a number or up to two letters, as in "type 2b". */
const TYPE = /\btype (\d+(?: [a-z]\b)?|[a-z]{1,2}\b(?<!\b(?:of|in|is|to|or)))/g;

export function normalizerOf(className: string | undefined): Normalizer {
  return normalizerFor({ path: '' }, className);
}

export function haveSameNorm(a: string, b: string, className: string | undefined): boolean {
  const normalizer = normalizerOf(className);
  return normOf(a, normalizer) === normOf(b, normalizer);
}

/** Folds a text and normalises numerals and Greek letters: "IL6 type II" becomes "il 6 type 2". */
export function spelledOut(text: string): string {
  return keyOf(greekAsNames(numeralsAsDigits(text.replaceAll('-', ' '))).replace(/\d+/g, ' $& '));
}

/**
 * Returns a test of whether a label is compatible with a text. It must have the same numbers, the
 * text's type designations and, for genes, the same qualifiers such as "receptor".
 */
export function agreementWith(words: string): (label: string, className?: string) => boolean {
  const spelt = spelledOut(words);
  const numbers = numbersIn(spelt);
  const types = [...spelt.matchAll(TYPE)].map(([, designation]) => designation);
  return (label, className) => {
    const other = spelledOut(label);
    const qualifiers = className?.toLowerCase() === 'gene' ? GENE_QUALIFIERS : [];
    return (
      numbersIn(other) === numbers &&
      types.every((designation) => hasWords(other, designation)) &&
      qualifiers.every((word) => hasWords(spelt, word) === hasWords(other, word))
    );
  };
}

function numbersIn(text: string): string {
  return (text.match(/\d+/g) ?? []).sort().join();
}

function hasWords(text: string, words: string): boolean {
  return ` ${text} `.includes(` ${words} `);
}
