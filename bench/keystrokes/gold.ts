import { currentIds } from '../../src/kb/idRules';
import type { KnowledgeBase } from '../../src/kb/knowledgeBase';
import type { Document } from '../../src/model/document';
import { compareMentions, linkedIds, linkTo, type Link } from '../../src/model/mention';
import { tidySpans } from '../../src/text/resize';
import type { Span } from '../../src/text/span';
import { compareText } from '../../src/util/strings';

export interface Gold {
  spans: Span[];
  link: Link;
}

export interface GoldText {
  path: string;
  text: string;
  gold: Gold[];
}

/** In the order of their paths. A mention whose concept the knowledge base lacks is NIL. */
export function goldTextsOf(documents: Document[], knowledgeBase: KnowledgeBase): GoldText[] {
  const texts = documents.map(({ id, text = '', mentions }) => {
    const gold = mentions.toSorted(compareMentions).map((mention): Gold => {
      const ids = currentIds(linkedIds(mention), { knowledgeBase });
      const isKnown = ids.length > 0 && ids.every((one) => knowledgeBase.get(one));
      return {
        spans: tidySpans(text, mention.spans),
        link: isKnown ? linkTo(...ids) : { kind: 'nil' },
      };
    });
    return { path: `${id}.txt`, text, gold };
  });
  return texts.sort((a, b) => compareText(a.path, b.path));
}
