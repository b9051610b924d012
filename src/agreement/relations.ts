// Relations and events are stored in document metadata, and refer to mentions by ids that differ
// between annotators' files. The merged gold uses the ids of one annotator's copy, and keeps the
// relations that all copies have.
import { formatEntry, parseStatements, type Statement } from '../formats/brat/entries';
import { extrasOf as bratExtrasOf } from '../formats/brat/extras';
import { eventsByTrigger } from '../formats/brat/targets';
import { isObject, omit } from '../formats/common/fields';
import type { Document } from '../model/document';
import type { Mention, Metadata } from '../model/mention';
import { groupBy } from '../util/collections';
import { digestOf } from '../util/digest';
import { spansKey } from '../text/span';
import { compareText } from '../util/strings';

type Copy = Pick<Document, 'metadata' | 'mentions'>;

/** The formats whose mentions have an `id` that relations refer to. */
const WITH_IDS = ['brat', 'bioc', 'doccano'];

interface Relation {
  namespace: string;
  /** Identifies a relation by its content, independently of any file's ids. */
  key: string;
  written: unknown;
}

/**
 * Returns the first copy's metadata with only the relations that all copies have, and the number of
 * other relations.
 */
export function sharedRelations(copies: Copy[]): { metadata?: Metadata; disputed: number } {
  const all = copies.map(relationsOf);
  const keys = all.map((relations) => new Set(relations.map(({ key }) => key)));
  const isShared = ({ key }: Relation) => keys.every((own) => own.has(key));
  const disputed = new Set(all.flat().flatMap((one) => (isShared(one) ? [] : one.key))).size;
  const entries = Object.entries(copies[0].metadata ?? {}).map(([namespace, extras]) => {
    const field = namespace === 'brat' ? 'lines' : 'relations';
    if (!isObject(extras) || !Array.isArray(extras[field])) {
      return [namespace, extras] as const;
    }
    const kept = all[0].filter((one) => one.namespace === namespace && isShared(one));
    return [namespace, { ...extras, [field]: kept.map(({ written }) => written) }] as const;
  });
  return { metadata: copies[0].metadata && Object.fromEntries(entries), disputed };
}

export function hasRelations(copy: Copy): boolean {
  return relationsOf(copy).length > 0;
}

/**
 * Returns a function that replaces a mention's id with the id that `first` uses for the same span.
 */
export function inIdsOf(first: Copy): (mention: Mention) => Mention {
  const bySpan = groupBy(first.mentions, ({ spans }) => spansKey(spans));
  return (mention) => {
    const peers = bySpan.get(spansKey(mention.spans)) ?? [];
    const peer = peers.find(({ className }) => className === mention.className) ?? peers.at(0);
    const metadata = { ...mention.metadata };
    for (const namespace of WITH_IDS) {
      const [extras, id] = [metadata[namespace], peer && idOf(peer, namespace)];
      if (isObject(extras) || id !== undefined) {
        const rest = isObject(extras) ? omit(extras, 'id') : {};
        metadata[namespace] = id === undefined ? rest : { id, ...rest };
      }
    }
    return Object.keys(metadata).length > 0 ? { ...mention, metadata } : mention;
  };
}

function idOf({ metadata }: Mention, namespace: string): unknown {
  const extras = metadata?.[namespace];
  return isObject(extras) ? extras.id : undefined;
}

function placesById({ mentions }: Copy, namespace: string): Map<unknown, string> {
  return new Map(mentions.map((mention) => [idOf(mention, namespace), spansKey(mention.spans)]));
}

function relationsOf(copy: Copy): Relation[] {
  const listed = Object.entries(copy.metadata ?? {}).flatMap(([namespace, extras]) => {
    if (!isObject(extras) || !Array.isArray(extras.relations)) {
      return [];
    }
    const places = placesById(copy, namespace);
    const withPlaces = (name: string, value: unknown) => {
      const place = /^(refid|from_id|to_id)$/.test(name) ? places.get(value) : undefined;
      return name === 'id' ? undefined : (place ?? value);
    };
    return extras.relations.map((written: unknown) => {
      return { namespace, key: namespace + JSON.stringify(written, withPlaces), written };
    });
  });
  return [...listed, ...bratRelationsOf(copy)];
}

/**
 * Returns all brat statements except mention attributes, which are adjudicated with their mentions.
 */
function bratRelationsOf(copy: Copy): Relation[] {
  const statements = parseStatements(bratExtrasOf(copy.metadata).lines);
  const places = placesById(copy, 'brat');
  const events = eventsByTrigger(statements);
  const mentionIds = copy.mentions.flatMap(({ metadata }) => bratExtrasOf(metadata).id ?? []);
  const ofMentions = new Set(mentionIds.flatMap((id) => [id, events.get(id)]));
  const byId = new Map(statements.map((statement) => [statement.id, statement]));
  const keys = new Map<Statement, string>();
  const keyOf = (statement: Statement): string => {
    if (!keys.has(statement)) {
      const { kind, type, targets, value, tail } = statement;
      // Set a placeholder first, because events may refer to each other in a cycle.
      keys.set(statement, type);
      const ends = targets.map(({ role = '', id }) => {
        const other = byId.get(id);
        return `${role}:${places.get(id) ?? (other ? digestOf(keyOf(other), 16) : id)}`;
      });
      keys.set(statement, JSON.stringify([kind, type, ends.sort(compareText), value, tail || '']));
    }
    return keys.get(statement) as string;
  };
  return statements
    .filter(({ kind, targets }) => kind !== 'attribute' || !ofMentions.has(targets[0].id))
    .map((each) => ({
      namespace: 'brat',
      key: keyOf(each),
      written: formatEntry(each).slice(0, -1),
    }));
}
