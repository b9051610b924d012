import { formatLink } from '../../src/formats/links';
import { quote } from '../../src/text/span';

/** Each mention in a line: its words or else its offsets, class, link, status and author. */
export function summaries({ text, mentions }) {
  return mentions.map(({ spans, className, link, status, provenance }) => {
    const place = text === undefined ? `${spans[0].start}-${spans[0].end}` : quote(text, spans);
    return [place, className, formatLink(link), status, provenance?.author]
      .filter(Boolean)
      .join(' / ');
  });
}

export function jsonLines(...records) {
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}

/** Each problem in a line. */
export function reported(problems) {
  return problems
    .map(({ severity, line, message }) => `${severity} ${line}: ${message}`)
    .join('\n');
}
