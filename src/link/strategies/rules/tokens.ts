import { RuleError } from './values';

export interface Token {
  kind: 'number' | 'string' | 'name' | 'sign' | 'end';
  /** The token's source text. */
  text: string;
  offset: number;
}

const GAP = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/iy],
  ['string', /"(?:[^"\\\n]|\\.)*"/y],
  ['name', /[a-z_]\w*/iy],
  ['sign', /(?![<>=]=|\/\*)[-+*/<>=(){},]/y],
];

/** Error hints for unclosed tokens, and for operators that other languages have. */
const HINTS: [string, string][] = [
  ['"', 'this string is not closed'],
  ['/*', 'this comment is not closed'],
  ['>=', 'there is no ">="; write -(a < b)'],
  ['<=', 'there is no "<="; write -(a > b)'],
  ['==', 'there is no "=="; write "="'],
  ['!', 'there is no "!"; "-" means not'],
  ['&', 'there is no "&"; "*" means and'],
  ['|', 'there is no "|"; "+" means or'],
];

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function errorAt(offset: number, message: string): RuleError {
  return new RuleError(`at character ${offset + 1}, ${message}`);
}

/** Splits a rule into tokens. The last token always has the kind "end". */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let offset = matchAt(GAP, source, 0).length;
  while (offset < source.length) {
    const token = tokenAt(source, offset);
    tokens.push(token);
    offset += token.text.length;
    offset += matchAt(GAP, source, offset).length;
  }
  return [...tokens, { kind: 'end', text: '', offset }];
}

function tokenAt(source: string, offset: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    const text = matchAt(pattern, source, offset);
    if (text !== '') {
      return { kind, text, offset };
    }
  }
  const hint = HINTS.find(([start]) => source.startsWith(start, offset));
  throw errorAt(offset, hint?.[1] ?? `"${source[offset]}" has no meaning in a rule`);
}

function matchAt(pattern: RegExp, source: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(source)?.[0] ?? '';
}

export function unquote({ text }: Token): string {
  return text
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)/g, (_, escape: string) =>
      escape.length > 1
        ? String.fromCharCode(parseInt(escape.slice(1), 16))
        : (ESCAPES[escape] ?? escape),
    );
}
