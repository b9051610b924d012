import * as v from 'valibot';
import { withDoneChange, type DoneMark } from '../model/done';
import type { Mention } from '../model/mention';
import type { Anchor } from '../text/anchor';
import { splitLines } from '../io/input';
import { newerVersionMessage, nonEmptyString, parseJsonLine, verbatimObject } from '../io/json';
import { conflictSign } from '../io/lineFormat';
import { InputError } from '../util/problems';
import { atOnce, mapInSteps, type Steps } from '../util/slices';
import { compareSpans, extent } from '../text/span';
import { compareText } from '../util/strings';
import { isObject, omit, type Fields } from './common/fields';
import { sidecarLayout } from './layout';
import {
  knownKeysOf,
  linkFault,
  mentionDataFromStored,
  spansFromStored,
  spanToStored,
  mentionJsonEntries,
  toStoredAt,
  versionFor,
  type MentionJson,
} from './mentionJson';
import { liftBratAttributes } from './storedAttributes';

export const SIDECAR_SUFFIX = '.referent.jsonl';
const FORMAT = 'referent-annotations';
const VERSION = 2;
const HEADER = new RegExp(`^\\s*\\{.*"format":\\s*"${FORMAT}"`);

const headerSchema = v.looseObject({
  format: v.literal(FORMAT),
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
  /** The document's id, if the file name could not represent it. */
  id: v.optional(v.string()),
  metadata: v.optional(verbatimObject),
  layout: v.optional(sidecarLayout),
});

const recordSchema = v.strictObject({
  ...mentionJsonEntries,
  text: v.string(),
  before: v.optional(v.string(), ''),
  after: v.optional(v.string(), ''),
  lost: v.optional(v.literal(true)),
});

export const doneMarkEntries = { author: v.optional(v.string()), checksum: nonEmptyString };
const doneSchema = v.strictObject({
  ...doneMarkEntries,
  done: v.literal(true),
  author: v.nullish(v.string()),
});

const lenientRecordSchema = v.pipe(verbatimObject, v.transform(normalize), recordSchema);

/**
 * Drops nulls and moves unknown keys, which a script may have added, into the metadata, so that
 * they are written back.
 */
function normalize(written: Fields): Fields {
  const filled = Object.fromEntries(Object.entries(written).filter(([, value]) => value !== null));
  const unknown = omit(filled, ...knownKeysOf(filled, Object.keys(recordSchema.entries)));
  const { metadata = {} } = filled;
  if (Object.keys(unknown).length === 0 || !isObject(metadata) || 'json' in metadata) {
    return filled;
  }
  return { ...omit(filled, ...Object.keys(unknown)), metadata: { ...metadata, json: unknown } };
}

/** One stored mention. Treat it as immutable: replace a record instead of changing it. */
export interface SidecarRecord {
  anchor: Anchor;
  mention: Omit<Mention, 'spans'>;
  /** Set if the record came from the incoming side of a git merge conflict. */
  incoming?: boolean;
}

/** A line that could not be parsed. It is written back unchanged. */
export interface UnreadLine {
  text: string;
  line: number;
  cause: string;
}

/** The contents of a sidecar, the file beside a text that stores the decisions on it. */
export interface Sidecar {
  header: v.InferOutput<typeof headerSchema>;
  /** Who has finished the text. Sorted, and each mark once. */
  done: readonly DoneMark[];
  /** In text order. */
  records: SidecarRecord[];
  unread: UnreadLine[];
  /** The line of git's first conflict marker. `records` includes both sides of the conflict. */
  conflictLine?: number;
}

/** Returns the path of the text that a sidecar belongs to. Other paths are returned unchanged. */
export function textFileOf(path: string): string {
  return path.endsWith(SIDECAR_SUFFIX) ? path.slice(0, -SIDECAR_SUFFIX.length) : path;
}

export function emptySidecar(): Sidecar {
  return { header: { format: FORMAT, version: 1 }, done: [], records: [], unread: [] };
}

export function isSidecar(head: string): boolean {
  return HEADER.test(head);
}

/** Parses a sidecar. Throws if its header is missing or invalid, or if its version is too new. */
export function parseSidecar(file: string, content: string): Sidecar {
  return atOnce(parseSidecarInSteps(file, content));
}

/** Like `parseSidecar`, but in steps, so that a large file does not block the thread. */
export function* parseSidecarInSteps(file: string, content: string): Steps<Sidecar> {
  const sidecar = emptySidecar();
  const marks: DoneMark[] = [];
  let hasHeader = false;
  const lines = splitLines(content);
  const roles = conflictRoles(lines);
  yield* mapInSteps(lines, (text, index) => {
    const line = index + 1;
    const role = roles.get(index);
    if (role === 'marker') {
      sidecar.conflictLine ??= line;
    }
    if (text.trim() === '' || role === 'marker' || role === 'base') {
      return;
    }
    if (isSidecar(text)) {
      sidecar.header = { ...sidecar.header, ...parseHeader(file, line, text) };
      hasHeader = true;
      return;
    }
    const record = isDoneLine(text) ? parseDoneMark(text) : parseRecord(text);
    if (typeof record === 'string') {
      sidecar.unread.push({ text, line, cause: record });
    } else if ('checksum' in record) {
      marks.push(record);
    } else {
      // Mutate in place: in V8, a spread copy gets its own hidden class and takes twice the memory.
      record.mention.sourceLine = line;
      if (role === 'incoming') {
        record.incoming = true;
      }
      sidecar.records.push(record);
    }
  });
  if (!hasHeader && content.trim() !== '') {
    const header = JSON.stringify(emptySidecar().header);
    throw new InputError(file, 1, `the header is missing; the first line should be ${header}`);
  }
  if (sidecar.header.metadata) {
    const mentions = sidecar.records.map(({ mention }) => mention);
    sidecar.header.metadata = liftBratAttributes(mentions, sidecar.header.metadata);
  }
  sidecar.done = withDoneChange([], { removed: [], added: marks });
  sidecar.records.sort(compareRecords);
  return sidecar;
}

type ConflictRole = 'marker' | 'base' | 'incoming';

/**
 * Finds the lines of git conflicts, by index. A base or incoming section needs its closing marker.
 */
function conflictRoles(lines: string[]): Map<number, ConflictRole> {
  const roles = new Map<number, ConflictRole>();
  let previous = { sign: '', index: 0 };
  lines.forEach((text, index) => {
    const sign = conflictSign(text);
    if (sign === undefined) {
      return;
    }
    const signs = previous.sign + sign;
    if (signs === '|=' || signs === '=>') {
      for (let between = previous.index + 1; between < index; between++) {
        roles.set(between, signs === '|=' ? 'base' : 'incoming');
      }
    }
    roles.set(index, 'marker');
    previous = { sign, index };
  });
  return roles;
}

function parseHeader(file: string, line: number, text: string): Sidecar['header'] {
  const header = parseJsonLine(headerSchema, text);
  if (header.fault !== undefined) {
    throw new InputError(file, line, `in the header, ${header.fault}`);
  }
  if (header.value.version > VERSION) {
    throw new InputError(file, line, newerVersionMessage(header.value.version, VERSION));
  }
  return header.value;
}

/** A script may have given a mention a "done" key of its own. */
function isDoneLine(line: string): boolean {
  return line.includes('"done"') && !line.includes('"spans"');
}

function parseDoneMark(line: string): DoneMark | string {
  const parsed = parseJsonLine(doneSchema, line);
  return (
    parsed.fault ?? { author: parsed.value.author ?? undefined, checksum: parsed.value.checksum }
  );
}

/** Parses a line into a record, or returns an error message. */
export function parseRecord(line: string): SidecarRecord | string {
  const strict = parseJsonLine(recordSchema, line);
  if (strict.fault === undefined) {
    return recordOf(strict.value);
  }
  // If the lenient parse fails too, report the strict error, because it names a misspelt key.
  const lenient = parseJsonLine(lenientRecordSchema, line);
  const record = lenient.fault === undefined ? recordOf(lenient.value) : undefined;
  return typeof record === 'object' ? record : strict.fault;
}

function recordOf(stored: v.InferOutput<typeof recordSchema>): SidecarRecord | string {
  const { text, before, after, lost } = stored;
  const anchor = { spans: spansFromStored(stored.spans), text, before, after };
  const mention = mentionDataFromStored(stored);
  const fault = linkFault(stored) ?? lengthFault(stored, text);
  return fault ?? { anchor: lost ? { ...anchor, lost } : anchor, mention };
}

function lengthFault({ spans }: MentionJson, text: string): string | undefined {
  const covered = spans[spans.length - 1][1] - spans[0][0];
  const { length } = Array.from(text);
  return covered === length ? undefined : `"spans" cover ${covered} characters, "text" ${length}`;
}

/** The lowest version that holds the sidecar. A line that cannot be read may need the one it had. */
function versionOf({ header, done, records, unread }: Sidecar): number {
  return Math.max(
    versionFor(records.map(({ mention }) => mention)),
    done.length > 0 ? 2 : 1,
    unread.length > 0 ? header.version : 1,
  );
}

/** The lines about the whole text, which precede the mentions: the header and the done marks. */
export function formatHead(sidecar: Sidecar): string {
  const marks = sidecar.done.map(({ author, checksum }) => ({ done: true, author, checksum }));
  const header = { ...sidecar.header, version: versionOf(sidecar) };
  return [header, ...marks].map((line) => JSON.stringify(line)).join('\n');
}

export function formatSidecar(sidecar: Sidecar): string {
  const { records, unread } = sidecar;
  const lines = records.toSorted(compareRecords).map(formatRecord);
  return `${[formatHead(sidecar), ...lines, ...unread.map(({ text }) => text)].join('\n')}\n`;
}

export function formatRecord({ anchor, mention }: SidecarRecord): string {
  const { text, before, after, lost } = anchor;
  const spans = anchor.spans.map(spanToStored);
  return JSON.stringify(Object.assign(toStoredAt(spans, text, mention), { before, after, lost }));
}

export function compareRecords(a: SidecarRecord, b: SidecarRecord): number {
  return (
    compareSpans(extent(a.anchor.spans), extent(b.anchor.spans)) ||
    compareText(formatRecord(a), formatRecord(b))
  );
}
