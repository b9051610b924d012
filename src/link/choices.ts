// The links that the number keys offer for a mention.
import { rankCandidates } from '../model/candidates';
import { linkedIds, linkTo, type Link, type Meaning, type Mention } from '../model/mention';
import { quote } from '../text/span';
import { groupBy } from '../util/collections';
import { stemsOf } from './approximate/stems';
import { partsOf, sensesOfWords } from './candidates';
import { linkName, linksByCount } from './learning/memory';
import { similarLinksOf } from './learning/similarLinks';
import type { Linker } from './linker';
import type { Resources } from './work';

/** One for each number key. */
export const MAX_CHOICES = 9;
/** A label, or a term that people have linked, seldom means something else. */
const CHOICES_FOR_KNOWN_WORDS = 3;
/** The hover numbers this many candidates beside the linked ones. Further guesses come after all other choices. */
const FIRST_GUESSES = 4;
/** A concept of the same text ranks like a label this similar, and higher if it shares words. */
const SAME_TEXT_SCORE = 0.6;

/** Why a link is offered. */
export type Basis = 'candidate' | 'current' | 'chosen' | 'list' | 'text' | 'similar' | 'longer';

export interface Choice {
  link: Link;
  className?: string;
  basis: Basis;
  /** Only a candidate has one. */
  probability?: number;
  /** How often people have chosen the link for these words, and for any words. */
  timesChosen?: { forWords: number; inAll: number };
}

/** A mention, the passage that its offsets count in, and the links of the other mentions there. */
export interface ChoicesRequest {
  passage: string;
  mention: Mention;
  neighbours: { words: string; link: Link }[];
}

/** The mention's own candidates keep their numbers, which the hover shows too. */
export function choicesFor(linker: Linker, request: ChoicesRequest): Choice[] {
  const { resources } = linker;
  const { knowledgeBase, memory } = resources;
  const { passage, mention } = request;
  const words = quote(passage, mention.spans);
  const isLabel = sensesOfWords(knowledgeBase, words).length > 0;
  const remembered = linksByCount(memory.recall(words));
  const parts = isLabel ? [] : partsOf(knowledgeBase, words);
  const candidates = candidatesOf(linker, request);
  const leading = isLabel ? candidates.length : FIRST_GUESSES + (linkedIds(mention).length || 1);
  const current = mention.link ? [{ link: mention.link, className: mention.className }] : [];
  const firm = [
    ...candidates.slice(0, leading),
    ...choicesOf(current, 'current'),
    ...choicesOf(remembered, 'chosen'),
    ...choicesOf(parts.length > 0 ? [{ link: linkTo(...parts) }] : [], 'list'),
  ];
  const most = isLabel || remembered.length > 0 ? CHOICES_FOR_KNOWN_WORDS : MAX_CHOICES;
  const first = distinct([...firm, ...relatedLinks(words, request, resources)]).filter(
    (choice, index) => index < most || firm.includes(choice),
  );
  return distinct([...first, ...candidates]).map((choice) => ({
    ...choice,
    className: choice.className ?? knowledgeBase.find(linkedIds(choice)[0] ?? '')?.className,
    timesChosen: {
      forWords: remembered.find(({ link }) => isSameLink(link, choice.link))?.count ?? 0,
      inAll: memory.usesOf(choice.link),
    },
  }));
}

function distinct(choices: Choice[]): Choice[] {
  return [...groupBy(choices, ({ link }) => keyOfLink(link)).values()].map(([first]) => first);
}

/** The order of a composite's concepts does not matter. */
export function keyOfLink(link: Link): string {
  return link.kind === 'concepts' ? link.ids.toSorted().join('|') : linkName(link);
}

export function isSameLink(a: Link | undefined, b: Link | undefined): boolean {
  return a !== undefined && b !== undefined && keyOfLink(a) === keyOfLink(b);
}

function choicesOf(links: { link: Link; className?: string }[], basis: Basis): Choice[] {
  return links.map(({ link, className }) => ({ link, className, basis }));
}

/** A decision does not store its candidates, so they are looked up again. */
function candidatesOf(linker: Linker, { passage, mention }: ChoicesRequest): Choice[] {
  // A step that fails here is left out, as it is for the whole text.
  const options = { given: [{ spans: mention.spans }], onFailure: () => undefined };
  const { meanings = [] } =
    mention.meanings.length > 0
      ? mention
      : (linker.suggest({ text: passage, sections: [] }, options).at(0) ?? {});
  return candidateChoices(meanings);
}

function candidateChoices(meanings: Meaning[]): Choice[] {
  return rankCandidates(meanings).map(({ id, className, probability }) => {
    return { link: linkTo(id), className, probability, basis: 'candidate' };
  });
}

/** The choices when there is no linker: the candidates that the mention has stored. */
export function ownChoices({ meanings, link, className }: Mention): Choice[] {
  const current = choicesOf(link && meanings.length === 0 ? [{ link, className }] : [], 'current');
  return [...candidateChoices(meanings), ...current];
}

/** The links of similar labels, of similar words that people have linked, and of the same text. */
function relatedLinks(words: string, request: ChoicesRequest, resources: Resources): Choice[] {
  const { label, term } = similarLinksOf(words, resources);
  const stems = new Set(stemsOf(words));
  const similar = [...term, ...label].map(({ link, score }) => ({ link, score, isNear: false }));
  const near = request.neighbours.map(({ words: theirs, link }) => {
    const shared = stemsOf(theirs).filter((stem) => stems.has(stem)).length / (stems.size || 1);
    return { link, score: SAME_TEXT_SCORE + (1 - SAME_TEXT_SCORE) * shared, isNear: true };
  });
  return [...near, ...similar]
    .sort((a, b) => b.score - a.score)
    .map(({ link, isNear }) => ({ link, basis: isNear ? 'text' : 'similar' }));
}
