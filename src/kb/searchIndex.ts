import { addTo } from '../text/collections';
import { wordsOf } from '../text/words';
import type { Concept } from './concept';
import type { IdIndex } from './idIndex';
import { splitId } from './ids';
import type { CompiledKnowledgeBase } from './knowledgeBase';
import type { LabelIndex } from './labelIndex';
import { keyAt, keyCount, packGroups, packKeys, startsOf, textAt, type PackedKeys } from './packed';

/** What searching needs beyond the knowledge base. It is compiled with it, so no search waits. */
export interface SearchIndex {
  /** The index of every label key, in the order in which equally good hits are listed. */
  order: Uint32Array;
  /** Each key's place in `order`. */
  ranks: Uint32Array;
  /** The distinct words of the labels, sorted. */
  words: PackedKeys;
  /** The ranks of the keys that hold word `i` lie between `starts[i]` and `starts[i + 1]`. */
  starts: Uint32Array;
  holders: Uint32Array;
  crossReferences: IdIndex;
}

/** The best thing that a key is the text of. */
const Standing = { name: 0, synonym: 1, generated: 2 } as const;

/** Labels from this length on count as equally long. */
const LONG = 1000;

export function buildSearchIndex(knowledgeBase: CompiledKnowledgeBase): SearchIndex {
  const { labels } = knowledgeBase;
  const standings = standingsOf(labels);
  const order = orderKeys(labels.keys, standings);
  const ranks = new Uint32Array(order.length);
  order.forEach((key, rank) => (ranks[key] = rank));
  return {
    order,
    ranks,
    ...indexWords(labels.keys, standings, ranks),
    crossReferences: indexCrossReferences(knowledgeBase),
  };
}

export function wordsOfKey(key: string): string[] {
  // Scripts without spaces have none in their keys either.
  return /^[a-z0-9 ]+$/.test(key) ? key.split(' ') : wordsOf(key).map(({ folded }) => folded);
}

function standingsOf({ keys, starts, kinds, kindIndexes }: LabelIndex): Uint8Array {
  const ofKind = kinds.map(({ origin, scope }) => {
    const real = scope === 'name' ? Standing.name : Standing.synonym;
    return origin === 'generated' ? Standing.generated : real;
  });
  const standings = new Uint8Array(keyCount(keys)).fill(Standing.generated);
  for (let key = 0; key < standings.length; key++) {
    for (let sense = starts[key]; sense < starts[key + 1]; sense++) {
      standings[key] = Math.min(standings[key], ofKind[kindIndexes[sense]]);
    }
  }
  return standings;
}

/** Real labels before made-up ones; then the shortest, names before synonyms, and by alphabet. */
function orderKeys({ starts }: PackedKeys, standings: Uint8Array): Uint32Array {
  const count = standings.length;
  // With a key's cost and index in one number, the sort needs no comparator and is far quicker.
  const costed = new Float64Array(count).map((_, key) => {
    const length = Math.min(starts[key + 1] - starts[key], LONG);
    const penalty = standings[key] === Standing.generated ? 2 * LONG : standings[key];
    return (2 * length + penalty) * count + key;
  });
  return new Uint32Array(costed.sort().map((value) => value % count));
}

function indexWords(keys: PackedKeys, standings: Uint8Array, ranks: Uint32Array) {
  const byWord = new Map<string, number[]>();
  standings.forEach((standing, key) => {
    if (standing !== Standing.generated) {
      for (const word of wordsOfKey(keyAt(keys, key))) {
        addTo(byWord, word, ranks[key]);
      }
    }
  });
  const words = [...byWord.keys()].sort();
  const lists = words.map((word) => byWord.get(word) ?? []);
  const starts = startsOf(lists.map(({ length }) => length));
  const holders = new Uint32Array(starts[lists.length]);
  lists.forEach((list, word) => holders.set(list, starts[word]));
  return { words: packKeys(words), starts, holders };
}

function indexCrossReferences({ concepts }: CompiledKnowledgeBase): IdIndex {
  const groups = new Map<string, number[]>();
  for (let index = 0; index < concepts.starts.length - 1; index++) {
    const { crossReferences, obsolete } = JSON.parse(textAt(concepts, index)) as Concept;
    for (const id of obsolete ? [] : crossReferences) {
      addTo(groups, splitId(id).local.toLowerCase(), index);
    }
  }
  const { keys, starts, values } = packGroups(groups);
  return { keys, starts, concepts: Uint32Array.from(values), prefixes: [] };
}
