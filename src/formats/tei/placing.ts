// Finds where the tags around some words can stand, so that the XML stays well-formed.
import type { RunningText } from '../../text/runningText';
import { countLeading, spansKey, type Span } from '../../text/span';
import { CDATA, type Element } from '../../text/xml/parse';
import { BLOCK_GAP } from '../../text/xml/pieces';

/** These cannot hold a name's element: TEI's tokens and characters, and CDATA. */
const CLOSED = new Set(['w', 'm', 'c', 'pc', 'g', CDATA]);

/**
 * Returns the span of the source to put into a new element. It takes in the tags at the edges of the
 * words, as in `<hi>New</hi> York`. Undefined if the words end within an element that goes on.
 */
export function placeFor(running: RunningText, words: Span): Span | undefined {
  if (running.text.slice(words.start, words.end).includes(BLOCK_GAP)) {
    return undefined;
  }
  const span = running.toSource(words);
  const [first, last] = [span.start, span.end - 1].map((at) => elementsAround(running, at));
  const shared = first.filter((element, depth) => element === last[depth]);
  const closed = shared.findIndex(({ name }) => CLOSED.has(name));
  const depth = closed < 0 ? shared.length : closed;
  const place = {
    start: first.at(depth)?.start ?? span.start,
    end: last.at(depth)?.end ?? span.end,
  };
  return spansKey([running.toText(place)]) === spansKey([words]) ? place : undefined;
}

/** The elements whose content has the character at an offset, from the root inwards. */
function elementsAround({ elements }: RunningText, offset: number): Element[] {
  const around: Element[] = [];
  const last =
    countLeading(elements.length, (index) => elements[index].content.start <= offset) - 1;
  for (let element = elements.at(last); element; element = element.parent) {
    if (offset < element.content.end) {
      around.push(element);
    }
  }
  return around.reverse();
}
