import type { KnowledgeBase } from '../kb/knowledgeBase';
import { allowsCase, isFoundInTexts } from '../kb/sense';
import { memoize } from '../text/collections';
import { shifted, subtract } from '../text/regions';
import { sentencesOf } from '../text/sentences';
import { compareSpans, type Span } from '../text/span';
import type { Automaton } from './automaton';
import { findExact } from './exact';
import { FuzzyMatcher } from './fuzzy';
import { fitPunctuation, keepWhere, type Match } from './match';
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
  private readonly findPatterns?: Finder;
  private readonly findFuzzy?: Finder;

  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly automaton: Automaton,
    private readonly settings: MatchSettings,
  ) {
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

  get isSlow(): boolean {
    return this.findFuzzy !== undefined;
  }

  /** The matches in one region of a text, in text order. `quick` leaves out the fuzzy ones. */
  match(text: string, region: Span, { quick = false } = {}): Match[] {
    const sentences = this.findPatterns || this.findFuzzy ? sentencesOf(text, region) : [];
    // On the same words, a label wins over a pattern, and a pattern over those listed after it.
    const terms = this.findTerms(text, region);
    const found = this.findPatterns ? terms.concat(this.findPatterns(text, sentences)) : terms;
    const kept = this.settings.nested ? keepEachSpanOnce(found) : keepLongest(found);
    if (!this.findFuzzy || quick) {
      return kept;
    }
    return kept.concat(this.findFuzzy(text, subtract(sentences, kept))).sort(compareSpans);
  }

  /** Senses come before length, so that a term in the wrong case does not hide a shorter one. */
  private findTerms(text: string, region: Span): Match[] {
    const terms: Match[] = [];
    for (const { start, end, key } of findExact(this.automaton, text, region)) {
      const written = text.slice(start, end);
      const senses = keepWhere(this.sensesInTexts(key), (sense) => allowsCase(sense, written));
      if (senses.length === 0) {
        continue;
      }
      const term = fitPunctuation(text, { start, end, senses, distance: 0 }, region);
      if (term.senses.length > 0) {
        terms.push(term);
      }
    }
    return terms;
  }

  private readonly sensesInTexts = memoize((key: number) =>
    keepWhere(this.knowledgeBase.sensesOf(key), isFoundInTexts),
  );
}

/** Typing changes one sentence at a time, so the slow matchers need not read the others again. */
function remembering(find: (piece: string) => Match[]): Finder {
  const remembered = memoize(find);
  return (text, pieces) =>
    pieces.flatMap(({ start, end }) => {
      // A copy, since a slice would keep every version of the whole text in memory.
      const piece = Buffer.from(text.slice(start, end), 'utf16le').toString('utf16le');
      return remembered(piece).map((match) => shifted(match, start));
    });
}
