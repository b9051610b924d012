import type { Mention } from '../model/mention';
import { inSource } from '../model/xmlMentions';
import { runningTextOf } from '../text/runningText';
import { spansKey } from '../text/span';
import type { LinkedText } from './regions';

type Given = readonly Pick<Mention, 'spans' | 'className'>[];

/**
 * Links the running text of a TEI or JATS document, and returns the mentions with the offsets of its
 * source. Undefined for any other document.
 */
export function linkXml(
  { text: source = '', sections }: LinkedText,
  given: Given | undefined,
  link: (document: LinkedText, given: Given | undefined) => Mention[],
): Mention[] | undefined {
  const running = runningTextOf(source);
  const inText = given?.map((one) => ({ ...one, spans: running?.spansToText(one.spans) ?? [] }));
  // A person may mark words anywhere, also in the header.
  if (!running || inText?.some(({ spans }) => spans.length === 0)) {
    return undefined;
  }
  const document = {
    text: running.text,
    sections: sections.map((section) => ({ ...section, ...running.toText(section) })),
  };
  const found = link(document, inText);
  const asGiven = new Map(
    inText?.map(({ spans }, index) => [spansKey(spans), given?.[index].spans]),
  );
  return inSource(running, found).map((mention, index) => ({
    ...mention,
    spans: asGiven.get(spansKey(found[index].spans)) ?? mention.spans,
  }));
}
