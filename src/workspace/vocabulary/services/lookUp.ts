// Finds a service's entities by their ids. The API has no request for just that.
import { idKey, splitId } from '../../../kb/ids';
import { isWellKnown } from '../../../kb/namespaces';
import { Refusal } from '../../trust/service';
import { pageOf, uriOf, type Entity, type Manifest } from './answers';
import type { NamingProperties, ReconciliationClient } from './client';

/** The size of OpenRefine's batches, which a service that names no size must cope with. */
const USUAL_BATCH_SIZE = 10;
const MAX_BATCH_SIZE = 50;
/** The entity with the id should come first, but a name may hold the same letters. */
const CANDIDATES = 5;

/** The ways in which a service may write an id. None if the id is of another vocabulary. */
export function spellingsAt(manifest: Manifest, id: string): string[] {
  const { namespace, local } = splitId(id);
  if (namespace === '') {
    return [id];
  }
  const addresses = [uriOf(manifest, local), pageOf(manifest, local)];
  if (addresses.some((address) => address !== undefined && idKey(address) === idKey(id))) {
    return [local];
  }
  // A number without its prefix could be that of any concept.
  return hasKnownVocabulary(manifest) ? [] : [id, ...(/^\d+$/.test(local) ? [] : [local])];
}

/** Whether the addresses of a service's ids, with a letter or without, are well-known ones. */
function hasKnownVocabulary(manifest: Manifest): boolean {
  return ['Q1', '1'].some((id) => isWellKnown(splitId(uriOf(manifest, id) ?? '').namespace));
}

/** Yields the entities of one batch after another, each time with how many ids have been tried. */
export async function* lookUp(
  client: ReconciliationClient,
  ids: readonly string[],
  signal: AbortSignal,
): AsyncGenerator<{ entities: Entity[]; tried: number }> {
  const { batchSize = USUAL_BATCH_SIZE } = await client.manifest(signal);
  let size = Math.min(batchSize, MAX_BATCH_SIZE);
  let naming: Promise<NamingProperties | undefined> | undefined;
  const byExtension = async (missing: string[]) => {
    const properties = await (naming ??= client.namingProperties(signal).catch(ignoreRefusal));
    return properties ? client.extend(missing, properties, signal) : [];
  };
  for (let tried = 0; tried < ids.length;) {
    const batch = ids.slice(tried, tried + size);
    try {
      const entities = await byQuery(client, batch, signal);
      const missing = batch.filter((id) => !entities.some((entity) => isMeant(entity, id)));
      const extended = missing.length > 0 ? await byExtension(missing) : [];
      entities.push(...extended.filter((entity) => missing.some((id) => isMeant(entity, id))));
      tried += batch.length;
      yield { entities, tried };
    } catch (error) {
      const isTooLarge = error instanceof Refusal && error.status === 413 && batch.length > 1;
      if (!isTooLarge) {
        throw error;
      }
      size = Math.ceil(batch.length / 2);
    }
  }
}

/** The specification expects a query that is an id to find its entity, but not all services do. */
async function byQuery(client: ReconciliationClient, ids: string[], signal: AbortSignal) {
  const queries = ids.map((query) => ({ query, limit: CANDIDATES }));
  const results = await client.reconcile(queries, signal);
  return results.flatMap((found, index) => found.find((one) => isMeant(one, ids[index])) ?? []);
}

/** Wikidata's service answers an id that does not exist with the id as its name. */
function isMeant({ id, name }: Entity, wanted: string): boolean {
  return idKey(id) === idKey(wanted) && name !== id;
}

/** Property proposals are optional, even where the manifest lists them. */
function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof Refusal)) {
    throw error;
  }
}
