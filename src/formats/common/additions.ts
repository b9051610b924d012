// KAZU and SemText reject unknown keys, but each of their objects has a metadata field. Referent's
// extra fields ("additions") are written there under one namespace. The tool's own metadata is kept
// in the document model under the tool's namespace.
import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import { linkedIds, type Mention, type Metadata } from '../../model/mention';
import { checkShape, newerVersionMessage, verbatimObject, type Checked } from '../../io/json';
import { fromStored, linkFault, mentionJsonEntries, toStored, versionFor } from '../mentionJson';

const NAMESPACE = 'referent.annotations';
const VERSION = 2;

const versionSchema = v.looseObject({ version: v.number() });

/**
 * Returns a schema that splits a file's metadata into the tool's `own` and Referent's `additions`.
 */
export function metadataWith<Entries extends v.ObjectEntries>(entries: Entries) {
  const additionsSchema = v.object({ ...entries, metadata: v.optional(verbatimObject) });
  return v.pipe(
    v.nullish(verbatimObject, {}),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const { [NAMESPACE]: ours = { version: 1 }, ...own } = dataset.value;
      const additions = checkAdditions(additionsSchema, ours);
      if (additions.fault !== undefined) {
        addIssue({ message: `has a "${NAMESPACE}" that cannot be read: ${additions.fault}` });
        return NEVER;
      }
      return new SplitMetadata(unlessEmpty(own), additions.value);
    }),
  );
}

export class SplitMetadata<Additions> {
  constructor(
    readonly own: Metadata | undefined,
    readonly additions: Additions,
  ) {}
}

function checkAdditions<Schema extends v.GenericSchema>(
  schema: Schema,
  data: unknown,
): Checked<v.InferOutput<Schema>> {
  const header = checkShape(versionSchema, data);
  if (header.fault !== undefined) {
    return header;
  }
  const { version } = header.value;
  return version > VERSION
    ? { fault: newerVersionMessage(version, VERSION) }
    : checkShape(schema, data);
}

/** Builds the metadata to write. Without additions it is the tool's own, unchanged. */
export function joinMetadata(own: Metadata | undefined, additions: object): Metadata | undefined {
  const given = unlessEmpty(additions);
  return unlessEmpty({ ...own, [NAMESPACE]: given && { version: 1, ...given } });
}

/** Drops undefined values, and returns undefined if none are left. */
function unlessEmpty(object: object): Metadata | undefined {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Adds to a model object's metadata the data that a reader preserves for its writer. */
export function withPreserved(namespace: string, kept: object, others: Metadata | undefined) {
  return unlessEmpty({ ...others, [namespace]: unlessEmpty(kept) });
}

/** The reverse of `withPreserved`. The data is validated again, because users can edit metadata. */
export function preservedIn<Schema extends v.GenericSchema>(
  metadata: Metadata | undefined,
  namespace: string,
  schema: Schema,
): { kept?: v.InferOutput<Schema>; others?: Metadata } {
  const { [namespace]: found, ...others } = metadata ?? {};
  const checked = checkShape(schema, found);
  return checked.fault === undefined
    ? { kept: checked.value, others: unlessEmpty(others) }
    : { others: unlessEmpty(metadata ?? {}) };
}

/** A mention without its spans. */
export type Annotation = Omit<Mention, 'spans'>;

const stored = mentionJsonEntries;

/**
 * Uses the keys of Referent's own files. Null cancels a placeholder that the tool's keys required.
 */
export const mentionMetadata = metadataWith({
  /** The status and ids in the tool's own keys at the time these additions were written. */
  basis: v.optional(v.array(v.string())),
  status: v.optional(stored.status),
  ids: stored.ids,
  nil: stored.nil,
  class: v.nullish(stored.class),
  attributes: stored.attributes,
  author: stored.author,
  note: stored.note,
  matcher: stored.matcher,
  strategy: v.nullish(stored.strategy),
  confidence: v.nullish(stored.confidence),
  reason: stored.reason,
  meanings: stored.meanings,
});

type MentionAdditions = v.InferOutput<typeof mentionMetadata>['additions'];

/** Returns the fields in which a mention differs from what the tool's keys alone imply. */
export function additionsTo(implied: Annotation, actual: Annotation): Metadata {
  const said: Metadata = toStored(implied);
  const additions: Metadata = {};
  for (const [key, value] of Object.entries(toStored(actual))) {
    if (!isDeepStrictEqual(value, said[key])) {
      additions[key] = key === 'meanings' ? value : (value ?? null);
    }
  }
  const version = versionFor([actual]);
  return unlessEmpty(additions) ? { version, basis: basisOf(implied), ...additions } : {};
}

function basisOf(implied: Annotation): string[] {
  return [implied.status, ...linkedIds(implied)];
}

/** The reverse of `additionsTo`. If the tool has changed the link since, the tool's link wins. */
export function withAdditions(
  implied: Annotation,
  { basis, ...additions }: MentionAdditions,
  warn: (message: string) => void,
): Annotation {
  const said = { ...toStored(implied), spans: [] };
  const { attributes, note, matcher, meanings, metadata } = additions;
  const lasting = { class: additions.class, attributes, note, matcher, meanings, metadata };
  const withKeys = (keys: object) => {
    const given = Object.entries<unknown>({ ...keys }).filter(([, value]) => value !== undefined);
    return {
      ...said,
      ...Object.fromEntries(given.map(([key, value]) => [key, value ?? undefined])),
    };
  };
  const hasSameBasis = !basis || isDeepStrictEqual(new Set(basis), new Set(basisOf(implied)));
  const isCurrent = hasSameBasis && !linkFault(withKeys(additions));
  if (!isCurrent) {
    warn(`the link has changed since "${NAMESPACE}" was written, so its decision is left out`);
  }
  const { spans, ...annotation } = fromStored(withKeys(isCurrent ? additions : lasting));
  const known = new Set(annotation.meanings.map(({ id }) => id));
  const later = implied.meanings.filter(({ id }) => !known.has(id));
  return { ...annotation, meanings: [...annotation.meanings, ...later] };
}
