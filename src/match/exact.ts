import { endsSentence } from '../text/sentences';
import type { Span } from '../text/span';
import { WordReader } from '../text/words';
import { findWord, keyOfState, NONE, START, step, type Automaton } from './automaton';

/** Whole words of the text that read as a key of the label index. */
export interface KeyHit extends Span {
  key: number;
}

/** Every hit in a region, nested and crossing ones too. None crosses the end of a sentence. */
export function findExact(automaton: Automaton, text: string, region: Span): KeyHit[] {
  const hits: KeyHit[] = [];
  // The terms that are under way: the state that each has reached, and where it started.
  const states: number[] = [];
  const starts: number[] = [];
  let open = 0;
  const previous = { start: 0, end: 0 };

  for (const reader = new WordReader(text, region.start, region.end); reader.next();) {
    const word = findWord(automaton, reader);
    if (word === NONE) {
      open = 0;
      continue;
    }
    if (open > 0 && endsSentence(text, previous, reader.start)) {
      open = 0;
    }
    states[open] = START;
    starts[open++] = reader.start;

    let kept = 0;
    for (let index = 0; index < open; index++) {
      const state = step(automaton, states[index], word);
      if (state === NONE) {
        continue;
      }
      const key = keyOfState(automaton, state);
      if (key !== NONE) {
        hits.push({ start: starts[index], end: reader.end, key });
      }
      states[kept] = state;
      starts[kept++] = starts[index];
    }
    open = kept;
    previous.start = reader.start;
    previous.end = reader.end;
  }
  return hits;
}
