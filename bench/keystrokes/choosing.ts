// The keys that give a mention the gold's link.
import assert from 'node:assert/strict';
import { listedOffers, type Offer } from '../../src/annotations/offers';
import { searchAsTyped } from '../../src/kb/searchAsTyped';
import { isSameLink } from '../../src/link/choices';
import type { Link, Mention } from '../../src/model/mention';
import type { Vocabulary } from '../../src/workspace/vocabulary/vocabulary';

/** The annotator types this much before looking at the list, and then looks after each letter. */
const FIRST_LETTERS = 4;
/** Only so many rows are read, until the whole name is typed. */
const ROWS_READ = 5;
const ROW_KEYS = 9;

const repeated = (key: string, times: number) => new Array<string>(times).fill(key);

/** What the screen offers: the link that A accepts, and the numbered choices. */
export interface Offered {
  mention: Mention;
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
  const { composites, concepts } = listedOffers(offered.mention, offered.choices);
  const listed = concepts.map(({ id }) => id);
  const rowOf = (id: string) => (listed.includes(id) ? listed.indexOf(id) : Infinity);
  const ids = link.ids.toSorted((a, b) => rowOf(a) - rowOf(b) || 0);
  const keys = ids.flatMap((id, index) => {
    // Once a concept is taken, "Done" stands in place of the composites, and that concept is gone.
    const row = rowOf(id) + (index === 0 ? composites.length : 1 - index);
    const found = row < ROWS_READ ? { letters: [], row } : search(id, vocabulary);
    return [...found.letters, ...taking(found.row, index === ids.length - 1)];
  });
  return ['c', ...keys];
}

function taking(row: number, isLast: boolean): string[] {
  const down = repeated('ArrowDown', row);
  return !isLast ? [...down, 'Alt+a'] : row < ROW_KEYS ? [`Alt+${row + 1}`] : [...down, 'Enter'];
}

/** Types a concept's name until the concept is in view. */
function search(id: string, vocabulary: Vocabulary) {
  const letters = [...(vocabulary.knowledgeBase.get(id)?.name.toLowerCase() ?? '')];
  for (let typed = Math.min(FIRST_LETTERS, letters.length); typed <= letters.length; typed++) {
    const rows = typed < letters.length ? ROWS_READ : Infinity;
    const hits = searchAsTyped(vocabulary, letters.slice(0, typed).join('')).slice(0, rows);
    const row = hits.findIndex(({ concept }) => concept.id === id);
    if (row >= 0) {
      return { letters: letters.slice(0, typed), row };
    }
  }
  assert.fail(`A search for the name of ${id} does not find it`);
}
