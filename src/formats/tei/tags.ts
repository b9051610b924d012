// The tags that mark a mention.
import { escapeAttribute, withXmlCharacters } from '../../io/xml';
import type { Mention } from '../../model/mention';
import { elementOfClass, MENTION_MARKUP } from '../../model/xmlMentions';
import type { Span } from '../../text/span';
import type { Element } from '../../text/xml/parse';
import type { Prolog } from '../../text/xml/prolog';

/** A change of the source. */
export interface Replacement extends Span {
  text: string;
}

const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;

export function tagsFor(
  mention: Mention,
  pointers: string[],
  { tagSet, prefix }: Prolog,
): [string, string] {
  const { named, general, classAttribute, linkAttribute } = MENTION_MARKUP[tagSet];
  const own = named.find((name) => name === elementOfClass(mention.className));
  const name = prefix + (own ?? general[0]);
  // TEI allows no blank in a type, and JATS requires one.
  const type =
    tagSet === 'tei' ? mention.className?.replace(/\s+/g, '_') : (mention.className ?? 'term');
  const attributes = [
    attribute(classAttribute, own ? '' : type),
    attribute(linkAttribute, pointers.join(' ')),
    attribute('cert', tagSet === 'tei' && mention.status === 'NOT_SURE' ? 'low' : ''),
  ];
  return [`<${name}${attributes.join('')}>`, `</${name}>`];
}

/** Only ASCII is written, which fits a file in any encoding. Without a value there is no attribute. */
function attribute(name: string, value = ''): string {
  const escaped = escapeAttribute(withXmlCharacters(value)).replace(
    /\P{ASCII}/gu,
    (character) => `&#${character.codePointAt(0)};`,
  );
  return value === '' ? '' : ` ${name}="${escaped}"`;
}

/** Sets an attribute in an element's start tag, or removes it if the value is empty. */
export function setAttribute(
  source: string,
  { start, content }: Element,
  name: string,
  value: string,
): Replacement {
  const written = [...source.slice(start, content.start).matchAll(ATTRIBUTE)];
  const old = written.find((match) => match[1] === name);
  const text = attribute(name, value);
  if (!old) {
    return { start: content.start - 1, end: content.start - 1, text };
  }
  // The white space before the attribute may be a line break.
  const space = text === '' ? 0 : old[0].length - old[0].trimStart().length;
  const from = start + old.index;
  return { start: from + space, end: from + old[0].length, text: text.trimStart() };
}
