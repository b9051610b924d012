import { isUtf8 } from 'node:buffer';
import { rename, rm } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { formatSidecar, parseSidecar, type Sidecar, type SidecarRecord } from '../formats/sidecar';
import type { Anchor, Anchors, Placement } from '../text/anchor';
import { createDecoder } from '../text/decode';
import { splitLines } from '../text/input';
import { InputError } from '../text/problems';
import { extent, touches } from '../text/span';
import { readIfExists, statIfExists } from './files';
import { replaceIfUnchanged } from './replaceFile';

/** A file that is absent is an empty sidecar. */
export function decodeSidecar(file: string, bytes: Buffer = Buffer.alloc(0)): Sidecar {
  return parseSidecar(file, decode(bytes));
}

function decode(bytes: Buffer): string {
  const decoder = createDecoder(bytes, undefined, () => undefined);
  return decoder.write(bytes) + (decoder.end() ?? '');
}

/** UTF-8, but a line of `previous` that was not UTF-8 and has not changed keeps its bytes. */
export function encodeSidecar(sidecar: Sidecar, previous: Buffer | undefined): Buffer {
  const content = formatSidecar(sidecar);
  if (!previous || isUtf8(previous)) {
    return Buffer.from(content);
  }
  const originals = new Map<string, Buffer>();
  for (const line of splitLines(previous.toString('latin1'))) {
    const bytes = Buffer.from(`${line}\n`, 'latin1');
    if (!isUtf8(bytes)) {
      originals.set(iconv.decode(bytes, 'windows-1252'), bytes);
    }
  }
  const lines = content.split(/(?<=\n)/);
  return Buffer.concat(lines.map((line) => originals.get(line) ?? Buffer.from(line)));
}

/** The sides of a merge conflict count in different texts, so each is placed by itself. */
export function placeRecords(
  anchors: Anchors,
  records: readonly SidecarRecord[],
): Map<SidecarRecord, Placement | undefined> {
  const placed = new Map<SidecarRecord, Placement | undefined>();
  for (const isIncoming of [false, true]) {
    const side = records.filter(({ incoming = false }) => incoming === isIncoming);
    const placements = anchors.place(side.map(({ anchor }) => anchor));
    side.forEach((record, index) => {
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
