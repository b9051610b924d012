// A language model often gives a concept's name where its id belongs.
import { isClearId } from '../../formats/modelOutput/values';
import { idKey, splitId } from '../../kb/ids';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { conceptsNamed } from '../../kb/names';
import type { Document } from '../../model/document';
import { linkedIds, linkTo, type Mention } from '../../model/mention';
import { memoize } from '../../util/collections';
import { counted, shorten } from '../../util/strings';

/**
 * Replaces each name that only one concept has by that concept's id, in links and candidates. An id of
 * the knowledge base or of the gold, such as a Wikipedia title, is never taken for a name.
 */
export function withNamesResolved(
  system: Document[],
  gold: Mention[],
  knowledgeBase: KnowledgeBase,
  warn: (message: string) => void,
): Document[] {
  const localKey = (id: string) => idKey(splitId(id).local);
  const goldIds = new Set([...new Set(gold.flatMap(linkedIds))].map(localKey));
  const resolved = new Map<string, string>();
  const resolve = memoize((written: string) => {
    const isId =
      !/\p{L}/u.test(written) ||
      isClearId(written) ||
      knowledgeBase.find(written) ||
      goldIds.has(localKey(written));
    const ids = isId ? [] : conceptsNamed(written, knowledgeBase);
    if (ids.length === 1) {
      resolved.set(written, ids[0]);
    }
    return ids.length === 1 ? ids[0] : written;
  });
  const inMention = (mention: Mention): Mention => {
    const { link, meanings } = mention;
    const hasName = [...linkedIds(mention), ...meanings.map(({ id }) => id)].some(
      (id) => resolve(id) !== id,
    );
    return hasName
      ? {
          ...mention,
          link: link?.kind === 'concepts' ? linkTo(...link.ids.map(resolve)) : link,
          meanings: meanings.map((meaning) => ({ ...meaning, id: resolve(meaning.id) })),
        }
      : mention;
  };
  const documents = system.map((document) => ({
    ...document,
    mentions: document.mentions.map(inMention),
  }));
  const [example] = resolved;
  if (example) {
    warn(
      `${counted(resolved.size, 'name is', 'names are')} read as the one concept so named, such as "${shorten(example[0])}" as ${example[1]}`,
    );
  }
  return documents;
}
