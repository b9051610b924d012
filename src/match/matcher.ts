import type { KnowledgeBase } from '../kb/knowledgeBase';
import type { Sense } from '../kb/labelIndex';
import { plainLetters } from '../text/characters';
import { compareSpans, type Span } from '../text/span';
import type { Automaton } from './automaton';
import { findExact, type KeyHit } from './exact';
import { keepLongest } from './overlap';

export interface MatchSettings {
  /** Keeps terms inside and across other terms, instead of the longest alone. */
  nested?: boolean;
}

/** A term in the text, with the senses that it can have as it is written there. */
export interface Match extends Span {
  senses: Sense[];
}

export class Matcher {
  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly automaton: Automaton,
    private readonly settings: MatchSettings,
  ) {}

  /** The terms in one region of a text, in text order. */
  match(text: string, region: Span): Match[] {
    // Senses come before length, so that a term in the wrong case does not hide a shorter one.
    const matches = findExact(this.automaton, text, region)
      .map((hit) => this.toMatch(text, hit))
      .filter(({ senses }) => senses.length > 0);
    return this.settings.nested ? matches.sort(compareSpans) : keepLongest(matches);
  }

  private toMatch(text: string, { start, end, key }: KeyHit): Match {
    const written = text.slice(start, end);
    const senses = this.knowledgeBase.sensesOf(key).filter((sense) => fits(sense, written));
    return { start, end: closesBracket(written, text[end]) ? end + 1 : end, senses };
  }
}

function fits({ text, caseSensitive }: Sense, written: string): boolean {
  return !caseSensitive || text === written || plainLetters(text) === plainLetters(written);
}

/** Words stop before punctuation, but "anemia (severe" is not what a reader would mark. */
function closesBracket(written: string, next: string | undefined): boolean {
  const opening = next === ')' ? '(' : next === ']' ? '[' : undefined;
  return opening !== undefined && written.lastIndexOf(opening) > written.lastIndexOf(next ?? '');
}
