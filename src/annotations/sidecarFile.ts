import { isUtf8 } from 'node:buffer';
import { rm } from 'node:fs/promises';
import {
  compareLines,
  linesOfSidecar,
  parseSidecarInSteps,
  type Sidecar,
  type SidecarRecord,
  type UnreadLine,
} from '../formats/sidecar';
import type { Anchor, Anchors, Placement } from '../text/anchor';
import { decodeLeniently, encodingOf } from '../io/decode';
import { splitLines } from '../io/input';
import { InputError } from '../util/problems';
import { atOnce, mapInSteps, type Steps } from '../util/slices';
import { extent, touches } from '../text/span';
import { readIfExists, statIfExists } from '../io/files';
import { rename, replaceIfUnchanged } from '../io/writer';

const LINE_FEED = 0x0a;
const LINES_PER_PIECE = 200;

export type Placements = Map<SidecarRecord, Placement | undefined>;

/** A file that is absent is an empty sidecar. */
export function decodeSidecar(file: string, bytes: Buffer = Buffer.alloc(0)): Sidecar {
  return atOnce(decodeAndParse(file, bytes));
}

/** For records that are kept for long and never changed: like ones share their parts. */
export function decodeSidecarInSteps(file: string, bytes: Buffer = Buffer.alloc(0)) {
  return decodeAndParse(file, bytes, partSharer());
}

function* decodeAndParse(
  file: string,
  bytes: Buffer,
  onRecord?: (record: SidecarRecord) => void,
): Steps<Sidecar> {
  const damaged = linesNotInUtf8(bytes);
  const content = withoutLines(decodeLeniently(bytes, encodingOf(bytes)), damaged);
  yield;
  const sidecar = yield* parseSidecarInSteps(file, content, onRecord);
  sidecar.unread = [...sidecar.unread, ...damaged].sort((a, b) => a.line - b.line);
  return sidecar;
}

/** Their text has one character for each byte, so that they can be written back as they were. */
function linesNotInUtf8(bytes: Buffer | undefined): UnreadLine[] {
  if (!bytes || isUtf8(bytes) || encodingOf(bytes) !== 'UTF-8') {
    return [];
  }
  return splitLines(bytes.toString('latin1'))
    .map((text, index) => ({ text, line: index + 1, cause: 'this line is not valid UTF-8' }))
    .filter(({ text }) => !isUtf8(Buffer.from(text, 'latin1')));
}

/** Leaves them empty, so that the others keep their numbers. */
function withoutLines(content: string, dropped: UnreadLine[]): string {
  if (dropped.length === 0) {
    return content;
  }
  const lines = splitLines(content);
  dropped.forEach(({ line }) => (lines[line - 1] = ''));
  return lines.join('\n');
}

/** Thousands of decisions say a few hundred different things, and each object lengthens a garbage collection. */
function partSharer(): (record: SidecarRecord) => void {
  const firsts = new Map<string, SidecarRecord['mention']>();
  return ({ mention }) => {
    const key = JSON.stringify([mention.link, mention.meanings, mention.provenance]);
    const first = firsts.get(key) ?? mention;
    firsts.set(key, first);
    mention.link &&= first.link;
    mention.meanings = first.meanings;
    mention.provenance &&= first.provenance;
  };
}

/** UTF-8, but a line of `previous` that was not UTF-8 keeps its bytes. */
export function* encodeSidecar(sidecar: Sidecar, previous: Buffer | undefined): Steps<Buffer[]> {
  const damaged = new Set(linesNotInUtf8(previous).map(({ text }) => `${text}\n`));
  const encode = (lines: string[]) =>
    damaged.size === 0
      ? Buffer.from(lines.join(''))
      : Buffer.concat(
          lines.map((line) => Buffer.from(line, damaged.has(line) ? 'latin1' : 'utf8')),
        );
  const pieces: Buffer[] = [];
  const waiting: string[] = [];
  for (const line of linesOfSidecar(sidecar)) {
    if (waiting.push(`${line}\n`) === LINES_PER_PIECE) {
      pieces.push(encode(waiting.splice(0)));
      yield;
    }
  }
  return [...pieces, encode(waiting)];
}

/**
 * Takes lines out of a sidecar and puts lines in, without formatting the others again. The bytes
 * must be as `encodeSidecar` gave them, in UTF-8 and with no unread line. The pieces share their memory.
 */
export function patchSidecar(bytes: Buffer, removed: string[], added: string[]): Buffer[] {
  const patches = [
    ...added.map((line) => ({ line, written: `${line}\n`, cut: 0 })),
    ...removed.map((line) => ({ line, written: '', cut: Buffer.byteLength(line) + 1 })),
  ].sort((a, b) => compareLines(a.line, b.line));
  const pieces: Buffer[] = [];
  let copied = 0;
  for (const { line, written, cut } of patches) {
    // Of two equal lines that both go, the second follows the first.
    const offset = Math.max(copied, offsetFor(bytes, line));
    pieces.push(bytes.subarray(copied, offset), Buffer.from(written));
    copied = offset + cut;
  }
  return [...pieces, bytes.subarray(copied)];
}

/** Where the first line starts that does not sort before this one, by binary search in the bytes. */
function offsetFor(bytes: Buffer, line: string): number {
  let low = bytes.indexOf(LINE_FEED) + 1;
  let high = bytes.length;
  while (low < high) {
    const start = bytes.lastIndexOf(LINE_FEED, ((low + high) >>> 1) - 1) + 1;
    const end = bytes.indexOf(LINE_FEED, start);
    if (compareLines(bytes.toString('utf8', start, end), line) < 0) {
      low = end + 1;
    } else {
      high = start;
    }
  }
  return low;
}

export function placeRecords(anchors: Anchors, records: readonly SidecarRecord[]): Placements {
  return atOnce(placeRecordsInSteps(anchors, records));
}

/** The sides of a merge conflict count in different texts, so each is placed by itself. */
export function* placeRecordsInSteps(
  anchors: Anchors,
  records: readonly SidecarRecord[],
): Steps<Placements> {
  const placed: Placements = new Map();
  for (const isIncoming of [false, true]) {
    const side = records.filter(({ incoming = false }) => incoming === isIncoming);
    const placements = yield* anchors.placeInSteps(side.map(({ anchor }) => anchor));
    yield* mapInSteps(side, (record, index) => {
      const placement = placements[index];
      const isTwin =
        placement && record.anchor.lost && hasStrayed(anchors, record.anchor, placement);
      placed.set(record, isTwin ? undefined : placement);
    });
  }
  return placed;
}

/** Deleted words that turn up elsewhere, context and all, may be a repeated passage. */
function hasStrayed(anchors: Anchors, anchor: Anchor, { spans }: Placement): boolean {
  return !touches(anchors.formerPlace(anchor), extent(spans));
}

/** Moves a sidecar, if there is one, and never over another. */
export async function moveSidecar(from: string, to: string): Promise<void> {
  const [source, target] = await Promise.all([statIfExists(from), statIfExists(to)]);
  if (source && source.ino === target?.ino && from.toLowerCase() === to.toLowerCase()) {
    await rename(from, to);
    return;
  }
  const bytes = await readIfExists(from);
  if (!bytes) {
    return;
  }
  if (!(await replaceIfUnchanged(to, undefined, bytes))) {
    throw new InputError(to, undefined, 'this sidecar exists already, so both stay where they are');
  }
  await rm(from);
}
