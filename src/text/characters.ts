/** The role of a character in finding word boundaries. */
export const Kind = {
  /** Spaces, punctuation and symbols: they stand between words and are otherwise ignored. */
  separator: 1,
  /** Letters and digits. A sequence of them is one word. */
  letter: 2,
  /** A sequence of katakana is one word, separate from adjacent letters of other scripts. */
  katakana: 3,
  /** A word by itself: a character of a script without spaces, or the "+" of "C++". */
  single: 4,
  /** Belongs to the character before it: an accent, a vowel sign, a soft hyphen. */
  mark: 5,
  /** Belongs to the character after it: a Thai or Lao vowel that is written first. */
  leading: 6,
} as const;

const MARK = /^[\p{M}\u00ad\u200e\u200f\u2060\ufeffﾞﾟ]|^\u200c|^\u200d/u;
/** Thai and Lao vowels that Unicode counts as letters, but that attach to the letter before. */
const FOLLOWING_VOWEL = /^[ะาำๅະາຳ]/u;
const LEADING_VOWEL = /^[เ-ไເ-ໄ]/u;
const KATAKANA = /^[\p{Script=Katakana}ーｰ]/u;
const WITHOUT_SPACES =
  /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** Superscript digits are included because a footnote mark must not become part of a word. */
const STANDS_ALONE = /^[+#＋＃⁺²³¹⁰⁴-⁹]/u;
/** Marks that writers often omit: accents, Hebrew and Arabic vowel points, variation selectors. */
const OPTIONAL_MARKS =
  /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\ufe00-\ufe0f\u{e0100}-\u{e01ef}]|\u0640/gu;
/** Never folded: "½" would become "12", and each of the ligatures would become two words. */
const UNFOLDED = /^[¼-¾⅐-⅟↉ໜໝゟ]/u;

/**
 * V8 takes about a millisecond to compile a regex with Unicode properties, which is as long as
 * matching fifty abstracts. So ASCII is handled without them.
 */
export function isAscii(text: string): boolean {
  return /^[\0-\x7f]*$/.test(text);
}

/** Classifies one character as a `Kind`. */
export function kindOf(character: string): number {
  if (STANDS_ALONE.test(character)) {
    return Kind.single;
  }
  if (isAscii(character)) {
    return /^[A-Za-z0-9]/.test(character) ? Kind.letter : Kind.separator;
  }
  if (MARK.test(character) || FOLLOWING_VOWEL.test(character)) {
    return Kind.mark;
  }
  // U+02BC counts as a letter in Unicode, but is typed as an apostrophe.
  if (!/^[\p{L}\p{N}]/u.test(character) || character === '\u02bc') {
    return Kind.separator;
  }
  // Folded keys are tokenised again, so a character must have the same kind as its folded form.
  const folded = foldCharacter(character);
  if (folded === '') {
    return Kind.mark;
  }
  if (LEADING_VOWEL.test(folded)) {
    return Kind.leading;
  }
  if (KATAKANA.test(folded)) {
    return Kind.katakana;
  }
  return isWithoutSpaces(folded) ? Kind.single : Kind.letter;
}

/** Whether a word starts in a script that puts no spaces between words. */
export function isWithoutSpaces(word: string): boolean {
  return !isAscii(word) && WITHOUT_SPACES.test(word);
}

/** Removes punctuation, spaces and accents, and normalises ligatures and width. Case is kept. */
export function plainLetters(text: string): string {
  if (isAscii(text)) {
    return text.replace(/[^A-Za-z0-9+#]/g, '');
  }
  // Character by character, because normalising a long sequence of marks takes quadratic time.
  return text
    .replace(/\P{ASCII}/gu, (character) => character.normalize('NFKD'))
    .replace(OPTIONAL_MARKS, '')
    .replace(/[^\p{L}\p{N}\p{M}+#]|\u02bc/gu, '');
}

/** Folds case and accents for comparison: "İ" → "i", "ß" → "ss", "ﬁ" → "fi", an accent → "". */
export function foldCharacter(character: string): string {
  if (UNFOLDED.test(character)) {
    return character;
  }
  // The detour through upper case turns "ß" into "ss" and "ς" into "σ".
  return plainLetters(character).toLowerCase().toUpperCase().toLowerCase();
}

/** Whether concatenating `left` and `right` would join two words into one. */
export function runTogether(left: string, right: string): boolean {
  const last = Array.from(left.slice(-2)).at(-1);
  const first = Array.from(right.slice(0, 2)).at(0);
  if (last === undefined || first === undefined || kindOf(last) === Kind.separator) {
    return false;
  }
  const kind = kindOf(first);
  if (kindOf(last) === Kind.leading && kind === Kind.single) {
    return true;
  }
  const continues = kindOf(last) === kind || kindOf(last) === Kind.mark;
  return kind === Kind.mark || (continues && (kind === Kind.letter || kind === Kind.katakana));
}
