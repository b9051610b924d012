// The values of OBO tags: quotes, escapes, and the {qualifiers} and "! comment" that may end a line.

const QUOTED = /^"([^"\\]*(?:\\.[^"\\]*)*)"\s*(.*)$/s;

/** Chemical names have braces too, so only "{name=" opens the qualifiers. */
const ESCAPE_OR_TRAILER = /\\.|!|\{\s*[\w:/.#-]+\s*=\s*(?:"|[^{}]*\}\s*(?:!|$))/gs;
const QUALIFIER_OR_COMMENT = /([\w:/.#-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,}]*))|[!}]/gs;

interface Unquoted {
  /** The value, with its escapes unresolved. */
  value: string;
  /** The qualifiers and the comment. */
  trailer: string;
}

/** Splits a tag's value from the qualifiers and comment that follow it. */
export function splitTrailer(text: string): Unquoted {
  if (text.includes('!') || text.includes('{')) {
    for (const { 0: token, index } of text.matchAll(ESCAPE_OR_TRAILER)) {
      if (!token.startsWith('\\')) {
        return { value: text.slice(0, index).trimEnd(), trailer: text.slice(index) };
      }
    }
  }
  return { value: text, trailer: '' };
}

/**
 * Splits a value into its leading quoted text and the rest. Undefined if it starts without a quote.
 */
export function splitQuoted(value: string): { text: string; rest: string } | undefined {
  const parts = QUOTED.exec(value);
  return parts ? { text: unescape(parts[1]).trim(), rest: parts[2] } : undefined;
}

/**
 * Whether an edge's qualifiers mean that it does not hold for the term in general: it is
 * conditional (`gci_relation`), only a restriction (`all_only`, `maxCardinality`), or negated (a
 * cardinality of 0).
 */
export function isRestrictedEdge(trailer: string): boolean {
  if (!trailer.includes('=')) {
    return false;
  }
  const qualifiers = qualifiersOf(trailer);
  const least = qualifiers.get('cardinality') ?? qualifiers.get('minCardinality');
  return (
    qualifiers.has('gci_relation') ||
    (qualifiers.get('all_only') === 'true' && qualifiers.get('all_some') !== 'true') ||
    (least === undefined ? qualifiers.has('maxCardinality') : least === '0')
  );
}

function qualifiersOf(trailer: string): Map<string, string> {
  const qualifiers = new Map<string, string>();
  for (const [, name, quoted, bare] of trailer.matchAll(QUALIFIER_OR_COMMENT)) {
    if (name === undefined) {
      break;
    }
    qualifiers.set(name, quoted ?? bare);
  }
  return qualifiers;
}

export function firstWord(value: string): string {
  return unescape(/^(?:[^\s\\]|\\.)*/.exec(value)?.[0] ?? '');
}

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', W: ' ' };

export function unescape(text: string): string {
  if (!text.includes('\\')) {
    return text;
  }
  return text.replace(/\\(.)/g, (_, character: string) => ESCAPES[character] ?? character);
}
