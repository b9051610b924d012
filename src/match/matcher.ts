import type { KnowledgeBase } from '../kb/knowledgeBase';
import { allowsCase, isFoundInTexts, type Sense } from '../kb/sense';
import { compareSpans, type Span } from '../text/span';
import type { Automaton } from './automaton';
import { findExact, type KeyHit } from './exact';
import { keepLongest } from './overlap';

export interface MatchSettings {
  /** Keeps terms inside and across other terms, instead of the longest alone. */
  nested?: boolean;
  /** Also finds terms with up to this many wrong characters, where no exact one is found. */
  fuzzy?: number;
  patterns?: PatternSettings[];
}

/** A regular expression whose every match is a mention. */
export interface PatternSettings {
  regex: string;
  /** The concept that its matches mean. */
  id?: string;
  class?: string;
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
    const senses = this.knowledgeBase
      .sensesOf(key)
      .filter((sense) => isFoundInTexts(sense) && allowsCase(sense, written));
    return { start, end: closesBracket(written, text[end]) ? end + 1 : end, senses };
  }
}

/** Words stop before punctuation, but "anemia (severe" is not what a reader would mark. */
function closesBracket(written: string, next: string | undefined): boolean {
  const opening = next === ')' ? '(' : next === ']' ? '[' : undefined;
  return opening !== undefined && written.lastIndexOf(opening) > written.lastIndexOf(next ?? '');
}
