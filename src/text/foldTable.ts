// Asking Unicode about a character is slow, so the answers are kept, filled in on first use.
import { foldCharacter, Kind, kindOf } from './characters';

export const UNUSUAL = 0;
export const SEPARATOR = 1;

/**
 * All that reading a simple word needs, by code unit. A letter or digit that folds to one unit has
 * that unit. The rest have `SEPARATOR` or `UNUSUAL`, and so far as they are not yet met, the latter.
 */
export const simpleFolds = new Uint16Array(0x10000);

const kinds = new Uint8Array(0x110000);
const folds = new Map<number, string>();

/** As `kindOf`. */
export function kindAt(codePoint: number): number {
  return kinds[codePoint] || learn(codePoint);
}

/** As `foldCharacter`, for a character whose kind has been asked for. */
export function foldAt(codePoint: number): string {
  return folds.get(codePoint) ?? '';
}

function learn(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  const folded = foldCharacter(character);
  const kind = kindOf(character);
  // A surrogate is a separator when alone, but most often it is half of a letter.
  const isWholeUnit = codePoint < 0xd800 || (codePoint > 0xdfff && codePoint <= 0xffff);
  if (isWholeUnit && kind === Kind.separator) {
    simpleFolds[codePoint] = SEPARATOR;
  } else if (isWholeUnit && kind === Kind.letter && folded.length === 1) {
    simpleFolds[codePoint] = folded.charCodeAt(0);
  }
  folds.set(codePoint, folded);
  kinds[codePoint] = kind;
  return kind;
}
