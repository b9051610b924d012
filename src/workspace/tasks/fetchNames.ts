// Saves the names of the linked ids that no knowledge base has, from the project's services.
import { dirname } from 'node:path';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { isFile } from '../../io/files';
import { idKey } from '../../kb/ids';
import type { SavedConcept } from '../../kb/readers/savedConcepts';
import { linkedIds } from '../../model/mention';
import type { JobContext } from '../../util/jobContext';
import { InputError, messageOf } from '../../util/problems';
import { compareText, counted, shorten } from '../../util/strings';
import { readConfig, type Config } from '../config/config';
import { serviceSourcesOf } from '../config/linkerSettings';
import { CONCEPTS_FILE } from '../config/names';
import { readCorpus } from '../corpus/corpus';
import { ReconciliationClient } from '../vocabulary/services/client';
import { lookUp, spellingsAt } from '../vocabulary/services/lookUp';
import { editSavedConcepts, knownOrNew, toSaved } from '../vocabulary/services/saving';
import { loadVocabulary } from '../vocabulary/vocabulary';
import { textPaths } from './workspaceTexts';

/** An interrupted run keeps all but the names of its last seconds. */
const SAVE_EVERY_MS = 3000;
const MAX_EXAMPLES = 3;

export interface NamesRequest {
  configFile: string;
  /** Annotated files or folders. Without any, the project's texts and the gold that it names. */
  inputs: string[];
  trust?: boolean;
}

export interface FetchedNames {
  /** The number of distinct ids that are linked to. */
  linked: number;
  saved: number;
  /** The ids that still have no name. */
  missing: string[];
  /** A sentence for each service that has failed. What it had answered until then is saved. */
  failures: string[];
}

export async function fetchNames(
  { configFile, inputs, trust = false }: NamesRequest,
  context: JobContext,
): Promise<FetchedNames> {
  const config = await readConfig(configFile, context.report);
  const sources = serviceSourcesOf(config.vocabulary);
  if (sources.length === 0) {
    const message = 'no entry of "knowledgeBases" has a "service" to fetch names from';
    throw new InputError(configFile, undefined, message);
  }
  const paths = inputs.length > 0 ? inputs : await annotationsOf(config, configFile);
  const linked = await linkedIdsIn(paths, context);
  const { knowledgeBase } = await loadVocabulary(config.vocabulary, context);
  const missing = new Set(linked.filter((id) => !knowledgeBase.get(id)));
  const tally = { saved: 0, failures: [] as string[] };
  for (const source of sources) {
    const client = new ReconciliationClient(source.service, { configFile, trust });
    const save = async (found: SavedConcept[]) => {
      const added = found.flatMap((one) => knownOrNew(one, knowledgeBase).unsaved ?? []);
      tally.saved += (await editSavedConcepts(source.path, { added })).length;
    };
    try {
      await (missing.size > 0 && fetchFrom(client, missing, save, context));
    } catch (error) {
      if (error instanceof InputError) {
        throw error;
      }
      tally.failures.push(`${client.host} has failed: ${messageOf(error)}.`);
    }
  }
  return { ...tally, linked: linked.length, missing: [...missing] };
}

/** Takes the ids that get a name out of `missing`. */
async function fetchFrom(
  client: ReconciliationClient,
  missing: Set<string>,
  save: (concepts: SavedConcept[]) => Promise<void>,
  { progress }: JobContext,
): Promise<void> {
  // A job is cancelled by ending its thread.
  const { signal } = new AbortController();
  const manifest = await client.manifest(signal);
  const own = [...missing].map((id) => ({ id, sent: spellingsAt(manifest, id) }));
  const ids = [...new Set(own.flatMap(({ sent }) => sent))];
  const found = new Set<string>();
  const unsaved: SavedConcept[] = [];
  let savedAt = Date.now();
  try {
    for await (const { entities, tried } of lookUp(client, ids, signal)) {
      progress(`Asking ${client.host}`, tried / ids.length);
      entities.forEach(({ id }) => found.add(idKey(id)));
      unsaved.push(...entities.map((entity) => toSaved(entity, manifest, client.service)));
      if (Date.now() - savedAt > SAVE_EVERY_MS) {
        await save(unsaved.splice(0));
        savedAt = Date.now();
      }
    }
  } finally {
    await save(unsaved);
    const named = own.filter(({ sent }) => sent.some((id) => found.has(idKey(id))));
    named.forEach(({ id }) => missing.delete(id));
  }
}

async function annotationsOf(config: Config, configFile: string): Promise<string[]> {
  const paths = [...config.evaluations.values()].map(({ gold }) => gold);
  paths.push(...(config.vocabulary.learning?.gold ?? []));
  for (const text of await textPaths(dirname(configFile), config)) {
    if (await isFile(text + SIDECAR_SUFFIX)) {
      paths.push(text);
    }
  }
  return [...new Set(paths)];
}

async function linkedIdsIn(paths: string[], { report, progress }: JobContext): Promise<string[]> {
  const ids = new Set<string>();
  // Each is read alone, as they need not be one corpus.
  for (const [index, path] of paths.entries()) {
    progress('Reading annotations', index / paths.length);
    for await (const { mentions } of readCorpus([path], { report })) {
      mentions.flatMap(linkedIds).forEach((id) => ids.add(id));
    }
  }
  return [...ids].sort(compareText);
}

/** The sentences that sum up a run. */
export function describeFetched({ linked, saved, missing, failures }: FetchedNames): string {
  if (saved + missing.length === 0) {
    return linked === 0 ? 'No mention is linked to an id.' : 'Every linked id has a name already.';
  }
  const examples = missing.slice(0, MAX_EXAMPLES).map((id) => shorten(id));
  const listed = `${missing.length > MAX_EXAMPLES ? ', such as' : ':'} ${examples.join(', ')}`;
  const rest = `${counted(missing.length, 'id has', 'ids have')} no name${listed}.`;
  const sentences = [
    saved > 0 && `Saved ${counted(saved, 'concept')} to ${CONCEPTS_FILE}.`,
    missing.length > 0 && rest,
  ];
  return [...failures, ...sentences].filter(Boolean).join(' ');
}
