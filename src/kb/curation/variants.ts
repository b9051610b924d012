import { memoize } from '../../util/collections';
import { collapseSpace } from '../../util/strings';
import type { VariantSettings } from '../settings';
import {
  digitsAsNumerals,
  greekAsNames,
  mayHaveGreek,
  namesAsGreek,
  numeralsAsDigits,
} from './alphabets';
import { nationalSpellings, pluralOf, singularOf } from './english';

/** The properties of a label that decide which variants apply. */
interface LabelFacts {
  isSymbol: boolean;
  mayBeEnglish: boolean;
}

/** Returns other spellings of a text. The result may include the text itself. */
type Generator = (text: string, facts: LabelFacts) => string[];

/** Generators multiply each other's output, so the variants of one label are capped. */
const MAX_VARIANTS = 48;

/**
 * Returns a function that generates a label's variants. Each generator runs on the label and on the
 * output of the earlier generators. Hyphens, underscores and case need no variants, as matching
 * ignores them.
 */
export function variantMaker(settings: VariantSettings): Generator {
  const {
    plurals = true,
    possessives = true,
    numbers = true,
    greek = true,
    british = true,
  } = settings;
  const generators = [
    settings.spellings && wholeLabels(settings.spellings),
    settings.brackets && expandBrackets,
    settings.verbPhrases && verbPhrases(settings.verbPhrases),
    settings.words && swapWords(settings.words),
    settings.stopWords && withoutStopWords,
    british && forEnglishPhrases(nationalSpellings),
    possessives && forEnglishPhrases(withoutPossessive),
    numbers && respellNumbers,
    greek && respellGreek,
    settings.suffixes && swapSuffixes(settings.suffixes),
    plurals && changeNumber,
  ].filter((generator) => typeof generator === 'function');

  return (label, facts) => {
    const texts = [label];
    for (const generate of generators) {
      // A generator does not run on its own output.
      const count = texts.length;
      for (let index = 0; index < count; index++) {
        for (const variant of generate(texts[index], facts)) {
          if (texts.length <= MAX_VARIANTS && !texts.includes(variant)) {
            texts.push(variant);
          }
        }
      }
    }
    return texts.slice(1).map(collapseSpace);
  };
}

function forEnglishPhrases(generate: (text: string) => string[]): Generator {
  return (text, { isSymbol, mayBeEnglish }) => (mayBeEnglish && !isSymbol ? generate(text) : []);
}

/** Any other word is a singular that takes an "s", which spares most words the rules. */
const IRREGULAR_ENDING = /[hsxy]$/i;
const LAST_WORD = /(?<![\p{L}\p{N}\p{M}])[a-z]{3,}$/iu;

function changeNumber(text: string, { isSymbol, mayBeEnglish }: LabelFacts): string[] {
  // In an inverted label such as "Cancer, Breast", the last word is not the head noun.
  if (!mayBeEnglish || text.includes(',')) {
    return [];
  }
  if (isSymbol) {
    return /^\p{Lu}{3,}$/u.test(text) ? [`${text}s`] : [];
  }
  const word = LAST_WORD.exec(text.slice(text.lastIndexOf(' ') + 1))?.[0];
  if (word === undefined || /^[IVX]+$/.test(word)) {
    return [];
  }
  return [
    IRREGULAR_ENDING.test(word) ? text.slice(0, -word.length) + inOtherNumber(word) : `${text}s`,
  ];
}

const inOtherNumber = memoize((word: string) => {
  const singular = singularOf(word);
  return singular === word ? pluralOf(word) : singular;
});

const POSSESSIVE = /['’]s\b/gi;

function withoutPossessive(text: string): string[] {
  const mayHaveOne = text.includes("'") || text.includes('’');
  return mayHaveOne ? [text.replace(POSSESSIVE, ''), text.replace(POSSESSIVE, 's')] : [];
}

function respellNumbers(text: string, { isSymbol }: LabelFacts): string[] {
  if (!/\d|[IVX]\b/.test(text)) {
    return [];
  }
  // Joins digits only to a symbol: "IL-6" is also "IL6", but nobody writes "trisomy21".
  const joined = text.replace(/(?<=\b\p{Lu}{2,5})[-\s](?=\d)/gu, '');
  const parted = text.replace(/(?<=\p{Lu}{2})(?=\d)/gu, '-');
  return isSymbol
    ? [joined, parted]
    : [joined, parted, numeralsAsDigits(text), digitsAsNumerals(text)];
}

function respellGreek(text: string): string[] {
  if (!mayHaveGreek(text)) {
    return [];
  }
  const withLetters = namesAsGreek(text);
  const withNames = greekAsNames(text);
  if (withLetters === withNames || !/\P{sc=Greek}/u.test(withLetters)) {
    return [];
  }
  const joined = withLetters.replace(/(?<=\p{Lu})[-\s](?=\p{sc=Greek})/gu, '');
  return [withNames, withLetters, namesAsGreek(withNames), joined];
}

function withoutStopWords(text: string): string[] {
  return [text.replace(/(?<=\s)(of|and|in|to|with|caused|involved|by|the)\s/gi, '')];
}

/** "a (b/c)" gives "a", "b/c", "b" and "c". Brackets in the middle of a label are dropped. */
function expandBrackets(text: string): string[] {
  const [, outside, inside] = /^(.+?)\s*\(([^()]+)\)$/.exec(text) ?? [];
  if (inside === undefined) {
    return [text.replace(/\s\([^()]*\)(?=\s)/g, '')];
  }
  return [outside, inside, ...inside.split(/[/,]/)];
}

/** The other members of the lists that contain `member`, ignoring case. */
function alternativesOf(lists: string[][], member: string): string[] {
  const isMember = (other: string) => other.toLowerCase() === member.toLowerCase();
  return lists
    .filter((list) => list.some(isMember))
    .flatMap((list) => list.filter((other) => !isMember(other)));
}

function wholeLabels(lists: string[][]): Generator {
  return (text) => alternativesOf(lists, text);
}

function swapWords(lists: string[][]): Generator {
  return (text) => {
    const words = text.split(/\s+/);
    return words.flatMap((word, index) =>
      alternativesOf(lists, word).map((other) => words.with(index, other).join(' ')),
    );
  };
}

function swapSuffixes(lists: string[][]): Generator {
  return (text) =>
    lists
      .flat()
      .filter((suffix) => text.toLowerCase().endsWith(suffix.toLowerCase()))
      .flatMap((suffix) =>
        alternativesOf(lists, suffix).map((other) => text.slice(0, -suffix.length) + other),
      );
}

/** With "{NOUN} {VERB}" and the forms of "increase", "increased weight" gives "weight increases". */
function verbPhrases({ templates, verbs }: NonNullable<VariantSettings['verbPhrases']>): Generator {
  return (text) => {
    const words = text.split(/\s+/);
    const index = words.findIndex((word) => verbs.flat().includes(word.toLowerCase()));
    if (index < 0 || words.length === 1) {
      return [];
    }
    const noun = words.toSpliced(index, 1).join(' ');
    const forms = [words[index], ...alternativesOf(verbs, words[index])];
    return templates.flatMap((template) =>
      forms.map((form) =>
        template.replace(/\{(VERB|NOUN)\}/g, (_, slot) => (slot === 'VERB' ? form : noun)),
      ),
    );
  };
}
