// Converts between the spellings of numerals and of Greek letters.

const NUMERALS = 'I II III IV V VI VII VIII IX X XI XII'.split(' ');

/** Matches whole words only, so not in "HIV". An initial "I" and a lone "X" are not numerals. */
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

/** A cheap test that lets most texts skip `greekAsNames` and `namesAsGreek`. */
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
