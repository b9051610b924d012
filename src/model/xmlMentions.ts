// Mentions in TEI and JATS: those that the file marks itself, and their places in its running text.
import { runningTextOf, type RunningText } from '../text/runningText';
import { spansKey } from '../text/span';
import type { Element } from '../text/xml/parse';
import type { TagSet } from '../text/xml/prolog';
import type { Document } from './document';
import { compareMentions, linkTo, type Mention } from './mention';

interface MentionMarkup {
  /** Elements that mark a mention, and whose name is its class. */
  named: string[];
  /** Those that have the class in an attribute. The first is the one that is written. */
  general: string[];
  classAttribute: string;
  linkAttribute: string;
}

export const MENTION_MARKUP: Record<TagSet, MentionMarkup> = {
  tei: {
    named: ['persName', 'placeName', 'orgName'],
    general: ['rs', 'name'],
    classAttribute: 'type',
    linkAttribute: 'ref',
  },
  jats: {
    named: [],
    general: ['named-content'],
    classAttribute: 'content-type',
    linkAttribute: 'vocab-term-identifier',
  },
};

/** The usual names of the classes that have an element of their own in TEI. */
const ELEMENTS: [element: string, classes: RegExp][] = [
  ['persName', /^(per|pers|person|persName)$/i],
  ['placeName', /^(loc|gpe|location|place|placeName)$/i],
  ['orgName', /^(org|organi[sz]ation|orgName)$/i],
];

/** The element that stands for a class, if there is one. */
export function elementOfClass(className = ''): string | undefined {
  return ELEMENTS.find(([, classes]) => classes.test(className))?.[0];
}

/** An element that marks words of the running text, with a link or without. */
export interface MarkedWords extends Pick<Mention, 'spans' | 'className'> {
  element: Element;
  ids: string[];
}

export function markedWordsOf(running: RunningText): MarkedWords[] {
  const { named, general, classAttribute, linkAttribute } = MENTION_MARKUP[running.prolog.tagSet];
  return running.elements.flatMap((element) => {
    const { name, attributes, content } = element;
    const words =
      (named.includes(name) || general.includes(name)) && running.spansToText([content]);
    if (!words) {
      return [];
    }
    const className = named.includes(name) ? name : attributes[classAttribute];
    const ids = [...new Set(attributes[linkAttribute]?.match(/\S+/g))];
    return { element, spans: running.spansToSource(words), className, ids };
  });
}

/** The links that a TEI or JATS text has in its elements. They count as a person's decisions. */
export function mentionsInMarkup(text: string): Mention[] {
  const running = runningTextOf(text);
  return (running ? markedWordsOf(running) : [])
    .filter(({ ids }) => ids.length > 0)
    .map(({ spans, className, ids }) => ({
      spans,
      ...(className && { className }),
      status: 'REVIEWED',
      link: linkTo(...ids),
      meanings: [],
      provenance: { matcher: 'markup' },
    }));
}

/** Whether a mention is one of `mentionsInMarkup`, and not a stored decision. */
export function isFromMarkup({ provenance }: Pick<Mention, 'provenance'>): boolean {
  return provenance?.matcher === 'markup';
}

/** Whether a text has a link in its markup on the words of a mention. */
export function isInMarkup(text: string, { spans }: Mention): boolean {
  return mentionsInMarkup(text).some((marked) => spansKey(marked.spans) === spansKey(spans));
}

/** Adds the mentions in a text's markup, except those on whose words one is stored. */
export function withMentionsInMarkup(text: string, stored: Mention[]): Mention[] {
  const marked = mentionsInMarkup(text);
  if (marked.length === 0) {
    return stored;
  }
  const taken = new Set(stored.map(({ spans }) => spansKey(spans)));
  return [...stored, ...marked.filter(({ spans }) => !taken.has(spansKey(spans)))].sort(
    compareMentions,
  );
}

/**
 * Gives a TEI or JATS document its running text in place of the source. Mentions elsewhere, as in the
 * header, are left out. Any other document is returned as it is.
 */
export function inRunningText<Annotated extends Pick<Document, 'text' | 'mentions'>>(
  document: Annotated,
): Annotated {
  const running = runningTextOf(document.text ?? '');
  if (!running) {
    return document;
  }
  const mentions = document.mentions.flatMap((mention) => {
    const spans = running.spansToText(mention.spans);
    return spans ? { ...mention, spans } : [];
  });
  return { ...document, text: running.text, sections: [], sentences: undefined, mentions };
}

/** Moves mentions from a running text to its source. */
export function inSource(running: RunningText, mentions: readonly Mention[]): Mention[] {
  return mentions.map((mention) => ({ ...mention, spans: running.spansToSource(mention.spans) }));
}
