import { shorten } from '../../util/strings';

const AS_TABLE = 'write its concepts as a table with the columns id, name and synonyms';
const AS_RDF = 'save it as Turtle, RDF/XML or OBO, with Protégé or `robot convert`';

const JSON_START = /^\s*(\[\s*[[{"]|\{\s*")/;
/** Detects JSON after a comment or a code fence, which would otherwise be mistaken for CSV. */
const JSON_LINE = /^[ \t]*\{\s*"[^"\n]*"\s*:/m;
const XML_START = /^\s*<([?!]|[A-Za-z][\w.-]*(:[\w.-]+)?(\s|\/?>))/;
const KEYS_SHOWN = 5;

/** Explains why no reader accepts a file that starts with `head`, and how to convert it. */
export function whyUnknown(head: string): string {
  if (head.trim() === '') {
    return 'the file is empty';
  }
  return (
    otherSyntaxOf(head) ?? `it has no columns, as in running text or a list of words; ${AS_TABLE}`
  );
}

/**
 * Like `whyUnknown`, but only for recognised unsupported syntaxes, which must not be read as
 * tables.
 */
export function otherSyntaxOf(head: string): string | undefined {
  if (/^[ \t]*(Prefix:\s+\S*:\s*<|Ontology:\s*(<|$))/m.test(head)) {
    return `it is OWL in Manchester syntax; ${AS_RDF}`;
  }
  if (XML_START.test(head)) {
    return describeXml(head);
  }
  if (JSON_START.test(head)) {
    return describeJson(head);
  }
  return JSON_LINE.test(head) ? 'it is JSON below a comment or other text; remove that' : undefined;
}

function describeXml(head: string): string {
  const root = /<([A-Za-z][\w.:-]*)/.exec(head.replace(/<!--.*?-->/gs, ''))?.[1] ?? '';
  if (/(^|:)Ontology$/.test(root)) {
    return `it is OWL/XML, and not RDF/XML; ${AS_RDF}`;
  }
  if (root.toLowerCase() === 'html') {
    return 'it is a web page; download the file itself';
  }
  return `it is XML with the root <${shorten(root)}>, and not RDF/XML; ${AS_TABLE}`;
}

function describeJson(head: string): string {
  if (/"@(context|graph|id)"\s*:/.test(head)) {
    return `it is JSON-LD; ${AS_RDF}`;
  }
  const keys = new Set(
    Array.from(head.matchAll(/[{,]\s*("[^"\\\n]{1,40}")\s*:/g), ([, key]) => key),
  );
  const shown = keys.size > 0 ? ` with the keys ${[...keys].slice(0, KEYS_SHOWN).join(', ')}` : '';
  return `it is JSON${shown}, and neither OBO Graphs nor semix's concepts; ${AS_TABLE}`;
}
