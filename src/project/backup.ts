import * as v from 'valibot';
import { formatRecord, parseRecord, type SidecarRecord } from '../formats/sidecar';
import { spansFromStored, spanToStored, storedSpan } from '../formats/storedMention';
import { digestOf } from '../text/digest';
import { groupBy } from '../text/collections';
import { newerVersionMessage, parseJsonLine } from '../text/json';
import { InputError } from '../text/problems';
import type { Steps } from '../text/slices';
import type { AnnotationFile } from './annotationFile';
import { identityOf } from './merge';

const FORMAT = 'referent-backup';
const VERSION = 1;
const PLACES_AT_ONCE = 200;

const headerSchema = v.object({ format: v.literal(FORMAT), version: v.number() });

const backupSchema = v.object({
  ...headerSchema.entries,
  textPath: v.string(),
  /** Sidecar lines that are still to be written, and to be taken out. */
  added: v.array(v.string()),
  removed: v.array(v.string()),
  /** Where each line's mention is in the text with this digest, in UTF-16 code units. */
  textDigest: v.string(),
  places: v.array(v.tuple([v.string(), v.nullable(v.array(storedSpan))])),
});

/** What a sidecar does not hold yet: changes that failed to be written, and places in unsaved text. */
export type Backup = v.InferOutput<typeof backupSchema>;

/** The JSON of a file's backup, in pieces. It starts over if the file changes meanwhile. */
export function* formatBackup(file: AnnotationFile): Steps<string[]> {
  const { revision, stored } = file;
  const pieces: string[] = [];
  for (let start = 0; start < stored.length; start += PLACES_AT_ONCE) {
    const places = stored
      .slice(start, start + PLACES_AT_ONCE)
      .map(({ record, spans }) => [formatRecord(record), spans?.map(spanToStored) ?? null]);
    pieces.push((start === 0 ? '' : ',') + JSON.stringify(places).slice(1, -1));
    yield;
    if (file.revision !== revision) {
      return yield* formatBackup(file);
    }
  }
  return [`${JSON.stringify(withoutPlaces(file)).slice(0, -1)},"places":[`, ...pieces, ']}'];
}

function withoutPlaces(file: AnnotationFile): Omit<Backup, 'places'> {
  const { added, removed } = file.unsaved;
  return {
    format: FORMAT,
    version: VERSION,
    textPath: file.textPath,
    added: added.map(({ record }) => formatRecord(record)),
    removed: removed.map(({ record }) => formatRecord(record)),
    textDigest: digestOf(file.currentText),
  };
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

/** Does a backup's changes again, on top of what the sidecar holds now. */
export function restoreBackup(file: AnnotationFile, backup: Backup): void {
  const removed = file.trackRecords(recordsOf(backup.removed));
  const unwanted = new Set(removed.map(identityOf));
  removed.forEach((tracked) => file.untrack(tracked));
  const present = new Set(file.stored.map(identityOf));
  file.apply({
    removed: file.stored.filter((tracked) => unwanted.has(identityOf(tracked))),
    added: file.trackRecords(recordsOf(backup.added)).filter((tracked) => {
      return unwanted.has(identityOf(tracked)) || !present.has(identityOf(tracked));
    }),
  });

  if (backup.textDigest === digestOf(file.currentText)) {
    const byLine = groupBy(file.stored, ({ record }) => formatRecord(record));
    for (const [line, spans] of backup.places) {
      const tracked = byLine.get(line)?.shift();
      if (tracked) {
        file.relocate(tracked, spans ? spansFromStored(spans) : undefined);
      }
    }
  }
}

function recordsOf(lines: string[]): SidecarRecord[] {
  return lines.map(parseRecord).filter((record) => typeof record !== 'string');
}
