import type { Entity } from './answers';
import type { ReconciliationClient } from './client';

const MAX_HITS = 15;

/**
 * Searches a service for some words. Yields all hits so far each time that more have come. Earlier
 * hits keep their places, so that no row moves under the user's finger.
 */
export async function* searchService(
  client: ReconciliationClient,
  words: string,
  signal: AbortSignal,
): AsyncGenerator<Entity[]> {
  const { type } = client.service;
  await client.manifest(signal);
  // The suggest service is quick and completes words. It is optional, so it may also fail.
  const suggested = client.suggest(words, signal).catch((): Entity[] => []);
  const queried = client.reconcile([{ query: words, type, limit: MAX_HITS }], signal);
  // Its failure is thrown where it is awaited.
  queried.catch(() => undefined);

  const hits = new Map<string, Entity>();
  const add = (entities: Entity[]) => {
    for (const entity of entities.slice(0, MAX_HITS)) {
      hits.set(entity.id, merged(hits.get(entity.id) ?? entity, entity));
    }
    return [...hits.values()];
  };
  if (type === undefined) {
    yield add(await suggested);
    yield add((await queried)[0]);
  } else {
    yield add((await queried)[0]);
    // Only queries are sure to heed the type.
    const fits = ({ id, types }: Entity) => hits.has(id) || types.some((one) => one.id === type);
    yield add((await suggested).filter(fits));
  }
}

/** Some services describe an entity in only one of their two searches. */
function merged(first: Entity, second: Entity): Entity {
  return {
    ...first,
    description: first.description ?? second.description,
    types: first.types.length > 0 ? first.types : second.types,
  };
}
