// An entity's `match_norm`. KAZU trusts the one in a file and looks it up among its own normalised
// synonyms, so these are KAZU's rules, oddities included ("LIVER" as anatomy is "L 4 ER").

const DISEASE_WORDS = new Set(['flu', 'Flu', 'HIV', 'STI', 'NSCLC']);

/** In the order in which they are replaced, even within words. */
const NUMERALS = { VIII: 8, VII: 7, XII: 12, III: 3, VI: 6, IV: 4, IX: 9, XI: 11, II: 2 };

/** From α to ω in Unicode's order. */
const GREEK_NAMES = (
  'ALPHA,BETA,GAMMA,DELTA,EPSILON,ZETA,ETA,THETA,IOTA,KAPPA,LAMBDA,MU,NU,XI,OMICRON,PI,RHO,' +
  'FINAL SIGMA,SIGMA,TAU,UPSILON,PHI,CHI,PSI,OMEGA'
).split(',');

export function matchNorm(words: string, entityClass: string): string {
  if (!isSymbolic(words, entityClass)) {
    return finish(nameLetters(singular(spellOut(words))));
  }
  if (entityClass === 'gene') {
    return finish(nameLetters(spellOut(words.replace(/(?<=.\p{Lu})s$/u, ''))));
  }
  return entityClass === 'company' ? words.toUpperCase() : finish(words);
}

/** Whether KAZU takes the words for a symbol rather than a noun phrase. */
export function isSymbolic(words: string, entityClass: string): boolean {
  switch (entityClass) {
    case 'anatomy':
      return false;
    case 'company':
      return count(words, /\p{L}/gu) === count(words, /\p{Lu}/gu);
    case 'gene':
      return isGeneSymbol(words);
    default:
      return !(entityClass === 'disease' && DISEASE_WORDS.has(words)) && isSymbol(words);
  }
}

function isSymbol(words: string): boolean {
  const isOddWord = words.length <= 3 || /\p{N}|.\p{Lu}/u.test(words);
  return (!words.includes(' ') && isOddWord) || isMostlySymbols(words);
}

function isGeneSymbol(words: string): boolean {
  const tokens = words.split(/[ \u2010-\u2015\u2212-]/);
  if (tokens.length === 1 && !/(in|ase|an|gen|gon)$/.test(words)) {
    return true;
  }
  return tokens.every(
    (token) => token.length < 4 || /^\p{Ll}.*\p{Lu}/u.test(token) || isMostlySymbols(token),
  );
}

function isMostlySymbols(words: string): boolean {
  const letters = count(words, /\p{L}/gu);
  return 2 * count(words, /\p{Lu}/gu) >= letters || count(words, /\p{N}/gu) >= letters;
}

function count(words: string, pattern: RegExp): number {
  return words.match(pattern)?.length ?? 0;
}

/** Numerals as digits and Greek letters as names, each a word, and most punctuation gone. */
function spellOut(words: string): string {
  let result = words.replaceAll('(', ' (').replaceAll(')', ') ').replace(/[,/]/g, ' ');
  for (const [numeral, value] of Object.entries(NUMERALS)) {
    result = result.replaceAll(numeral, ` ${value} `);
  }
  return result
    .replace(/(?<!\()[\u2010-](?!\))/g, ' ')
    .replace(/(?<=\s)[IV](?=\s|$)/g, (numeral) => (numeral === 'I' ? '1' : '5'))
    .replace(/\d+/g, ' $& ')
    .trim()
    .replace(/[Α-ΡΣ-Ωα-ωϐϕϴ]/g, (letter) => ` ${greekName(letter)} `)
    .replace(/[^\p{L}\p{N} ()+\u2010-]/gu, '');
}

function greekName(letter: string): string {
  return GREEK_NAMES[letter.normalize('NFKC').toLowerCase().charCodeAt(0) - 'α'.charCodeAt(0)];
}

function singular(words: string): string {
  if (words.length <= 3 || words.endsWith('sis')) {
    return words;
  }
  if (words.endsWith('ies')) {
    return `${words.slice(0, -3)}y`;
  }
  return words.replace(/(?<=[oxs]|[cs]h)es$|s$/, '');
}

function nameLetters(words: string): string {
  return words.replace(/(?<=\s)[AB](?=\s|$)|^[AB](?=\s)/g, (letter) =>
    letter === 'A' ? 'ALPHA' : 'BETA',
  );
}

function finish(words: string): string {
  return words.toUpperCase().replace(/\s+/g, ' ').trim();
}
