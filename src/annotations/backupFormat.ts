import * as v from 'valibot';
import { doneMarkEntries, formatRecord, parseRecord, type SidecarRecord } from '../formats/sidecar';
import { spansFromStored, spanToStored, storedSpan, versionFor } from '../formats/mentionJson';
import { digestOf } from '../util/digest';
import { groupBy, memoizeWeakly } from '../util/collections';
import { newerVersionMessage, parseJsonLine } from '../io/json';
import { InputError } from '../util/problems';
import type { AnnotatedFile, MentionChange } from './annotatedFile';
import { identityOf } from './identity';
import type { StoredMention } from './storedMention';

const FORMAT = 'referent-backup';
const VERSION = 2;
const PLACES_AT_ONCE = 200;

const headerSchema = v.object({ format: v.literal(FORMAT), version: v.number() });

const doneMarks = v.array(v.object(doneMarkEntries));

const backupSchema = v.object({
  ...headerSchema.entries,
  textPath: v.string(),
  /** Sidecar lines that are still to be written, and to be taken out. */
  added: v.array(v.string()),
  removed: v.array(v.string()),
  done: v.optional(v.object({ added: doneMarks, removed: doneMarks })),
  /** Where each line's mention is in the text with this digest, in UTF-16 code units. */
  textDigest: v.string(),
  places: v.array(v.tuple([v.string(), v.nullable(v.array(storedSpan))])),
});

/** What a sidecar does not hold yet: changes that failed to be written, and places in unsaved text. */
export type Backup = v.InferOutput<typeof backupSchema>;

/** Returns the JSON of a backup in pieces, so that writing a long one does not block the editor. Later edits do not affect it. */
export function formatBackup(file: AnnotatedFile, { added, removed, done }: MentionChange) {
  const head: Omit<Backup, 'places'> = {
    format: FORMAT,
    version: done
      ? 2
      : versionFor([...file.stored, ...removed].map(({ record }) => record.mention)),
    textPath: file.textPath,
    added: added.map(({ record }) => formatRecord(record)),
    removed: removed.map(({ record }) => formatRecord(record)),
    done: done && { added: [...done.added], removed: [...done.removed] },
    textDigest: digestOf(file.currentText),
  };
  const places = file.stored.map(({ record, spans }) => ({ record, spans }));
  return piecesOf(head, places);
}

function* piecesOf(head: object, places: Placed[]): Generator<string> {
  yield `${JSON.stringify(head).slice(0, -1)},"places":[`;
  for (let start = 0; start < places.length; start += PLACES_AT_ONCE) {
    const some = places.slice(start, start + PLACES_AT_ONCE).map(formatPlace);
    yield (start === 0 ? '' : ',') + some.join(',');
  }
  yield ']}';
}

type Placed = Pick<StoredMention, 'record' | 'spans'>;

/** Each pause in typing writes a backup, in which only the places are new. */
const quotedLineOf = memoizeWeakly((record: SidecarRecord) => JSON.stringify(formatRecord(record)));

function formatPlace({ record, spans }: Placed): string {
  return `[${quotedLineOf(record)},${JSON.stringify(spans?.map(spanToStored) ?? null)}]`;
}

export function parseBackup(file: string, content: string): Backup {
  const header = parseJsonLine(headerSchema, content);
  if (header.fault === undefined && header.value.version > VERSION) {
    throw new InputError(file, 1, newerVersionMessage(header.value.version, VERSION));
  }
  const backup = parseJsonLine(backupSchema, content);
  if (backup.fault !== undefined) {
    throw new InputError(file, 1, backup.fault);
  }
  return backup.value;
}

/** Applies a backup's changes on top of what the sidecar holds now. */
export function restoreBackup(file: AnnotatedFile, backup: Backup): void {
  const change = changeIn(backup, file);
  if (change.removed.length + change.added.length > 0 || change.done) {
    file.apply(change);
  }
  if (backup.textDigest === digestOf(file.currentText)) {
    const byLine = groupBy(file.stored, ({ record }) => formatRecord(record));
    for (const [line, spans] of backup.places) {
      const place = { spans: spans ? spansFromStored(spans) : undefined, approximate: false };
      Object.assign(byLine.get(line)?.shift() ?? {}, place, { fitsVersion: -1 });
    }
    file.notePlacesChanged();
  }
}

function changeIn(backup: Backup, file: AnnotatedFile): MentionChange {
  const removed = file.trackRecords(recordsOf(backup.removed));
  const unwanted = new Set(removed.map(identityOf));
  removed.forEach((mention) => file.untrack(mention));
  const present = new Set(file.stored.map(identityOf));
  return {
    done: backup.done,
    removed: file.stored.filter((mention) => unwanted.has(identityOf(mention))),
    added: file.trackRecords(recordsOf(backup.added)).filter((mention) => {
      return unwanted.has(identityOf(mention)) || !present.has(identityOf(mention));
    }),
  };
}

function recordsOf(lines: string[]): SidecarRecord[] {
  return lines.map(parseRecord).filter((record) => typeof record !== 'string');
}
