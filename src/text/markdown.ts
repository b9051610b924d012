import { GFM, parser } from '@lezer/markdown';
import { Parser } from 'htmlparser2';
import { shifted, subtract } from './regions';
import type { Span } from './span';

/** Created on first use, so that the library is loaded only for Markdown texts. */
let markdown: typeof parser | undefined;

/** The nodes of the syntax tree that hold no prose. */
const SKIPPED = new Set(
  (
    'FencedCode CodeBlock InlineCode URL Autolink LinkTitle LinkLabel LinkReference HTMLTag ' +
    'Entity Comment CommentBlock ProcessingInstruction ProcessingInstructionBlock ' +
    'HeaderMark ListMark TaskMarker'
  ).split(' '),
);
/** Block nodes. A mention never crosses the boundary of a block. */
const BLOCK = /^(Paragraph|Task|TableCell|HTMLBlock|(ATX|Setext)Heading\d)$/;
const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\r?\n(?=\S)[^]*?^(\1|\.\.\.)[ \t]*$/my;
/** Needed because the parser recognises only URLs that have a dot in their host. */
const BARE_URL = /\b[a-z]{2,12}:\/\/[^\s<>)\]]+/gi;
const HTML_CODE = new Set(['script', 'style', 'pre', 'code']);

/** The parts of a Markdown text that are not prose, and an empty span at each edge of a block. */
export function markdownMarkup(text: string): Span[] {
  FRONT_MATTER.lastIndex = 0;
  const bodyStart = FRONT_MATTER.exec(text)?.[0].length ?? 0;
  const body = text.slice(bodyStart);
  const found: Span[][] = [];
  markdown ??= parser.configure(GFM);
  markdown.parse(withoutLongSpaces(body)).iterate({
    enter({ name, from: start, to: end }) {
      if (SKIPPED.has(name)) {
        found.push([{ start, end }]);
        return false;
      }
      if (BLOCK.test(name)) {
        found.push([start, end].map((edge) => ({ start: edge, end: edge })));
      }
      if (name === 'HTMLBlock') {
        found.push(htmlMarkup(body.slice(start, end)).map((span) => shifted(span, start)));
      }
      return true;
    },
  });
  for (const { 0: url, index } of body.matchAll(BARE_URL)) {
    found.push([{ start: index, end: index + url.length }]);
  }
  return [{ start: 0, end: bodyStart }, ...found.flat().map((span) => shifted(span, bodyStart))];
}

/**
 * Replaces spaces beyond any plausible indent, since the parser is quadratic in a run of spaces.
 */
function withoutLongSpaces(text: string): string {
  return text.replace(/([ \t]{200})([ \t]+)/g, (_, kept: string, rest: string) => {
    return kept + '\u00a0'.repeat(rest.length);
  });
}

/** The spans of an HTML block that are not prose: tags, entities and code. */
function htmlMarkup(html: string): Span[] {
  const prose: Span[] = [];
  let codeDepth = 0;
  const reader: Parser = new Parser({
    onopentagname: (name) => (codeDepth += Number(HTML_CODE.has(name))),
    onclosetag: (name) => (codeDepth -= Number(HTML_CODE.has(name))),
    ontext(text) {
      const span = { start: reader.startIndex, end: reader.endIndex + 1 };
      const isEntity = html.slice(span.start, span.end) !== text;
      if (codeDepth === 0 && !isEntity) {
        prose.push(span);
      }
    },
  });
  reader.end(html);
  return subtract([{ start: 0, end: html.length }], prose);
}
