// Terms that lack a word which the text's subject implies: "ganglion cells" in a text on the retina.
import { isLoose } from '../../kb/concept';
import { quote } from '../../text/span';
import { addTo } from '../../util/collections';
import { sensesOfTermVariant } from '../approximate/labels';
import { hasSum, type StemIndex } from '../approximate/stemIndex';
import { sensesOfWords } from '../candidates';
import { isCovered, newDraft } from '../drafts';
import { isGrammarWord } from '../everydayWords';
import { interpretAs } from '../interpret';
import { isJoined, type Token } from '../tokens';
import type { Draft, Resources, Work } from '../work';
import type { Place } from './place';

/** A subject of a text is a word that it has this often. */
const MIN_COUNT = 10;
const MAX_SUBJECTS = 30;
const ACRONYM = /^[A-Z]{2,4}$/;

/** Finds a word and a head word after it. The evidence is the first occurrences of a subject. */
export function placesOfImpliedModifiers(text: string, tokens: Token[], index: StemIndex): Place[] {
  const places: Place[] = [];
  let subjects: Token[][] | undefined;
  for (let last = 1; last < tokens.length; last++) {
    const head = tokens[last];
    const modifier = tokens[last - 1];
    if (!head.lexeme.isHead || !isJoined(head) || isGrammarWord(modifier.folded, index.language)) {
      continue;
    }
    const span = { start: modifier.start, end: head.end };
    if (ACRONYM.test(text.slice(modifier.start, modifier.end))) {
      places.push({ kind: 'acronym', span, evidence: [] });
    }
    const sum = modifier.lexeme.hash + head.lexeme.hash;
    for (const uses of modifier.lexeme.isInLabels ? (subjects ??= subjectsOf(tokens, index)) : []) {
      if (hasSum(index, (sum + uses[0].lexeme.hash) | 0)) {
        places.push({ kind: 'implied', span, evidence: uses.slice(0, MIN_COUNT) });
      }
    }
  }
  return places;
}

/** The occurrences of the text's most frequent stems that labels have too. */
function subjectsOf(tokens: Token[], { language }: StemIndex): Token[][] {
  const byStem = new Map<string, Token[]>();
  for (const token of tokens) {
    const { isInLabels, isHead, stem } = token.lexeme;
    if (isInLabels && !isHead && stem.length > 3) {
      addTo(byStem, stem, token);
    }
  }
  return [...byStem.values()]
    .filter((uses) => uses.length >= MIN_COUNT && !isGrammarWord(uses[0].folded, language))
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_SUBJECTS);
}

export function draftsOfImpliedModifiers(places: Place[], work: Work, resources: Resources) {
  const drafts: Draft[] = [];
  for (const { kind, span, evidence } of places) {
    const isOwn = kind === 'acronym' || kind === 'implied';
    if (isOwn && drafts.at(-1)?.spans[0].start !== span.start && !isCovered(work.drafts, span)) {
      const words = quote(work.text, [span]);
      const interpretation =
        kind === 'acronym'
          ? asAcronym(words, resources)
          : withSubject(words, quote(work.text, [evidence[0]]), resources);
      if (interpretation) {
        drafts.push(newDraft([{ ...span }], words, interpretation));
      }
    }
  }
  return drafts;
}

/** "ES cells" is the label "ESC" with its last word written out. */
function asAcronym(words: string, { knowledgeBase, labelSearch }: Resources) {
  const acronym = words.replace(/^([A-Z]+)\P{L}+(.).*/su, '$1$2').toUpperCase();
  const senses = sensesOfWords(knowledgeBase, acronym).filter(({ concept }) => {
    const stems = labelSearch.stemsOf(knowledgeBase.conceptAt(concept).name);
    const initials = stems.map(([first]) => first.toUpperCase()).join('');
    return initials === acronym && stems.at(-1) === labelSearch.stemsOf(words).at(-1);
  });
  const how = `The words spell out the last letter of “${acronym}”.`;
  return interpretAs('abbreviated-term', how, knowledgeBase, senses, words);
}

function withSubject(words: string, subject: string, resources: Resources) {
  const { knowledgeBase, labelSearch } = resources;
  const stems = labelSearch.stemsOf(`${subject} ${words}`);
  const senses = sensesOfTermVariant(resources, stems).filter(
    ({ text, scope }) => !isLoose(scope) && labelSearch.stemsOf(text).join() === stems.join(),
  );
  const how = `The words lack the first word of a label, and this text often has “${subject}”.`;
  return interpretAs('implied-modifier', how, knowledgeBase, senses, words);
}
