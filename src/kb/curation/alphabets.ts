// Numerals and Greek letters, which writers spell in more than one way.

const NUMERALS = 'I II III IV V VI VII VIII IX X XI XII'.split(' ');

/** Whole words only, so "HIV" and "LIVER" hold none. A first "I" is a pronoun, and "X" a letter. */
const NUMERAL =
  /(?<![\p{L}\p{N}])(?:II|III|IV|VI|VII|VIII|IX|XI|XII|(?<=\S[\s-])[IV])(?![\p{L}\p{N}])/gu;

export function numeralsAsDigits(text: string): string {
  return text.replace(NUMERAL, (numeral) => String(NUMERALS.indexOf(numeral) + 1));
}

export function digitsAsNumerals(text: string): string {
  return text.replace(
    /(?<=\p{L}{3} )([1-9]|1[0-2])(?=$|[\s,)])/gu,
    (digits) => NUMERALS[Number(digits) - 1],
  );
}

const GREEK_LETTERS = 'αβγδεζηθικλμνξοπρστυφχψω';
const GREEK_NAMES = (
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho ' +
  'sigma tau upsilon phi chi psi omega'
).split(' ');

/** A Greek letter by itself, not one in a Greek word. */
const LONE_GREEK_LETTER = /(?<!\p{sc=Greek})[\p{sc=Greek}µ](?!\p{sc=Greek})/gu;
const GREEK_NAME = new RegExp(`\\b(${GREEK_NAMES.join('|')})\\b`, 'gi');

const GREEK_OR_NOT_ASCII = new RegExp(`${GREEK_NAME.source}|[^ -~]`, 'i');

/** A quick test that spares most texts the two functions below. */
export function mayHaveGreek(text: string): boolean {
  return GREEK_OR_NOT_ASCII.test(text);
}

export function greekAsNames(text: string): string {
  return text.replace(LONE_GREEK_LETTER, (letter) => {
    const plain = letter.normalize('NFKC').toUpperCase().toLowerCase();
    const name = GREEK_NAMES[GREEK_LETTERS.indexOf(plain)];
    return name === undefined ? letter : ` ${name} `;
  });
}

export function namesAsGreek(text: string): string {
  return text.replace(GREEK_NAME, (name) => GREEK_LETTERS[GREEK_NAMES.indexOf(name.toLowerCase())]);
}
