import type { KnowledgeBase } from '../kb/knowledgeBase';
import { memoizeWords } from '../util/collections';
import { shifted, subtract } from '../text/regions';
import { sentencesOf } from '../text/sentences';
import { compareSpans, type Span } from '../text/span';
import type { Automaton, Candidate } from './automaton';
import { ExactMatcher } from './exact';
import { FuzzyMatcher } from './fuzzy';
import type { Match } from './match';
import { keepEachSpanOnce, keepLongest } from './overlap';
import { Pattern, type PatternSettings } from './patterns';

export interface MatchSettings {
  /** Keeps terms inside and across other terms, instead of the longest alone. */
  nested?: boolean;
  /** Also finds terms with up to this many wrong characters, where no exact one is found. */
  fuzzy?: number;
  patterns?: PatternSettings[];
}

/** Finds matches in some pieces of a text. */
type Finder = (text: string, pieces: Span[]) => Match[];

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
      this.findPatterns = remembering((sentence) =>
        patterns.flatMap((pattern) =>
          pattern.find(sentence).map((span) => ({ ...span, pattern: pattern.settings })),
        ),
      );
    }
    if (settings.fuzzy) {
      const fuzzy = new FuzzyMatcher(knowledgeBase, settings.fuzzy);
      this.findFuzzy = remembering((piece) => fuzzy.match(piece));
    }
  }

  /** The matches in one region of a text, in text order. `candidates` spare the scan. */
  match(text: string, region: Span, candidates?: Candidate[]): Match[] {
    const sentences = this.findPatterns || this.findFuzzy ? sentencesOf(text, region) : [];
    // Senses come before length, so that a term in the wrong case does not hide a shorter one.
    const terms: Match[] = this.exact.match(text, region, candidates);
    // On the same words, a label wins over a pattern, and a pattern over those listed after it.
    const found = this.findPatterns ? terms.concat(this.findPatterns(text, sentences)) : terms;
    const kept = this.settings.nested ? keepEachSpanOnce(found) : keepLongest(found);
    if (!this.findFuzzy) {
      return kept;
    }
    return kept.concat(this.findFuzzy(text, subtract(sentences, kept))).sort(compareSpans);
  }
}

/** Typing changes one sentence at a time, so the slow matchers need not read the others again. */
function remembering(find: (piece: string) => Match[]): Finder {
  const remembered = memoizeWords(find);
  return (text, pieces) =>
    pieces.flatMap(({ start, end }) =>
      remembered(text.slice(start, end)).map((match) => shifted(match, start)),
    );
}
