import type * as Re2 from 're2js';
import { runTogether } from '../text/characters';
import { InputError, messageOf } from '../text/problems';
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
    const matcher = this.expression.matcher(sentence);
    const splitsWord = (offset: number) =>
      runTogether(sentence.slice(0, offset), sentence.slice(offset));
    for (let from = 0; from < sentence.length && matcher.find(from);) {
      const span = withoutOuterSpace(sentence, { start: matcher.start(1), end: matcher.end(1) });
      if (span.start < span.end && !splitsWord(span.start) && !splitsWord(span.end)) {
        spans.push(span);
      }
      // The last character of one match may be the edge of the next.
      from = Math.max(matcher.end(1) - 1, matcher.start() + 1);
    }
    return spans;
  }
}
