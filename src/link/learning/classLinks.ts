// The linker learns links. Without a knowledge base, it learns each class as a NIL cluster of its
// own, so that the memory, the tagger and the ranker work as they do for links.
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import type { Link, Mention, MentionData } from '../../model/mention';

/** Nobody can type this in the name of a cluster. */
const PREFIX = '\u0001class ';

/** With concepts to link to, a mention that has only a class is unfinished, and teaches no link. */
export function learnsClassesAlone({ summary }: KnowledgeBase): boolean {
  return summary.concepts === 0;
}

/** Gives a mention that has only a class the link that stands for that class. */
export function withClassLink<Data extends MentionData>(mention: Data): Data {
  const { link, className, status } = mention;
  return link || className === undefined || status === 'REJECTED'
    ? mention
    : { ...mention, link: { kind: 'nil', cluster: PREFIX + className } };
}

function classOfLink(link: Link | undefined): string | undefined {
  const cluster = link?.kind === 'nil' ? link.cluster : undefined;
  return cluster?.startsWith(PREFIX) ? cluster.slice(PREFIX.length) : undefined;
}

/** The reverse of `withClassLink`, for a suggestion. */
export function withoutClassLink(mention: Mention): Mention {
  const linked = classOfLink(mention.link);
  if (linked === undefined) {
    return mention;
  }
  const { className = linked, provenance } = mention;
  // The classifier sees the context, and may overrule the class that the words usually have.
  const overruled = {
    matcher: provenance?.matcher,
    strategy: 'ranker',
    reason: 'Mentions in such a context have this class.',
  };
  return {
    ...mention,
    className,
    status: 'TO_DISAMBIGUATE',
    link: undefined,
    provenance: className === linked ? provenance : overruled,
  };
}
