import { formatRecord, type SidecarRecord } from '../formats/sidecar';
import { toStored } from '../formats/storedMention';
import { quoteOf } from '../text/anchor';
import { groupBy } from '../text/collections';
import { spansKey } from '../text/span';
import type { Tracked, TrackedText } from './trackedText';

/** Equal for the same decision on the same words, whatever offsets it was stored with. */
export function identityOf({ record, spans }: Tracked): string {
  const place = spans ? spansKey(spans) : [spansKey(record.anchor.spans), quoteOf(record.anchor)];
  return JSON.stringify([place, toStored(record.mention)]);
}

function wordingOf({ record }: Tracked): string {
  return JSON.stringify([quoteOf(record.anchor), toStored(record.mention)]);
}

/**
 * Tells which mention each record is, and gives each mention with its line. A record that was only
 * given new offsets is still the one that we know, so that undo can reach it. Identical ones become
 * one. `onDisk` has the lines as they were, and `others` are further mentions that they may be.
 */
export function recognize(
  text: TrackedText,
  records: readonly SidecarRecord[],
  onDisk: ReadonlyMap<Tracked, string>,
  others: Iterable<Tracked>,
): Map<Tracked, string> {
  const byLine = new Map(Array.from(onDisk, ([tracked, line]) => [line, tracked]));
  const found = new Map<Tracked, string>();
  const unknown: SidecarRecord[] = [];
  for (const record of records) {
    const same = byLine.get(formatRecord(record));
    if (same) {
      found.set(same, formatRecord(record));
    } else {
      unknown.push(record);
    }
  }
  if (unknown.length === 0) {
    return found;
  }

  const known = [...others, ...onDisk.keys()];
  const byIdentity = new Map(known.map((tracked) => [identityOf(tracked), tracked]));
  const missing = groupBy(
    [...onDisk.keys()].filter((tracked) => !found.has(tracked)),
    wordingOf,
  );
  for (const tracked of text.add(unknown)) {
    // Typing that is not saved yet may hide from a record the place that we have followed.
    const hidden = tracked.spans
      ? undefined
      : missing.get(wordingOf(tracked))?.find((old) => !found.has(old));
    const same = byIdentity.get(identityOf(tracked)) ?? hidden ?? tracked;
    byIdentity.set(identityOf(same), same);
    if (same !== tracked) {
      text.tracked.delete(tracked);
    }
    if (!found.has(same)) {
      same.record = tracked.record;
      found.set(same, formatRecord(tracked.record));
    }
  }
  return found;
}
