import type { KnowledgeBase } from '../kb/knowledgeBase';
import { memoizeWords } from '../util/collections';
import { shifted, subtract } from '../text/regions';
import { sentencesOf } from '../text/sentences';
import { compareSpans, type Span } from '../text/span';
import type { Automaton } from './automaton';
import { ExactMatcher } from './exact';
import { FuzzyMatcher } from './fuzzy';
import type { KeyHits } from './keyHits';
import type { Match } from './match';
import { keepEachSpanOnce, keepLongest } from './overlap';
import { Pattern, type PatternSettings } from './patterns';

export interface MatchSettings {
  /** Keeps nested and overlapping matches, instead of only the longest. */
  nested?: boolean;
  /** Where no exact match is found, also finds labels within this edit distance. */
  fuzzy?: number;
  patterns?: PatternSettings[];
}

/** Finds the matches in the given spans of a text. */
type Finder = (text: string, pieces: Span[]) => Match[];

/** Combines exact, pattern and fuzzy matching, and resolves the overlaps between their matches. */
export class Matcher {
  private readonly exact: ExactMatcher;
  private readonly findPatterns?: Finder;
  private readonly findFuzzy?: Finder;

  constructor(
    knowledgeBase: KnowledgeBase,
    automaton: Automaton,
    private readonly settings: MatchSettings,
  ) {
    this.exact = new ExactMatcher(knowledgeBase, automaton);
    const patterns = (settings.patterns ?? []).map((pattern) => new Pattern(pattern));
    if (patterns.length > 0) {
      this.findPatterns = cachedByPiece((sentence) =>
        patterns.flatMap((pattern) =>
          pattern.find(sentence).map((span) => ({ ...span, pattern: pattern.settings })),
        ),
      );
    }
    if (settings.fuzzy) {
      const fuzzy = new FuzzyMatcher(knowledgeBase, settings.fuzzy);
      this.findFuzzy = cachedByPiece((piece) => fuzzy.match(piece));
    }
  }

  /**
   * Returns the matches in one region, in text order. Passing prescanned `keyHits` skips the scan.
   */
  match(text: string, region: Span, keyHits?: KeyHits): Match[] {
    const sentences = this.findPatterns || this.findFuzzy ? sentencesOf(text, region) : [];
    // Verified before overlaps are resolved, so a match in the wrong case cannot hide a shorter
    // one.
    const terms: Match[] = this.exact.match(text, region, keyHits);
    // On the same span, a label wins over a pattern, and an earlier pattern over a later one.
    const found = this.findPatterns ? terms.concat(this.findPatterns(text, sentences)) : terms;
    const kept = this.settings.nested ? keepEachSpanOnce(found) : keepLongest(found);
    if (!this.findFuzzy) {
      return kept;
    }
    return kept.concat(this.findFuzzy(text, subtract(sentences, kept))).sort(compareSpans);
  }
}

/**
 * Caches results by sentence, so that after an edit the slow matchers reread only that sentence.
 */
function cachedByPiece(find: (piece: string) => Match[]): Finder {
  const cached = memoizeWords(find);
  return (text, pieces) =>
    pieces.flatMap(({ start, end }) =>
      cached(text.slice(start, end)).map((match) => shifted(match, start)),
    );
}
