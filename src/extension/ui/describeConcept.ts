import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { shorten } from '../../util/strings';
import { inertMarkdown } from './messages';

const MAX_DEFINITION = 220;
const MAX_PARENTS = 2;
export const LINE_BREAK = '  \n';

/** Markdown with a concept's name, id, class, definition and parents. */
export function describeConcept(
  id: string,
  knowledgeBase: KnowledgeBase | undefined,
  className?: string,
): string {
  const concept = knowledgeBase?.get(id);
  const name = concept?.name.trim();
  const parents = parentNames(id, knowledgeBase);
  const heading = dotted([
    name ? `**${inertMarkdown(name)}**` : '',
    inertMarkdown(id),
    inertMarkdown(className ?? concept?.className ?? ''),
    knowledgeBase && !concept ? '$(warning) not in the knowledge base' : '',
    concept?.obsolete ? '$(warning) obsolete' : '',
  ]);
  return [
    heading,
    inertMarkdown(shorten(concept?.definition ?? '', MAX_DEFINITION)),
    parents && `Under ${inertMarkdown(parents)}`,
  ]
    .filter(Boolean)
    .join(LINE_BREAK);
}

export function parentNames(id: string, knowledgeBase: KnowledgeBase | undefined): string {
  const parents = knowledgeBase?.get(id)?.parents.slice(0, MAX_PARENTS) ?? [];
  return parents.map((parent) => knowledgeBase?.get(parent)?.name || parent).join('; ');
}

export function dotted(parts: string[]): string {
  return parts.filter(Boolean).join(' · ');
}

/** What a row of the Concepts view gives to its commands. */
export interface ConceptRow {
  conceptId: string;
}
