import { extent, type Span } from '../../../text/span';
import { collapseSpace, shorten } from '../../../util/strings';

/** How much of the text is shown on each side. */
const CONTEXT_LENGTH = 38;
const MAX_WORDS_LENGTH = 100;

/** Quotes a mention with the words around it. Lists need this, because they cover the text. */
export function inContext(text: string, spans: readonly Span[]): string {
  const { start, end } = extent(spans);
  const before = text.slice(Math.max(0, start - CONTEXT_LENGTH), start);
  const lead = start > CONTEXT_LENGTH ? before.replace(/^\S*\s/, '…') : before;
  const after = text
    .slice(end, end + CONTEXT_LENGTH)
    .replace(/\s\S*$/, (cut) => (end + CONTEXT_LENGTH < text.length ? '…' : cut));
  return collapseSpace(`${lead}【${shorten(text.slice(start, end), MAX_WORDS_LENGTH)}】${after}`);
}
