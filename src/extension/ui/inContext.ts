import { asRead } from '../../text/runningText';
import { extent, type Span } from '../../text/span';
import { collapseSpace, shorten } from '../../util/strings';

/** Quotes a mention with `context` characters on each side. Lists need this, because they cover the text. */
export function inContext(
  source: string,
  inSource: readonly Span[],
  { context = 38, maxWordsLength = 100 } = {},
): string {
  const { text, spans } = asRead(source, inSource);
  const { start, end } = extent(spans);
  const [lead, after] = around(text, { start, end }, context);
  return collapseSpace(`${lead}⟦${shorten(text.slice(start, end), maxWordsLength)}⟧${after}`);
}

/** Like `inContext`, with each part of a discontinuous mention in the brackets that the text uses. */
export function partsInContext(source: string, inSource: readonly Span[], context: number): string {
  const { text, spans } = asRead(source, inSource);
  const [lead, after] = around(text, extent(spans), context);
  const parts = spans.map(({ start, end }, index) => {
    const gap = text.slice(spans[index - 1]?.end ?? start, start);
    return `${gap.length > context ? ' … ' : gap}⟦${shorten(text.slice(start, end))}⟧`;
  });
  return collapseSpace(lead + parts.join('') + after);
}

/** The text before and after a span, cut between words. */
function around(text: string, { start, end }: Span, context: number): [string, string] {
  const before = text.slice(Math.max(0, start - context), start);
  const lead = start > context ? before.replace(/^\S*\s/, '…') : before;
  const after = text
    .slice(end, end + context)
    .replace(/\s\S*$/, (cut) => (end + context < text.length ? '…' : cut));
  return [lead, after];
}
