import { memoize } from '../../util/collections';
import { collapseSpace } from '../../util/strings';
import { NORMALIZERS, type NormalizerName, type SourceSettings } from '../settings';
import { isSymbol } from '../symbols';
import { greekAsNames, numeralsAsDigits } from './alphabets';
import { singularOf } from './english';

/** The class-specific rules for recognising and normalising symbols. */
export interface Normalizer {
  /** Whether the label is a symbol, which is matched case-sensitively. */
  isSymbol(label: string): boolean;
  symbolNorm(label: string): string;
}

const DASHES = /[-\u2010-\u2015\u2212]/g;

const inCapitals = (label: string) => collapseSpace(label).toUpperCase();

const BY_NAME: Record<NormalizerName, Normalizer> = {
  default: { isSymbol, symbolNorm: inCapitals },
  anatomy: { isSymbol: () => false, symbolNorm: inCapitals },
  company: {
    isSymbol: (label) => /\p{Lu}/u.test(label) && !/\p{Ll}/u.test(label),
    symbolNorm: inCapitals,
  },
  gene: {
    isSymbol: isGeneSymbol,
    symbolNorm: (label) => inCapitals(spellOut(label.replace(/(?<=.\p{Lu})s$/u, ''))),
  },
};

/** Gene symbols come in any case, as "Shh" and "p53" do. Words with protein endings are names. */
function isGeneSymbol(label: string): boolean {
  const words = label.replace(DASHES, ' ').trim().split(/\s+/);
  if (words.length === 1) {
    return !/(in|ase|an|gen|gon)$/.test(label);
  }
  return words.every((word) => word.length < 4 || isSymbol(word) || /\d/.test(word));
}

/**
 * The normaliser named in the settings, or else the one named after the class, or else the default.
 */
export function normalizerFor(settings: SourceSettings, className: string | undefined): Normalizer {
  return BY_NAME[settings.normalizer ?? nameLike(className) ?? 'default'];
}

const nameLike = memoize((className: string | undefined) =>
  NORMALIZERS.find((name) => name === className?.toLowerCase()),
);

/**
 * The normalised form that all spellings of a label share: "type II diseases" → "TYPE 2 DISEASE".
 */
export function normOf(label: string, normalizer: Normalizer): string {
  if (normalizer.isSymbol(label)) {
    return normalizer.symbolNorm(label);
  }
  return inCapitals(collapseSpace(spellOut(label)).replace(/\p{L}+$/u, singularOf));
}

function spellOut(label: string): string {
  const spaced = label
    .replace(DASHES, ' ')
    .replace(/[,/]/g, ' ')
    .replace(/\(.*?\)/g, ' $& ');
  return greekAsNames(numeralsAsDigits(spaced))
    .replace(/\d+/g, ' $& ')
    .replace(/[^\p{L}\p{N}\p{M}\s()+]/gu, '');
}
