import type * as Re2 from 're2js';
import { runTogether } from '../text/characters';
import { InputError, messageOf } from '../util/problems';
import { withoutOuterSpace } from '../text/sentences';
import type { Span } from '../text/span';

/** A regular expression whose every match is a mention. */
export interface PatternSettings {
  regex: string;
  /** The id of the concept that matches are linked to. */
  id?: string;
  class?: string;
}

/** A character that can delimit a word. RE2's own `\b` supports only ASCII. */
const EDGE =
  '[^\\pL\\pN\\pM]|[\\p{Han}\\p{Hiragana}\\p{Katakana}\\p{Thai}\\p{Lao}\\p{Khmer}\\p{Myanmar}²³¹⁰⁴-⁹]';

/**
 * One RE2 search is linear, but with `a(.*z)?` each "a" scans to the end, which is quadratic
 * overall. So a search sees a window of this many characters, and its match counts only if it
 * starts in the first half.
 */
const WINDOW = 2000;

/** A match of the user's expression. `outer` includes the delimiting characters. */
interface Found extends Span {
  outer: Span;
}

function loadRe2(): typeof Re2 {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only if there are patterns
  return require('re2js') as typeof Re2;
}

/** Returns every match in a text, including matches inside words. */
export function searchAnywhere(regex: string, text: string): Span[] {
  const spans: Span[] = [];
  for (const matcher = loadRe2().RE2JS.compile(regex).matcher(text); matcher.find();) {
    spans.push({ start: matcher.start(), end: matcher.end() });
  }
  return spans;
}

/** Word boundaries are compiled into the expression, so that `a|ab` finds "ab" in one pass. */
function compile(regex: string): Re2.RE2JS {
  const { RE2JS } = loadRe2();
  // Compiled alone first, so that errors quote the user's text and "a)(b" is rejected.
  RE2JS.compile(regex);
  const endsInQuote = /\\Q(?![^]*\\E)/.test(regex.replaceAll('\\\\', ''));
  return RE2JS.compile(`(?:^|${EDGE})(${regex}${endsInQuote ? '\\E' : ''})(?:$|${EDGE})`);
}

/**
 * Returns an error message that quotes the expression if it is invalid, and otherwise undefined.
 */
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

/** A user's regular expression, run by RE2 so that matching takes linear time. */
export class Pattern {
  private readonly expression: Re2.RE2JS;

  constructor(readonly settings: PatternSettings) {
    const fault = patternFault(settings.regex);
    if (fault) {
      throw new InputError('matching.patterns', undefined, fault);
    }
    this.expression = compile(settings.regex);
  }

  /** Returns the non-empty matches in one sentence that start and end at word boundaries. */
  find(sentence: string): Span[] {
    const spans: Span[] = [];
    const splitsWord = (offset: number) =>
      runTogether(sentence.slice(0, offset), sentence.slice(offset));
    for (let found = this.next(sentence, 0); found;) {
      const span = withoutOuterSpace(sentence, found);
      if (span.start < span.end && !splitsWord(span.start) && !splitsWord(span.end)) {
        spans.push(span);
      }
      // The last character of one match may be the delimiter of the next.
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
        // The match may have been truncated by the window, so retry with a larger one.
        size *= 2;
      }
    }
    return undefined;
  }

  private search(sentence: string, from: number, to: number): Found | undefined {
    // Includes the preceding character, so that `^` and `\b` behave as in the whole sentence.
    const offset = Math.max(0, from - 2);
    const matcher = this.expression.matcher(sentence.slice(offset, to));
    if (!matcher.find(from - offset)) {
      return undefined;
    }
    const outer = { start: offset + matcher.start(), end: offset + matcher.end() };
    return { start: offset + matcher.start(1), end: offset + matcher.end(1), outer };
  }
}
