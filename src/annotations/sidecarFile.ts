// A sidecar as bytes on disk, and where its records lie in a text.
import { isUtf8 } from 'node:buffer';
import {
  compareRecords,
  formatHead,
  formatRecord,
  parseSidecarInSteps,
  type Sidecar,
  type SidecarRecord,
  type UnreadLine,
} from '../formats/sidecar';
import { decodeLeniently, encodingOf } from '../io/decode';
import { readIfExists, statIfExists } from '../io/files';
import { SpareBuffer } from '../io/spareBuffer';
import { splitLines } from '../io/input';
import { removeFile, rename, replaceIfUnchanged } from '../io/writer';
import type { Anchor, Anchors, Placement } from '../text/anchor';
import { extent, touches } from '../text/span';
import { memoizeWeakly } from '../util/collections';
import { InputError, type Problem } from '../util/problems';
import { atOnce, mapInSteps, type Steps } from '../util/slices';

export const CONFLICT_MESSAGE = 'this is a merge conflict; the decisions of both sides are kept';
const NOT_UTF8 = 'this line is not valid UTF-8';

export type Placements = Map<SidecarRecord, Placement | undefined>;

/** A file that is absent is an empty sidecar. */
export function decodeSidecar(file: string, bytes?: Buffer): Sidecar {
  return atOnce(decodeSidecarInSteps(file, bytes));
}

export function* decodeSidecarInSteps(
  file: string,
  bytes: Buffer = Buffer.alloc(0),
): Steps<Sidecar> {
  const damaged = linesNotInUtf8(bytes);
  const content = withoutLines(decodeLeniently(bytes, encodingOf(bytes)), damaged);
  yield;
  const sidecar = yield* parseSidecarInSteps(file, content);
  sidecar.unread = [...sidecar.unread, ...damaged].sort((a, b) => a.line - b.line);
  return sidecar;
}

/** The text of these lines has one character for each byte, so that they can be written back unchanged. */
function linesNotInUtf8(bytes: Buffer): UnreadLine[] {
  if (isUtf8(bytes) || encodingOf(bytes) !== 'UTF-8') {
    return [];
  }
  return splitLines(bytes.toString('latin1'))
    .map((text, index) => ({ text, line: index + 1, cause: NOT_UTF8 }))
    .filter(({ text }) => !isUtf8(Buffer.from(text, 'latin1')));
}

/** Empties the dropped lines, so that the others keep their numbers. */
function withoutLines(content: string, dropped: UnreadLine[]): string {
  if (dropped.length === 0) {
    return content;
  }
  const lines = splitLines(content);
  dropped.forEach(({ line }) => (lines[line - 1] = ''));
  return lines.join('\n');
}

/** Each decision writes the whole sidecar, in which all other lines are as before. */
const lineOf = memoizeWeakly((record: SidecarRecord) => Buffer.from(`${formatRecord(record)}\n`));

/** Returns `formatSidecar` in UTF-8, except that a line which was not UTF-8 keeps its bytes. */
export function* encodeSidecar(sidecar: Sidecar, spare = new SpareBuffer()): Steps<Buffer> {
  const { records, unread } = sidecar;
  const lines = yield* mapInSteps(records.toSorted(compareRecords), lineOf);
  const unreadLines = unread.map(({ text, cause }) =>
    Buffer.from(`${text}\n`, cause === NOT_UTF8 ? 'latin1' : 'utf8'),
  );
  const parts = [Buffer.from(`${formatHead(sidecar)}\n`)].concat(lines, unreadLines);
  const bytes = spare.take(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

export function sidecarProblems(
  file: string,
  sidecar: Omit<Sidecar, 'records' | 'done'>,
): Problem[] {
  const { unread, conflictLine } = sidecar;
  const problems = unread.map(({ line, cause }): Problem => {
    return { severity: 'error', file, line, message: `${cause}; the line is kept as it is` };
  });
  if (conflictLine !== undefined) {
    problems.push({ severity: 'warning', file, line: conflictLine, message: CONFLICT_MESSAGE });
  }
  return problems;
}

export function placeRecords(anchors: Anchors, records: readonly SidecarRecord[]): Placements {
  return atOnce(placeRecordsInSteps(anchors, records));
}

/** The two sides of a merge conflict have offsets in different texts, so each side is placed separately. */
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
      const isRepeat =
        placement && record.anchor.lost && isElsewhere(anchors, record.anchor, placement);
      placed.set(record, isRepeat ? undefined : placement);
    });
  }
  return placed;
}

/** If deleted words are found elsewhere with the same context, that may just be a repeated passage. */
function isElsewhere(anchors: Anchors, anchor: Anchor, { spans }: Placement): boolean {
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
  await removeFile(from);
}
