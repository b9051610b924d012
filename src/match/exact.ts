import { endsSentence } from '../text/sentences';
import type { Span } from '../text/span';
import { WordReader } from '../text/words';
import { findWord, keyOfState, NONE, step, type Automaton } from './automaton';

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

    let kept = 0;
    for (let index = 0; index < open; index++) {
      const state = step(automaton, states[index], word);
      if (state !== NONE) {
        states[kept] = state;
        starts[kept++] = starts[index];
      }
    }
    // Asked only when a term would go on, since it is the dearest question.
    open = kept > 0 && endsSentence(text, previous, reader.start) ? 0 : kept;
    if (automaton.firstStates[word] !== NONE) {
      states[open] = automaton.firstStates[word];
      starts[open++] = reader.start;
    }

    for (let index = 0; index < open; index++) {
      const key = keyOfState(automaton, states[index]);
      if (key !== NONE) {
        hits.push({ start: starts[index], end: reader.end, key });
      }
    }
    previous.start = reader.start;
    previous.end = reader.end;
  }
  return hits;
}
