// The keys that give a mention the gold's link.
import assert from 'node:assert/strict';
import type { Offer } from '../../src/annotations/offers';
import { searchAsTyped } from '../../src/kb/searchAsTyped';
import { isSameLink } from '../../src/link/choices';
import { linkedIds, type Link } from '../../src/model/mention';
import type { Vocabulary } from '../../src/workspace/vocabulary/vocabulary';

/** The annotator types this much before looking at the list, and then looks after each letter. */
const FIRST_LETTERS = 4;
/** Only so many rows are read, until the whole name is typed. */
const ROWS_READ = 5;

const repeated = (key: string, times: number) => new Array<string>(times).fill(key);

/** What the screen offers: the link that A accepts, and the numbered choices. */
export interface Offered {
  accepted?: Link;
  choices: Offer[];
}

export function keysFor(link: Link, offered: Offered, vocabulary: Vocabulary): string[] {
  const number =
    offered.choices.findIndex((choice) => !choice.spans && isSameLink(choice.link, link)) + 1;
  if (link.kind === 'nil') {
    return ['0'];
  } else if (isSameLink(offered.accepted, link)) {
    return ['a'];
  } else if (number > 0) {
    return [String(number)];
  }
  const searches = linkedIds({ link }).map((id) => search(id, vocabulary));
  return [
    'c',
    ...searches.flatMap((keys, index) => [
      ...keys,
      index + 1 < searches.length ? 'Shift+Enter' : 'Enter',
    ]),
  ];
}

/** Types a concept's name until the concept is in view, and moves to it. */
export function search(id: string, vocabulary: Vocabulary): string[] {
  const letters = [...(vocabulary.knowledgeBase.get(id)?.name.toLowerCase() ?? '')];
  for (let typed = Math.min(FIRST_LETTERS, letters.length); typed <= letters.length; typed++) {
    const rows = typed < letters.length ? ROWS_READ : Infinity;
    const hits = searchAsTyped(vocabulary, letters.slice(0, typed).join('')).slice(0, rows);
    const row = hits.findIndex(({ concept }) => concept.id === id);
    if (row >= 0) {
      return [...letters.slice(0, typed), ...repeated('ArrowDown', row)];
    }
  }
  assert.fail(`A search for the name of ${id} does not find it`);
}
