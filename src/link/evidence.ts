// What can be known about a draft without training, and what it says about its link being right.
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { isLoose } from '../kb/concept';
import { isSymbol } from '../kb/symbols';
import { linkedIds } from '../model/mention';
import { quote } from '../text/span';
import { memoizeWeakly, memoizeWords } from '../util/collections';
import type { PhraseSearch } from './approximate/phraseSearch';
import { sensesOfWords } from './candidates';
import { isEverydayWord, isGrammarWord } from './everydayWords';
import { GUESS } from './strategies/selection';
import type { Draft, Resources, Work } from './work';

const BASE_LOG_ODDS = 1.5;

/** What each fact adds to the log odds. The values are rounded from a logistic regression. */
const WEIGHTS = {
  name: 1.1,
  'loose synonym': -0.4,
  'indirect match': -1.2,
  'chosen among several': -0.4,
  'one word': -0.5,
  'short or everyday word': -0.7,
  'undefined symbol': -1.3,
  'word before': -0.2,
  'label word before': -0.7,
  'adjective before': -0.6,
  'head word after': -0.6,
  '"of" after': -1.2,
  'frequent concept': 0.5,
  'related concept': 0.5,
  'similar label': -0.8,
  guess: -2,
};

export type Evidence = keyof typeof WEIGHTS;

const INDIRECT = new Set(['rewording', 'coordination', 'hyphenation', 'implied-modifier', 'fuzzy']);
const MAX_SHORT_WORD = 5;
const MIN_FREQUENT = 5;
const MAX_NEIGHBOUR_LENGTH = 40;
const ADJECTIVE = /(al|ar|ic|ous|ary|ive|ant|ent)$/;
const NONE: readonly Evidence[] = [];

export function logOddsOf(evidence: readonly Evidence[]): number {
  return evidence.reduce((sum, name) => sum + WEIGHTS[name], BASE_LOG_ODDS);
}

/** Returns a function that lists the facts about a draft of this document. */
export function evidenceFinder(work: Work, resources: Resources): (draft: Draft) => Evidence[] {
  const { text } = work;
  const words = wordEvidenceIn(resources.labelSearch);
  const labelsOf = labelEvidenceIn(resources.knowledgeBase);
  const concepts = conceptEvidenceOf(work.drafts, resources.knowledgeBase);
  return (draft) => {
    const { spans } = draft;
    const [id] = linkedIds(draft);
    const evidence = [...(labelsOf(draft.words).get(id) ?? NONE), ...(concepts.get(id) ?? NONE)];
    addOrigin(draft, evidence);
    // The rest is about whether the words are a mention, and all of it.
    if (!work.hasGivenSpans) {
      const isLabel = draft.provenance?.matcher === 'exact';
      const own = words.own(isLabel ? draft.words : quote(text, spans));
      const after = words.after(wordAfter(text, spans[spans.length - 1].end));
      evidence.push(
        ...(isLabel || own[0] !== 'undefined symbol' ? own : NONE),
        ...words.before(wordBefore(text, spans[0].start)),
        ...(resources.nested && after[0] === 'head word after' ? NONE : after),
      );
    }
    return evidence;
  };
}

function addOrigin({ provenance, hits, meanings }: Draft, evidence: Evidence[]): void {
  const { matcher = '', strategy = '' } = provenance ?? {};
  if (INDIRECT.has(matcher)) {
    evidence.push('indirect match');
  }
  if (strategy === GUESS) {
    evidence.push('guess');
  } else if (hits) {
    evidence.push('similar label');
  } else if (meanings.length > 1 && !BY_LABEL.has(strategy)) {
    evidence.push('chosen among several');
  }
}

/** The strategies that need no context to choose among several candidates. */
const BY_LABEL = new Set(['only-candidate', 'closest-label', 'equivalent-ids', 'memory', 'ruled']);

/** For some words, by the id of each concept that has them as a label, what kind of label. */
const labelEvidenceIn = memoizeWeakly((knowledgeBase: KnowledgeBase) =>
  memoizeWords((words) => {
    const byId = new Map<string, readonly Evidence[]>();
    for (const { concept, scope, origin } of sensesOfWords(knowledgeBase, words)) {
      const { id } = knowledgeBase.conceptAt(concept);
      if (scope === 'name' || origin === 'curated') {
        byId.set(id, ['name']);
      } else if (!byId.has(id) && isLoose(scope)) {
        byId.set(id, ['loose synonym']);
      }
    }
    return byId;
  }),
);

/** By id, whether the document links a concept often, and whether it links a parent or a child. */
function conceptEvidenceOf(drafts: Draft[], knowledgeBase: KnowledgeBase) {
  const counts = new Map<string, number>();
  for (const draft of drafts) {
    const id = draft.isTentative ? undefined : linkedIds(draft).at(0);
    if (id !== undefined) {
      counts.set(id, (counts.get(id) ?? 0) + 1);
    }
  }
  const byId = new Map<string, Evidence[]>();
  counts.forEach((count, id) => byId.set(id, count >= MIN_FREQUENT ? ['frequent concept'] : []));
  const relate = (evidence: Evidence[]) =>
    evidence.includes('related concept') || evidence.push('related concept');
  const parentsOf = parentsIn(knowledgeBase);
  for (const [id, own] of byId) {
    for (const parent of parentsOf(id)) {
      const ofParent = byId.get(parent);
      if (ofParent) {
        [own, ofParent].forEach(relate);
      }
    }
  }
  return byId;
}

const parentsIn = memoizeWeakly(({ graph, indexOf, conceptAt }: KnowledgeBase) =>
  memoizeWords((id) => {
    const concept = indexOf(id);
    return concept === undefined ? [] : graph.parentsOf(concept).map((at) => conceptAt(at).id);
  }),
);

/** What a mention's own words say, and what the word before or after it says. */
const wordEvidenceIn = memoizeWeakly((labelSearch: PhraseSearch) => {
  const { language } = labelSearch.index;
  const contentWord = (word = '') =>
    word === '' || isGrammarWord(word.toLowerCase(), language) ? undefined : word;
  const frequencyOf = (word: string) => labelSearch.frequencyOf(labelSearch.stemsOf(word).join());
  return {
    own: memoizeWords((words): readonly Evidence[] => {
      if (isSymbol(words)) {
        return ['undefined symbol'];
      }
      // A script without spaces does not show how many words there are.
      if (!/^[\p{LC}\p{M}\p{N}]+$/u.test(words)) {
        return NONE;
      }
      const isWeak =
        words.length <= MAX_SHORT_WORD || isEverydayWord(words.toLowerCase(), language);
      return isWeak ? ['one word', 'short or everyday word'] : ['one word'];
    }),
    before: memoizeWords((written): readonly Evidence[] => {
      const word = contentWord(/[\p{L}\p{N}]+$/u.exec(written)?.[0]);
      if (word === undefined) {
        return NONE;
      }
      const evidence: Evidence[] = ['word before'];
      if (frequencyOf(word).anywhere > 0) {
        evidence.push('label word before');
      }
      if (language === 'en' && ADJECTIVE.test(word)) {
        evidence.push('adjective before');
      }
      return evidence;
    }),
    after: memoizeWords((written): readonly Evidence[] => {
      if (written === 'of') {
        return ['"of" after'];
      }
      const word = contentWord(/^[\p{L}\p{N}]+/u.exec(written)?.[0]);
      return word !== undefined && frequencyOf(word).last > 0 ? ['head word after'] : NONE;
    }),
  };
});

function isSpace(unit: number): boolean {
  return unit <= 0x20;
}

/** The characters up to the previous space, if one space separates them from the offset. */
function wordBefore(text: string, offset: number): string {
  const end = offset - 1;
  const least = text[end] === ' ' ? Math.max(0, end - MAX_NEIGHBOUR_LENGTH) : end;
  let start = end;
  while (start > least && !isSpace(text.charCodeAt(start - 1))) {
    start--;
  }
  return text.slice(start, end);
}

function wordAfter(text: string, offset: number): string {
  const start = offset + 1;
  const most = text[offset] === ' ' ? Math.min(text.length, start + MAX_NEIGHBOUR_LENGTH) : start;
  let end = start;
  while (end < most && !isSpace(text.charCodeAt(end))) {
    end++;
  }
  return text.slice(start, end);
}
