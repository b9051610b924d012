// Terms that lack a word which the text's subject implies: "ganglion cells" in a text on the retina.
import { isLoose } from '../../kb/concept';
import type { Sense } from '../../kb/sense';
import { sensesOfTermVariant } from '../approximate/labels';
import type { Lexeme } from '../approximate/lexicon';
import { hasSum } from '../approximate/stemIndex';
import { sensesOfWords } from '../candidates';
import { isCovered, newDraft } from '../drafts';
import { isGrammarWord } from '../everydayWords';
import { interpretAs } from '../interpret';
import { isJoined, type Token } from '../tokens';
import { tokensOf, type Draft, type Resources, type Work } from '../work';

/** A subject of a text is a word that it has this often. */
const MIN_COUNT = 10;
const MAX_SUBJECTS = 30;
const ACRONYM = /^\p{Lu}{2,4}$/u;

export function findImpliedModifiers(work: Work, resources: Resources): Draft[] {
  const tokens = tokensOf(work);
  const { language } = resources.labelSearch.index;
  const found: Draft[] = [];
  let subjects: Lexeme[] | undefined;
  for (let last = 1; last < tokens.length; last++) {
    const head = tokens[last];
    const modifier = tokens[last - 1];
    if (!head.lexeme.isHead || !isJoined(head) || isGrammarWord(modifier.folded, language)) {
      continue;
    }
    const span = { start: modifier.start, end: head.end };
    if (isCovered(work.drafts, span)) {
      continue;
    }
    const words = work.text.slice(span.start, span.end);
    const interpretation =
      asAcronym(work.text.slice(modifier.start, modifier.end), head, words, resources) ??
      withSubject([modifier, head], (subjects ??= subjectsOf(tokens, language)), words, resources);
    if (interpretation) {
      found.push(newDraft([span], words, interpretation));
    }
  }
  return found;
}

/** "ES cells" is the label "ESC" with its last word written out. */
function asAcronym(letters: string, head: Token, words: string, resources: Resources) {
  if (!ACRONYM.test(letters)) {
    return undefined;
  }
  const { knowledgeBase, labelSearch } = resources;
  const acronym = letters + head.folded[0].toUpperCase();
  const senses = sensesOfWords(knowledgeBase, acronym).filter(({ concept }) => {
    const stems = labelSearch.stemsOf(knowledgeBase.conceptAt(concept).name);
    return (
      stems.at(-1) === head.stem && stems.map(([first]) => first).join('') === acronym.toLowerCase()
    );
  });
  const how = `The words spell out the last letter of “${acronym}”.`;
  return interpretAs('abbreviated-term', how, knowledgeBase, senses, words);
}

/** The most frequent words of the text that labels have too, one for each stem. */
function subjectsOf(tokens: Token[], language: string): Lexeme[] {
  const counts = new Map<number, { lexeme: Lexeme; count: number }>();
  for (const { lexeme } of tokens) {
    if (lexeme.isInLabels && !lexeme.isHead && lexeme.stem.length > 3) {
      const known = counts.get(lexeme.hash) ?? { lexeme, count: 0 };
      counts.set(lexeme.hash, known);
      known.count++;
    }
  }
  return [...counts.values()]
    .filter(({ lexeme, count }) => count >= MIN_COUNT && !isGrammarWord(lexeme.folded, language))
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_SUBJECTS)
    .map(({ lexeme }) => lexeme);
}

function withSubject(
  [modifier, head]: Token[],
  subjects: Lexeme[],
  words: string,
  resources: Resources,
) {
  const { knowledgeBase, labelSearch } = resources;
  const sum = (modifier.lexeme.hash + head.lexeme.hash) | 0;
  for (const subject of modifier.lexeme.isInLabels ? subjects : []) {
    if (hasSum(labelSearch.index, (sum + subject.hash) | 0)) {
      const stems = [subject.stem, modifier.stem, head.stem];
      const startsWithSubject = ({ text, scope }: Sense) =>
        !isLoose(scope) && labelSearch.stemsOf(text).join() === stems.join();
      const senses = sensesOfTermVariant(resources, stems).filter(startsWithSubject);
      const how = `The words lack the first word of a label, and this text often has “${subject.folded}”.`;
      const interpretation = interpretAs('implied-modifier', how, knowledgeBase, senses, words);
      if (interpretation) {
        return interpretation;
      }
    }
  }
  return undefined;
}
