import { greekAsNames, numeralsAsDigits } from '../../kb/curation/alphabets';
import { normalizerFor, normOf, type Normalizer } from '../../kb/curation/normalize';
import { keyOf } from '../../text/words';

const GENE_QUALIFIERS = ['like', 'subunit', 'pseudogene', 'receptor'];
/** What follows "type" is a designation if it is a number or a letter or two, as in "type 2b". */
const TYPE = /\btype (\d+(?: [a-z]\b)?|[a-z]{1,2}\b(?<!\b(?:of|in|is|to|or)))/g;

export function normalizerOf(className: string | undefined): Normalizer {
  return normalizerFor({ path: '' }, className);
}

export function haveSameNorm(a: string, b: string, className: string | undefined): boolean {
  const normalizer = normalizerOf(className);
  return normOf(a, normalizer) === normOf(b, normalizer);
}

/** Folded words, with numbers as digits and set apart: "IL6 type II" is "il 6 type 2". */
export function spelledOut(text: string): string {
  return keyOf(greekAsNames(numeralsAsDigits(text.replaceAll('-', ' '))).replace(/\d+/g, ' $& '));
}

/**
 * A test of whether a label can mean what some words do, however alike they are: it has the same
 * numbers and the words' types, and for a gene the same words such as "receptor".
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
