// KAZU and SemText refuse unknown keys, but each of their objects has metadata. What they have no
// key for goes there, under one namespace, and their own metadata goes under theirs in the model.
import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import { linkedIds, type Mention, type Metadata } from '../../model/mention';
import { checkShape, newerVersionMessage, verbatimObject, type Checked } from '../../io/json';
import { fromStored, linkFault, mentionJsonEntries, toStored } from '../mentionJson';

const NAMESPACE = 'referent.annotations';
const VERSION = 1;

const versionSchema = v.looseObject({ version: v.number() });

/** A file's metadata, taken apart into the tool's `own` and our `additions`. */
export function metadataWith<Entries extends v.ObjectEntries>(entries: Entries) {
  const additionsSchema = v.object({ ...entries, metadata: v.optional(verbatimObject) });
  return v.pipe(
    v.nullish(verbatimObject, {}),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const { [NAMESPACE]: ours = { version: VERSION }, ...own } = dataset.value;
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

/** The metadata of a file's object. Without additions it is the tool's own, unchanged. */
export function joinMetadata(own: Metadata | undefined, additions: object): Metadata | undefined {
  const given = unlessEmpty(additions);
  return unlessEmpty({ ...own, [NAMESPACE]: given && { version: VERSION, ...given } });
}

/** Without its undefined values, and nothing if it has no others. */
function unlessEmpty(object: object): Metadata | undefined {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The model's metadata, with what a reader keeps for its writer. */
export function withPreserved(namespace: string, kept: object, others: Metadata | undefined) {
  return unlessEmpty({ ...others, [namespace]: unlessEmpty(kept) });
}

/** The reverse of `keeping`. What was kept may have been edited since, so it is checked again. */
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

/** A mention, wherever it stands. */
export type Annotation = Omit<Mention, 'spans'>;

const stored = mentionJsonEntries;

/** The keys of our own files. Null takes back a value that the tool's keys demanded. */
export const mentionMetadata = metadataWith({
  /** The status and ids that the tool's keys said when these additions were written. */
  basis: v.optional(v.array(v.string())),
  status: v.optional(stored.status),
  ids: stored.ids,
  nil: stored.nil,
  class: v.nullish(stored.class),
  author: stored.author,
  note: stored.note,
  matcher: stored.matcher,
  strategy: v.nullish(stored.strategy),
  confidence: v.nullish(stored.confidence),
  reason: stored.reason,
  meanings: stored.meanings,
});

type MentionAdditions = v.InferOutput<typeof mentionMetadata>['additions'];

/** How a mention differs from what a reader would make of the tool's keys alone. */
export function additionsTo(implied: Annotation, actual: Annotation): Metadata {
  const said: Metadata = toStored(implied);
  const additions: Metadata = {};
  for (const [key, value] of Object.entries(toStored(actual))) {
    if (!isDeepStrictEqual(value, said[key])) {
      additions[key] = key === 'meanings' ? value : (value ?? null);
    }
  }
  return unlessEmpty(additions) ? { basis: basisOf(implied), ...additions } : {};
}

function basisOf(implied: Annotation): string[] {
  return [implied.status, ...linkedIds(implied)];
}

/** The reverse of `additionsTo`. If the tool has changed the link since, its word is the later. */
export function withAdditions(
  implied: Annotation,
  { basis, ...additions }: MentionAdditions,
  warn: (message: string) => void,
): Annotation {
  const said = { ...toStored(implied), spans: [] };
  const { note, matcher, meanings, metadata } = additions;
  const lasting = { class: additions.class, note, matcher, meanings, metadata };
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
