import { asRead } from '../../text/runningText';
import { extent, type Span } from '../../text/span';
import { collapseSpace, shorten } from '../../util/strings';

/** Quotes a mention with `context` characters on each side. Lists need this, because they cover the text. */
export function inContext(
  source: string,
  inSource: readonly Span[],
  { context = 38, maxWordsLength = 100, marksGaps = false } = {},
): string {
  const { text, spans } = asRead(source, inSource);
  const { start, end } = extent(spans);
  const before = text.slice(Math.max(0, start - context), start);
  const lead = start > context ? before.replace(/^\S*\s/, '…') : before;
  const after = text
    .slice(end, end + context)
    .replace(/\s\S*$/, (cut) => (end + context < text.length ? '…' : cut));
  const parts = marksGaps ? spans : [{ start, end }];
  const marked = parts.map((part, index) => {
    const gap = text.slice(parts[index - 1]?.end ?? start, part.start);
    return `${gap.length > context ? ' … ' : gap}【${shorten(text.slice(part.start, part.end), maxWordsLength)}】`;
  });
  return collapseSpace(lead + marked.join('') + after);
}
