import { formatRecord, type SidecarRecord } from '../formats/sidecar';
import { toStored } from '../formats/mentionJson';
import { quoteOf } from '../text/anchor';
import { addTo } from '../util/collections';
import { mapInSteps, type Steps } from '../util/slices';
import { spansKey } from '../text/span';
import type { StoredMention } from './storedMention';

/** Equal for the same decision on the same words, whatever offsets it was stored with. */
export function identityOf({ record, spans }: Pick<StoredMention, 'record' | 'spans'>): string {
  const place = spans ? spansKey(spans) : [spansKey(record.anchor.spans), quoteOf(record.anchor)];
  return JSON.stringify([place, toStored(record.mention)]);
}

/** Whether a change puts back just what it takes out. Confirming a doubtful place is a change. */
export function changesNothing({
  removed,
  added,
}: Record<'removed' | 'added', StoredMention[]>): boolean {
  const identities = (mentions: StoredMention[]) => mentions.map(identityOf).sort().join();
  return (
    removed.length === added.length &&
    !removed.some(({ approximate }) => approximate) &&
    identities(removed) === identities(added)
  );
}

function wordingOf({ record }: StoredMention): string {
  return JSON.stringify([quoteOf(record.anchor), toStored(record.mention)]);
}

/** The mentions that a sidecar holds, each with its record as it stands there. */
export type Written = Map<StoredMention, SidecarRecord>;

/** The lines of a sidecar, sorted out by whether they were there when it was last seen. */
export function* sortLines(
  records: readonly SidecarRecord[],
  before: Written,
): Steps<{ unchanged: Written; unknown: SidecarRecord[] }> {
  const byLine = new Map<string, [StoredMention, SidecarRecord]>();
  yield* mapInSteps([...before], (entry) => byLine.set(formatRecord(entry[1]), entry));
  const unchanged: Written = new Map();
  const unknown: SidecarRecord[] = [];
  yield* mapInSteps(records, (record) => {
    const same = byLine.size > 0 && byLine.get(formatRecord(record));
    return same ? unchanged.set(...same) : unknown.push(record);
  });
  return { unchanged, unknown };
}

/**
 * Tells for each of the mentions that have been `read` which known one it is, or else gives itself.
 * One that was only given new offsets is still the one that we know, so that undo can reach it.
 * Identical ones become one. `missing` are those of the `known` whose lines have gone.
 */
export function* recognize(
  read: readonly StoredMention[],
  known: readonly StoredMention[],
  missing: readonly StoredMention[],
): Steps<StoredMention[]> {
  // An identity is slow to spell out, so only those that start at one offset are compared.
  const byStart = new Map<number, StoredMention[]>();
  const byWording = new Map<string, StoredMention[]>();
  const taken = new Set<StoredMention>();
  yield* mapInSteps(known, (tracked) => addTo(byStart, startOf(tracked), tracked));
  yield* mapInSteps(missing, (tracked) => addTo(byWording, wordingOf(tracked), tracked));
  return yield* mapInSteps(read, (tracked) => {
    const twin = byStart
      .get(startOf(tracked))
      ?.findLast((other) => identityOf(other) === identityOf(tracked));
    // Typing that is not saved yet may hide from a record the place that we have followed.
    const hidden = tracked.isPlaced
      ? undefined
      : byWording.get(wordingOf(tracked))?.find((old) => !taken.has(old));
    const same = twin ?? hidden;
    if (same) {
      taken.add(same);
    } else {
      addTo(byStart, startOf(tracked), tracked);
    }
    return same ?? tracked;
  });
}

function startOf({ isPlaced, start, record }: StoredMention): number {
  return isPlaced ? start : record.anchor.spans[0].start;
}
