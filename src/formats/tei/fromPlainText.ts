// Makes a TEI document of a plain text, into which its mentions can be written as into any other.
import { escapeText, withXmlCharacters } from '../../io/xml';
import type { Document } from '../../model/document';
import { countLeading, type Span } from '../../text/span';

/** What XML must escape, and the blank lines between paragraphs. */
const REPLACED = /[&<>]|\n(?:[^\S\n]*\n)+/g;

function startOf(title: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader>
<fileDesc>
<titleStmt><title>${escapeText(withXmlCharacters(title))}</title></titleStmt>
<publicationStmt><p/></publicationStmt>
<sourceDesc><p/></sourceDesc>
</fileDesc>
</teiHeader>
<text>
<body>
<p>`;
}

const END = '</p>\n</body>\n</text>\n</TEI>\n';

export function asTei(document: Document): Document & { text: string } {
  const opening = startOf(document.id);
  /** After each replacement: its end in the plain text, and how far the text has moved by then. */
  const shifts = [{ from: 0, distance: opening.length }];
  const plain = withXmlCharacters(document.text ?? '');
  const body = plain.replace(REPLACED, (found, index: number) => {
    const written = found.length === 1 ? escapeText(found) : '</p>\n<p>';
    const distance = shifts[shifts.length - 1].distance + written.length - found.length;
    shifts.push({ from: index + found.length, distance });
    return written;
  });
  const moved = (offset: number) =>
    offset + shifts[countLeading(shifts.length, (at) => shifts[at].from <= offset) - 1].distance;
  const move = ({ start, end }: Span) => ({ start: moved(start), end: moved(end) });
  const mentions = document.mentions.map((one) => ({ ...one, spans: one.spans.map(move) }));
  return { ...document, text: opening + body + END, mentions, source: undefined };
}
