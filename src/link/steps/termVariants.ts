import { singularOf } from '../../kb/curation/english';
import type { Sense } from '../../kb/sense';
import type { Span } from '../../text/span';
import { keyOf, wordsOf } from '../../text/words';
import { memoizeByWords, sensesOfTermVariant, type LabelLookup } from '../approximate/labels';
import { stemmerOf } from '../approximate/stems';
import { looksLikeAdjective, sensesOfWordForm } from '../approximate/wordForms';
import { matchBrokenWords } from '../brokenWords';
import { sensesOfWords } from '../candidates';
import { draftOn, newDraft, type Interpretation } from '../drafts';
import { interpretAs } from '../interpret';
import { tokenize } from '../tokens';
import { likelyVariantSpans } from '../variantSpans';
import { tokensOf, type Draft, type Step, type Work } from '../work';

const PREPOSITION = /\s(?:of|in|on|at|to)\s/i;

/**
 * Finds term variants: labels in another word order or form, such as "calcified falx" for
 * "Falx calcification", and "retinal" for "retina".
 */
export const findTermVariants: Step = (work, resources) => {
  if (work.hasGivenSpans) {
    return;
  }
  const variantOf = variantsIn(resources);
  const found: Draft[] = [];
  for (const span of work.prescan?.variantSpans ??
    likelyVariantSpans(tokensOf(work), resources.labelSearch.index)) {
    if (!draftOn(work.drafts, span)) {
      const words = work.text.slice(span.start, span.end);
      const interpretation = variantOf(words);
      if (interpretation) {
        found.push(newDraft([span], words, interpretation));
      }
    }
  }
  // English plurals are labels, so the dictionary step has found those.
  const broken =
    resources.labelSearch.index.language === 'en' ? [] : brokenVariants(work, resources);
  work.drafts = work.drafts.concat(found, broken);
};

/** The variants that have a word which is broken at a line's end. */
function brokenVariants({ text, regions }: Work, lookup: LabelLookup): Draft[] {
  const { index } = lookup.labelSearch;
  const variantSpansIn = (joined: string, all: Span) =>
    likelyVariantSpans(tokenize(joined, [all], index), index);
  return regions
    .flatMap((region) => matchBrokenWords(text, region, variantSpansIn))
    .flatMap(({ match, words }) => {
      const found = variantsIn(lookup)(words);
      const provenance = { ...found?.provenance, matcher: 'hyphenation' };
      return found ? newDraft([match], words, { ...found, provenance }) : [];
    });
}

const variantsIn = memoizeByWords(interpretVariant);

function interpretVariant(words: string, lookup: LabelLookup): Interpretation | undefined {
  const { knowledgeBase, labelSearch } = lookup;
  // A text that is itself a label was already handled by the dictionary step.
  if (sensesOfWords(knowledgeBase, words).length > 0) {
    return undefined;
  }
  const { language } = labelSearch.index;
  const { stemOf } = stemmerOf(language);
  const folded = wordsOf(words).map((word) => word.folded);
  if (folded.length === 1) {
    const senses = sensesOfWordForm(lookup, folded[0], stemOf(folded[0])).filter(
      (sense) => language !== 'en' || !mayBeName(words, sense, lookup),
    );
    return interpretAs(
      'word-form',
      'The word is a label in another form.',
      knowledgeBase,
      senses,
      words,
    );
  }
  const bag = folded.map(stemOf).filter((stem) => stem !== '');
  const senses = sensesOfTermVariant(lookup, bag).filter(
    (sense) => language !== 'en' || keepsMeaning(words, sense),
  );
  const reason = 'The words are a label in another order or form.';
  return interpretAs('rewording', reason, knowledgeBase, senses, words);
}

/** English names have no such forms: "Maria" is not the plural of "Marion", nor "tidal" of "Tide". */
function mayBeName(
  word: string,
  { text, concept }: Sense,
  { knowledgeBase }: LabelLookup,
): boolean {
  const hasPrior = knowledgeBase.conceptAt(concept).prior !== undefined;
  return /^\p{Lu}/u.test(text) && (hasPrior || /^\p{Lu}/u.test(word));
}

/** The words before the first comma or preposition. In English, the last of them is the head. */
function firstPhraseOf(text: string): string[] {
  return wordsOf(text.split(',')[0].split(PREPOSITION)[0]).map(({ folded }) => singularOf(folded));
}

/**
 * Whether an English phrase can mean the label whose stems it has. A "cell barrier" is no "barrier
 * cell", and "disorder of mitochondrial" breaks off before its noun.
 */
function keepsMeaning(words: string, { text }: Sense): boolean {
  const last = wordsOf(words).at(-1)?.folded ?? '';
  // At the start of a label, as in "ON bipolar cell", a preposition cannot be left out.
  if (PREPOSITION.test(` ${keyOf(text).split(' ')[0]} `) && !PREPOSITION.test(` ${words}`)) {
    return false;
  }
  if (PREPOSITION.test(words)) {
    return !looksLikeAdjective(last) || wordsOf(text).at(-1)?.folded === last;
  }
  const head = firstPhraseOf(text).findLast((word) => !DESIGNATION.test(word)) ?? '';
  const own = firstPhraseOf(words).filter((word) => !DESIGNATION.test(word));
  return !own.slice(0, -1).includes(head);
}

/** What numbers a kind, and may stand on either side of the head: "type 2", "A". */
const DESIGNATION = /^(type|.{1,2}|[ivx]+|.*\d.*)$/;
