import { formatRecord, type SidecarRecord } from '../formats/sidecar';
import { toStored } from '../formats/storedMention';
import { quoteOf } from '../text/anchor';
import { addTo, groupBy } from '../text/collections';
import { mapInSteps, type Steps } from '../text/slices';
import { spansKey } from '../text/span';
import type { Placements } from './sidecarFile';
import type { Tracked } from './tracked';
import type { TrackedText } from './trackedText';

/** Equal for the same decision on the same words, whatever offsets it was stored with. */
export function identityOf({ record, spans }: Pick<Tracked, 'record' | 'spans'>): string {
  const place = spans ? spansKey(spans) : [spansKey(record.anchor.spans), quoteOf(record.anchor)];
  return JSON.stringify([place, toStored(record.mention)]);
}

function wordingOf({ record }: Tracked): string {
  return JSON.stringify([quoteOf(record.anchor), toStored(record.mention)]);
}

/** The lines of a sidecar, sorted out by whether they were there when it was last seen. */
export interface SortedLines {
  unchanged: Map<Tracked, string>;
  unknown: SidecarRecord[];
}

export function* sortLines(
  records: readonly SidecarRecord[],
  onDisk: ReadonlyMap<Tracked, string>,
): Steps<SortedLines> {
  const byLine = new Map<string, Tracked>();
  yield* mapInSteps([...onDisk], ([tracked, line]) => byLine.set(line, tracked));
  const sorted: SortedLines = { unchanged: new Map(), unknown: [] };
  yield* mapInSteps(records, (record) => {
    const same = byLine.get(formatRecord(record));
    return same ? sorted.unchanged.set(same, formatRecord(record)) : sorted.unknown.push(record);
  });
  return sorted;
}

/**
 * Tells which mention each record is, and gives each mention with its line. A record that was only
 * given new offsets is still the one that we know, so that undo can reach it. Identical ones become
 * one. `onDisk` has the lines as they were, and `others` are further mentions that they may be.
 */
export function recognize(
  text: TrackedText,
  { unchanged, unknown, placements }: SortedLines & { placements?: Placements },
  onDisk: ReadonlyMap<Tracked, string>,
  others: Iterable<Tracked>,
): Map<Tracked, string> {
  const found = new Map(unchanged);
  if (unknown.length === 0) {
    return found;
  }

  // An identity is slow to spell out, so only those that start at one offset are compared.
  const startOf = ({ isPlaced, start, record }: Tracked) =>
    isPlaced ? start : record.anchor.spans[0].start;
  const byStart = groupBy([...others, ...onDisk.keys()], startOf);
  const twinOf = (tracked: Tracked) =>
    byStart.get(startOf(tracked))?.findLast((other) => identityOf(other) === identityOf(tracked));
  const missing = groupBy(
    [...onDisk.keys()].filter((tracked) => !found.has(tracked)),
    wordingOf,
  );
  for (const tracked of text.add(unknown, placements)) {
    // Typing that is not saved yet may hide from a record the place that we have followed.
    const hidden = tracked.isPlaced
      ? undefined
      : missing.get(wordingOf(tracked))?.find((old) => !found.has(old));
    const same = twinOf(tracked) ?? hidden ?? tracked;
    if (same === tracked) {
      addTo(byStart, startOf(tracked), tracked);
    } else {
      text.tracked.delete(tracked);
    }
    if (!found.has(same)) {
      same.record = tracked.record;
      found.set(same, formatRecord(tracked.record));
    }
  }
  return found;
}
