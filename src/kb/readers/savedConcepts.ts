import * as v from 'valibot';
import { nonEmptyString, parseJsonLine } from '../../io/json';
import { isHeader } from '../../io/lineFormat';
import { createConcept, namedLabels, type Concept } from '../concept';
import type { Service } from '../settings';
import type { KnowledgeBaseReader } from './reader';

export const SAVED_CONCEPTS_FORMAT = { format: 'referent-concepts', version: 1 };

const optionalText = v.pipe(
  v.nullish(v.string()),
  v.transform((text) => text || undefined),
);

/** One line of the file. Users' files depend on these keys. */
export const savedConceptSchema = v.object({
  id: nonEmptyString,
  name: nonEmptyString,
  description: v.optional(optionalText),
  /** The concept's address, which is another spelling of its id. */
  uri: v.optional(optionalText),
  /** The entry of referent.json through which the concept was found. */
  service: v.optional(optionalText),
  type: v.optional(optionalText),
});

export type SavedConcept = v.InferOutput<typeof savedConceptSchema>;

/** Reads the concepts that were saved from services. For a service, reads only its own. */
export const savedConcepts: KnowledgeBaseReader = {
  name: 'referent',
  detect: (head) => head.trimStart().startsWith('{') && /"format": *"referent-concepts"/.test(head),

  async *read(input, { service, allServices = [] }) {
    const isOwn = (saved: SavedConcept) => {
      const owner = ownerOf(saved, allServices);
      return !service || (owner?.url === service.url && owner.type === service.type);
    };
    for await (const { text, number } of input.lines()) {
      if (text.trim() === '' || isHeader(SAVED_CONCEPTS_FORMAT, text, input.name, number)) {
        continue;
      }
      const saved = parseJsonLine(savedConceptSchema, text);
      if (saved.fault === undefined && isOwn(saved.value)) {
        yield conceptOfSaved(saved.value);
      } else if (saved.fault !== undefined && isOwn({ id: '', name: '' })) {
        // All services read this file, and only the first reports a bad line.
        input.skip(number, saved.fault);
      }
    }
  },
};

/** A saved concept stays in the project when its service gets another type or another address. */
function ownerOf(saved: SavedConcept, services: readonly Service[]): Service | undefined {
  const atAddress = services.filter(({ url }) => url === saved.service);
  const candidates = atAddress.length > 0 ? atAddress : services;
  const ofType = saved.service && candidates.find(({ type }) => type === saved.type);
  return ofType || candidates.at(0);
}

export function conceptOfSaved(
  { id, name, description, uri }: SavedConcept,
  className?: string,
): Concept {
  return createConcept(id, {
    name,
    labels: namedLabels(name, []),
    definition: description,
    className,
    alternativeIds: uri === undefined || uri === id ? [] : [uri],
  });
}
