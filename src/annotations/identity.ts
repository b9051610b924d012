// Tells which records of a sidecar are mentions that we already know, for the three-way merge.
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

/** Whether a change puts back just what it takes out. Confirming an approximate place is a change. */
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
export type WrittenRecords = Map<StoredMention, SidecarRecord>;

/** Splits a sidecar's records by whether their lines were there when it was last seen. */
export function* splitByKnownLines(
  records: readonly SidecarRecord[],
  before: WrittenRecords,
): Steps<{ unchanged: WrittenRecords; unknown: SidecarRecord[] }> {
  const byLine = new Map<string, [StoredMention, SidecarRecord]>();
  yield* mapInSteps([...before], (entry) => byLine.set(formatRecord(entry[1]), entry));
  const unchanged: WrittenRecords = new Map();
  const unknown: SidecarRecord[] = [];
  yield* mapInSteps(records, (record) => {
    const same = byLine.size > 0 && byLine.get(formatRecord(record));
    return same ? unchanged.set(...same) : unknown.push(record);
  });
  return { unchanged, unknown };
}

/**
 * Returns for each mention that was `read` the `known` mention that it is, or else itself. A mention
 * that only got new offsets stays the known one, so that undo still finds it. Duplicates become one.
 * `missing` are the known mentions whose lines have gone from the sidecar.
 */
export function* recognize(
  read: readonly StoredMention[],
  known: readonly StoredMention[],
  missing: readonly StoredMention[],
): Steps<StoredMention[]> {
  // Identities are slow to build, so only mentions with the same start are compared.
  const byStart = new Map<number, StoredMention[]>();
  const byWording = new Map<string, StoredMention[]>();
  const taken = new Set<StoredMention>();
  yield* mapInSteps(known, (mention) => addTo(byStart, startOf(mention), mention));
  yield* mapInSteps(missing, (mention) => addTo(byWording, wordingOf(mention), mention));
  return yield* mapInSteps(read, (mention) => {
    const twin = byStart
      .get(startOf(mention))
      ?.findLast((other) => identityOf(other) === identityOf(mention));
    // After unsaved typing a record may not be found in the text, although we have tracked its place.
    const hidden = mention.isPlaced
      ? undefined
      : byWording.get(wordingOf(mention))?.find((old) => !taken.has(old));
    const same = twin ?? hidden;
    if (same) {
      taken.add(same);
    } else {
      addTo(byStart, startOf(mention), mention);
    }
    return same ?? mention;
  });
}

function startOf({ spans, record }: StoredMention): number {
  return (spans ?? record.anchor.spans)[0].start;
}
