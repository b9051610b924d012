import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { elementOfClass, isFromMarkup } from '../../model/xmlMentions';
import { schemeFor } from '../config/nearestConfig';

/**
 * Gives the mentions in a TEI file's markup the scheme's names for their classes. Otherwise a corpus
 * would have both "persName" and "Person".
 */
export async function withSchemeClasses(document: Document): Promise<Document> {
  const { mentions, source } = document;
  const scheme = mentions.some(isFromMarkup) ? await schemeFor(source?.textPath) : undefined;
  const renamed = (mention: Mention): Mention => {
    const element = isFromMarkup(mention) && elementOfClass(mention.className);
    const fitting = scheme?.classes.filter(({ name }) => elementOfClass(name) === element) ?? [];
    return element && fitting.length === 1 ? { ...mention, className: fitting[0].name } : mention;
  };
  return scheme ? { ...document, mentions: mentions.map(renamed) } : document;
}
