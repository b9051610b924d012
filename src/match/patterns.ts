import type * as Re2 from 're2js';
import { runTogether } from '../text/characters';
import { InputError, messageOf } from '../util/problems';
import { withoutOuterSpace } from '../text/sentences';
import type { Span } from '../text/span';

/** A regular expression whose every match is a mention. */
export interface PatternSettings {
  regex: string;
  /** The concept that its matches mean. */
  id?: string;
  class?: string;
}

/** A character beside which a word can start or end. RE2's own `\b` knows only ASCII. */
const EDGE =
  '[^\\pL\\pN\\pM]|[\\p{Han}\\p{Hiragana}\\p{Katakana}\\p{Thai}\\p{Lao}\\p{Khmer}\\p{Myanmar}²³¹⁰⁴-⁹]';

/**
 * One search takes linear time, but `a(.*z)?` reads to the end for each "a". So a search sees only
 * this many characters, and its match counts only if it starts in their first half.
 */
const WINDOW = 2000;

/** What the user's expression matched. `outer` has the characters at its edges too. */
interface Found extends Span {
  outer: Span;
}

function loadRe2(): typeof Re2 {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only if there are patterns
  return require('re2js') as typeof Re2;
}

/** Every match in a text, also within words. */
export function searchAnywhere(regex: string, text: string): Span[] {
  const spans: Span[] = [];
  for (const matcher = loadRe2().RE2JS.compile(regex).matcher(text); matcher.find();) {
    spans.push({ start: matcher.start(), end: matcher.end() });
  }
  return spans;
}

/** The edges are a part of the expression, so that `a|ab` finds "ab" in one pass. */
function compile(regex: string): Re2.RE2JS {
  const { RE2JS } = loadRe2();
  // Alone first: an error then quotes the user's text, and "a)(b" cannot pass.
  RE2JS.compile(regex);
  const endsInQuote = /\\Q(?![^]*\\E)/.test(regex.replaceAll('\\\\', ''));
  return RE2JS.compile(`(?:^|${EDGE})(${regex}${endsInQuote ? '\\E' : ''})(?:$|${EDGE})`);
}

/** Why a regular expression cannot be used, if it cannot. The message names it. */
export function patternFault(regex: string): string | undefined {
  try {
    compile(regex);
    return undefined;
  } catch (error) {
    const cause = messageOf(error).replace(/^error parsing regexp: /, '');
    const isBacktracking = /\(\?<?[=!]|\\[1-9]/.test(regex);
    const hint = isBacktracking ? '; lookaround and backreferences are not supported' : '';
    return `the pattern /${regex}/ is not valid: ${cause}${hint}`;
  }
}

export class Pattern {
  private readonly expression: Re2.RE2JS;

  constructor(readonly settings: PatternSettings) {
    const fault = patternFault(settings.regex);
    if (fault) {
      throw new InputError('matching.patterns', undefined, fault);
    }
    this.expression = compile(settings.regex);
  }

  /** The matches in one sentence: never empty, and never a part of a word. */
  find(sentence: string): Span[] {
    const spans: Span[] = [];
    const splitsWord = (offset: number) =>
      runTogether(sentence.slice(0, offset), sentence.slice(offset));
    for (let found = this.next(sentence, 0); found;) {
      const span = withoutOuterSpace(sentence, found);
      if (span.start < span.end && !splitsWord(span.start) && !splitsWord(span.end)) {
        spans.push(span);
      }
      // The last character of one match may be the edge of the next.
      found = this.next(sentence, Math.max(found.end - 1, found.outer.start + 1));
    }
    return spans;
  }

  private next(sentence: string, from: number): Found | undefined {
    let size = WINDOW;
    while (from < sentence.length) {
      const to = Math.min(from + size, sentence.length);
      const found = this.search(sentence, from, to);
      if (to === sentence.length) {
        return found;
      }
      if (!found || found.outer.start >= from + size / 2) {
        from += size / 2;
        size = WINDOW;
      } else if (found.outer.end < to) {
        return found;
      } else {
        // The window has cut it short.
        size *= 2;
      }
    }
    return undefined;
  }

  private search(sentence: string, from: number, to: number): Found | undefined {
    // With a character before, so that `^` and `\b` see where they are.
    const offset = Math.max(0, from - 2);
    const matcher = this.expression.matcher(sentence.slice(offset, to));
    if (!matcher.find(from - offset)) {
      return undefined;
    }
    const outer = { start: offset + matcher.start(), end: offset + matcher.end() };
    return { start: offset + matcher.start(1), end: offset + matcher.end(1), outer };
  }
}
