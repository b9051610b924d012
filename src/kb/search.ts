import { memoize } from '../util/collections';
import { compareText } from '../util/strings';
import { keyOf } from '../text/words';
import { LABEL_SCOPES } from './concept';
import type { KnowledgeBase } from './knowledgeBase';
import { nearKeys } from './nearKeys';
import { findKey, isPacked, keysStartingWith } from './packed';
import { comparePriors } from './priors';
import type { HitKind, Searchable, SearchHit } from './searchHit';
import { hitsByCrossReference, hitsById } from './searchIds';
import { wordsOfKey } from './searchIndex';
import {
  allowedDistance,
  keysWithWords,
  wordsContaining,
  wordsNear,
  wordsStarting,
} from './searchWords';
import type { Sense } from './sense';

/**
 * Searches for concepts by id, URL or words. Returns up to `limit` distinct concepts, best first.
 */
export function searchConcepts(vocabulary: Searchable, text: string, limit: number): SearchHit[] {
  return firstOfEachConcept(allHits(vocabulary, text.trim()), limit);
}

/** Returns the concepts that have the text as their id or, failing that, as a whole label. */
export function exactConcepts(vocabulary: Searchable, text: string): SearchHit[] {
  const byId = hitsById(vocabulary, text);
  return firstOfEachConcept(byId.length > 0 ? byId : hitsByLabel(vocabulary, text), Infinity);
}

function firstOfEachConcept(hits: Iterable<SearchHit>, limit: number): SearchHit[] {
  const best = new Map<string, SearchHit>();
  for (const hit of limit > 0 ? hits : []) {
    if (!best.has(hit.concept.id) && best.set(hit.concept.id, hit).size >= limit) {
      break;
    }
  }
  return [...best.values()];
}

/** Yields hits lazily, so that the slower searches run only if more results are needed. */
function* allHits(vocabulary: Searchable, text: string): Generator<SearchHit> {
  const { knowledgeBase } = vocabulary;
  yield* hitsById(vocabulary, text);
  yield* hitsByLabel(vocabulary, text);
  // After the labels, so that a cross-reference such as Wikipedia:Cancer does not outrank "cancer".
  yield* hitsByCrossReference(vocabulary, text);

  const key = keyOf(text);
  if (key === '') {
    return;
  }
  const words = wordsOfKey(key);
  function* hitsOf(kind: HitKind, keys: Iterable<number>): Generator<SearchHit> {
    for (const found of keys) {
      for (const { concept, text: label } of rankedSenses(knowledgeBase, found, text)) {
        yield { concept: knowledgeBase.readConcept(concept), label, kind };
      }
    }
  }
  yield* hitsOf('prefix', keysWithPrefix(vocabulary, key));
  yield* hitsOf('words', keysWithWords(vocabulary, words, wordsStarting));
  yield* hitsOf('inside', keysWithWords(vocabulary, words, wordsContaining));
  yield* hitsOf('fuzzy', keysNear(vocabulary, key));
  yield* hitsOf('fuzzy', keysWithWords(vocabulary, words, wordsNear));
}

function hitsByLabel({ knowledgeBase }: Searchable, text: string): SearchHit[] {
  const key = findKey(knowledgeBase.compiled.labels.keys, keyOf(text));
  return (key === undefined ? [] : rankedSenses(knowledgeBase, key, text)).map((sense) => {
    const real = sense.scope === 'name' ? 'name' : 'synonym';
    const kind = sense.origin === 'generated' ? 'variant' : real;
    return { concept: knowledgeBase.conceptAt(sense.concept), label: sense.text, kind };
  });
}

function keysWithPrefix({ knowledgeBase, searchIndex }: Searchable, prefix: string) {
  const { from, to } = keysStartingWith(knowledgeBase.compiled.labels.keys, prefix);
  const marks = searchIndex.marks.clear();
  for (const ranks of searchIndex.ranks.pieces(from, to)) {
    marks.advance(ranks, 0);
  }
  return searchIndex.keysMarked(1);
}

function keysNear({ knowledgeBase, searchIndex: { ranks } }: Searchable, typed: string): number[] {
  const { keys } = knowledgeBase.compiled.labels;
  // On disk, two edits would take thousands of reads. `wordsNear` finds nearly all such labels too.
  const distance = Math.min(allowedDistance(typed), isPacked(keys) ? Infinity : 1);
  return nearKeys(keys, typed, distance)
    .map((near) => ({ ...near, rank: ranks.at(near.key) }))
    .sort((a, b) => a.distance - b.distance || a.rank - b.rank)
    .map(({ key }) => key);
}

/** Sorts real labels before generated variants, then by prior, scope, exact spelling and id. */
function rankedSenses(knowledgeBase: KnowledgeBase, key: number, typed: string): Sense[] {
  const conceptAt = memoize((concept: number) => knowledgeBase.readConcept(concept));
  return knowledgeBase
    .readSenses(key)
    .sort(
      (a, b) =>
        Number(a.origin === 'generated') - Number(b.origin === 'generated') ||
        comparePriors(conceptAt(a.concept), conceptAt(b.concept)) ||
        LABEL_SCOPES.indexOf(a.scope) - LABEL_SCOPES.indexOf(b.scope) ||
        Number(b.text === typed) - Number(a.text === typed) ||
        compareText(conceptAt(a.concept).id, conceptAt(b.concept).id),
    );
}
