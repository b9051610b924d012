// Caches the kind and the folded form of each character on first use, as Unicode regexes are slow.
import { foldCharacter, Kind, kindOf } from './characters';

export const UNUSUAL = 0;
export const SEPARATOR = 1;

/**
 * The tokeniser's fast path, indexed by code unit. A letter or digit that folds to one code unit
 * maps to that unit, and a separator to `SEPARATOR`. Other characters, and any not yet seen, map to
 * `UNUSUAL`.
 */
export const simpleFolds = new Uint16Array(0x10000);

const kinds = new Uint8Array(0x110000);
const folds = new Map<number, string>();

/** A cached `kindOf`. */
export function kindAt(codePoint: number): number {
  return kinds[codePoint] || cacheCharacter(codePoint);
}

/** A cached `foldCharacter`. Call `kindAt` for the code point first, which fills the cache. */
export function foldAt(codePoint: number): string {
  return folds.get(codePoint) ?? '';
}

function cacheCharacter(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  const folded = foldCharacter(character);
  const kind = kindOf(character);
  // Surrogates stay UNUSUAL: alone they are separators, but usually they are half of a letter.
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

// Otherwise the first texts would keep leaving the fast path, and V8 would compile both paths.
for (let unit = 0; unit < 0x80; unit++) {
  cacheCharacter(unit);
}
