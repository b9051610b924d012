// The keys that give a mention the gold's link.
import assert from 'node:assert/strict';
import { searchConcepts } from '../../src/kb/search';
import { isSameLink, type Choice } from '../../src/link/choices';
import { linkedIds, type Link } from '../../src/model/mention';
import type { Vocabulary } from '../../src/workspace/vocabulary/vocabulary';

/** The annotator types this much before looking at the list, and then looks after each letter. */
const FIRST_LETTERS = 4;
/** Only so many rows are read, until the whole name is typed. */
const ROWS_READ = 5;
const ROWS_LISTED = 50;
/** Up from the first row is the last, and "Several concepts" is the fifth from the end. */
const UP_TO_SEVERAL = 5;

const repeated = (key: string, times: number) => new Array<string>(times).fill(key);

/** What the screen offers: the link that A accepts, and the numbered choices. */
export interface Offered {
  accepted?: Link;
  choices: Choice[];
  /** In a list of places, Choose Meaning lacks its last row. */
  isInList?: boolean;
}

export function keysFor(link: Link, offered: Offered, vocabulary: Vocabulary): string[] {
  const number = offered.choices.findIndex((choice) => isSameLink(choice.link, link)) + 1;
  if (link.kind === 'nil') {
    return ['0'];
  } else if (isSameLink(offered.accepted, link)) {
    return ['a'];
  } else if (number > 0) {
    return [String(number)];
  }
  const searches = linkedIds({ link }).flatMap((id) => search(id, vocabulary));
  const up = repeated('ArrowUp', UP_TO_SEVERAL - Number(offered.isInList ?? false));
  return link.ids.length === 1 ? ['c', ...searches] : ['c', ...up, 'Enter', ...searches, 'Enter'];
}

/** Types a concept's name until the concept is in view, moves to it, and takes it. */
export function search(id: string, vocabulary: Vocabulary): string[] {
  const letters = [...(vocabulary.knowledgeBase.get(id)?.name.toLowerCase() ?? '')];
  for (let typed = Math.min(FIRST_LETTERS, letters.length); typed <= letters.length; typed++) {
    const rows = typed < letters.length ? ROWS_READ : ROWS_LISTED;
    const hits = searchConcepts(vocabulary, letters.slice(0, typed).join(''), rows);
    const row = hits.findIndex(({ concept }) => concept.id === id);
    if (row >= 0) {
      return [...letters.slice(0, typed), ...repeated('ArrowDown', row), 'Enter'];
    }
  }
  assert.fail(`A search for the name of ${id} does not find it`);
}
