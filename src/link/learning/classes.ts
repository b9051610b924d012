import { linkedIds } from '../../model/mention';
import { extent } from '../../text/span';
import { tokensIn } from '../tokens';
import { tokensOf, type Draft, type Resources, type Work } from '../work';
import type { Features } from './choice';

/** The classifier's features for assigning each of the classes to a draft. */
export function classOptions(
  draft: Draft,
  work: Work,
  classNames: readonly string[],
  { knowledgeBase }: Resources,
): Features[] {
  const tokens = tokensOf(work);
  const [from, to] = tokensIn(tokens, extent(draft.spans));
  const words = tokens.slice(from, to).map(({ folded }) => folded);
  const last = words.at(-1) ?? '';
  const next = tokens[to]?.gap?.trim() || tokens[to]?.folded;
  const ids = linkedIds(draft);
  const classInKnowledgeBase = (id: string) => {
    const concept = knowledgeBase.find(id);
    return concept?.className ?? concept !== undefined;
  };
  const facts = [
    'bias',
    `words ${draft.words.toLowerCase()}`,
    `last ${last}`,
    ...[1, 3, 4].map((length) => `ending ${last.slice(-length)}`),
    ...words.map((word) => `word ${word}`),
    `before ${tokens[from - 1]?.folded}`,
    `next ${next}`,
    `next ending ${next?.slice(-2)}`,
    `link ${ids.join()}`,
    `parts ${ids.length}`,
    `in the knowledge base ${ids.map(classInKnowledgeBase).join()}`,
  ];
  return classNames.map((name) => facts.map((fact) => [`${name}: ${fact}`, 1]));
}
