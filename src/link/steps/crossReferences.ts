import { splitId } from '../../kb/ids';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { namespaceOf } from '../../kb/namespaces';
import { linkedIds } from '../../model/mention';
import { memoize } from '../../util/collections';
import type { Step } from '../work';

/** An id that a linked concept has in another knowledge base. */
interface CrossReference {
  id: string;
  /** The linked concept. */
  from: string;
  /** The name and class of the target concept, if its knowledge base is loaded. */
  name?: string;
  className?: string;
}

/**
 * Adds cross-references to the metadata. Adding them to the link would make it a composite link.
 */
export const addCrossReferences: Step = (work, { knowledgeBase, settings }) => {
  if (!settings.crossReferences?.length) {
    return;
  }
  const prefixes = settings.crossReferences.map((prefix) => namespaceOf(prefix.replace(/:$/, '')));
  const targetsOf = memoize((id: string) => referencesOf(knowledgeBase, id, prefixes));
  for (const draft of work.drafts) {
    const crossReferences = linkedIds(draft).flatMap((id) => targetsOf(id));
    if (crossReferences.length > 0) {
      const own = draft.metadata?.referent as object | undefined;
      draft.metadata = { ...draft.metadata, referent: { ...own, crossReferences } };
    }
  }
};

function referencesOf(
  knowledgeBase: KnowledgeBase,
  from: string,
  prefixes: string[],
): CrossReference[] {
  const source = knowledgeBase.find(from);
  const ids = new Set([...(source?.crossReferences ?? []), ...(source?.alternativeIds ?? [])]);
  return [...ids]
    .filter((id) => id !== from && prefixes.includes(splitId(id).namespace))
    .map((id) => {
      const target = knowledgeBase.find(id);
      return target && target.id !== source?.id
        ? { id: target.id, from, name: target.name, className: target.className }
        : { id, from };
    });
}
