import * as v from 'valibot';
import { formatRecord, parseRecord, type SidecarRecord } from '../formats/sidecar';
import { spansFromStored, spanToStored, storedSpan } from '../formats/mentionJson';
import { recordSpans } from './movingMention';
import { digestOf } from '../util/digest';
import { groupBy, memoizeWeakly } from '../util/collections';
import { newerVersionMessage, parseJsonLine } from '../io/json';
import { InputError } from '../util/problems';
import type { Span } from '../text/span';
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

/** The JSON of a file's backup as it is at the call. Each piece is made when it is asked for. */
export function formatBackup(file: AnnotationFile): Iterable<string> {
  const { stored } = file;
  const records = stored.map(({ record }) => record);
  return piecesOf(withoutPlaces(file), records, recordSpans(stored));
}

/** Each pause in typing writes a backup, in which only the places are new. */
const quotedLineOf = memoizeWeakly((record: SidecarRecord) => JSON.stringify(formatRecord(record)));

function placeOf(record: SidecarRecord, spans: Span[] | undefined): string {
  return `[${quotedLineOf(record)},${JSON.stringify(spans?.map(spanToStored) ?? null)}]`;
}

function* piecesOf(
  head: Omit<Backup, 'places'>,
  records: SidecarRecord[],
  spansAt: (index: number) => Span[] | undefined,
): Generator<string> {
  yield `${JSON.stringify(head).slice(0, -1)},"places":[`;
  for (let start = 0; start < records.length; start += PLACES_AT_ONCE) {
    const some = records
      .slice(start, start + PLACES_AT_ONCE)
      .map((record, at) => placeOf(record, spansAt(start + at)));
    yield (start === 0 ? '' : ',') + some.join(',');
  }
  yield ']}';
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
