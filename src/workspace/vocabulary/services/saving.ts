// Turns a service's entities into concepts of the project.
import * as v from 'valibot';
import { editRecords, type RecordEdit } from '../../../io/lineFile';
import type { Concept } from '../../../kb/concept';
import type { ConceptLookup } from '../../../kb/idRules';
import { idKey, splitId } from '../../../kb/ids';
import { isWellKnown } from '../../../kb/namespaces';
import {
  SAVED_CONCEPTS_FORMAT,
  savedConceptSchema,
  type SavedConcept,
} from '../../../kb/readers/savedConcepts';
import type { Service } from '../../../kb/settings';
import { keyOf } from '../../../text/words';
import { uriOf, type Entity, type Manifest } from './answers';

export function toSaved(entity: Entity, manifest: Manifest, { url, type }: Service): SavedConcept {
  const { id, name, description } = entity;
  const uri = uriOf(manifest, id);
  return { id, name, description, uri: uri === id ? undefined : uri, service: url, type };
}

/**
 * Returns the concept that the project already has for an entity, or else the line to save. Two
 * vocabularies may well use the same id, such as 7 or p7. Where another concept has the id, the
 * entity's address becomes its id.
 */
export function knownOrNew(
  saved: SavedConcept,
  knowledgeBase: ConceptLookup,
): { known: Concept; unsaved?: undefined } | { unsaved: SavedConcept } {
  const uri = saved.uri ?? `${saved.service}#${saved.id}`;
  const hasUri = ({ id, alternativeIds }: Concept) =>
    [id, ...alternativeIds].some((other) => idKey(other) === idKey(uri));
  const atUri = knowledgeBase.find(uri);
  if (atUri && hasUri(atUri)) {
    return { known: atUri };
  }
  const withId = knowledgeBase.find(saved.id);
  if (!withId) {
    return { unsaved: saved };
  }
  const hasName = withId.labels.some(({ text }) => keyOf(text) === keyOf(saved.name));
  return hasName || isDistinctive(saved.id, uri)
    ? { known: withId }
    : { unsaved: { ...saved, id: uri, uri: undefined } };
}

/** Whether an id tells its vocabulary, as HP:1 and Q42 do. */
function isDistinctive(id: string, uri: string): boolean {
  return splitId(id).namespace !== '' || (isWellKnown(splitId(uri).namespace) && /\D/.test(id));
}

/**
 * Returns the added concepts that were written: an id that the file has is not written again. The
 * lines are sorted, so that git can merge what two people have added.
 */
export async function editSavedConcepts(
  file: string,
  { added = [], removed }: RecordEdit<SavedConcept>,
): Promise<SavedConcept[]> {
  let written: SavedConcept[] = [];
  await editRecords(file, SAVED_CONCEPTS_FORMAT, (records) => {
    const ids = new Set(records.flatMap((one) => (v.is(savedConceptSchema, one) ? one.id : [])));
    written = added.filter(({ id }) => !ids.has(id) && ids.add(id));
    return { added: written, removed, isSorted: true };
  });
  return written;
}
