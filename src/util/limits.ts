// Input past these limits is refused with the cause, before it can exhaust the memory.

const MILLION = 1_000_000;

/** Characters that are held at once: one line, one record, or a file that cannot be streamed. */
export const MAX_PIECE_LENGTH = 200 * MILLION;

/** Brackets or elements within each other, in JSON and XML. */
export const MAX_NESTING = 100;

/** Real corpora shrink to a twentieth at best. Small files may unpack to any multiple. */
export const MAX_UNPACK_RATIO = 200;
export const FREELY_UNPACKED_BYTES = 50 * MILLION;
export const MAX_UNPACKED_BYTES = 100_000 * MILLION;
export const MAX_ARCHIVE_ENTRIES = 500_000;
/** An archive or workbook inside an archive is held in memory. */
export const MAX_INNER_ARCHIVE_BYTES = 200 * MILLION;

export function tooLongMessage(piece: string): string {
  return `${piece} is longer than ${MAX_PIECE_LENGTH / MILLION} million characters; split it`;
}

export const TOO_DEEP_MESSAGE = `this is nested more than ${MAX_NESTING} levels deep`;

/** The most bytes that packed data of this size may unpack to. */
export function mayUnpackTo(packedBytes: number): number {
  const byRatio = Math.max(FREELY_UNPACKED_BYTES, MAX_UNPACK_RATIO * packedBytes);
  return Math.min(byRatio, MAX_UNPACKED_BYTES);
}

export function unpacksTooFarMessage(what: string, unpackedBytes: number): string {
  const limit =
    unpackedBytes > MAX_UNPACKED_BYTES
      ? `${MAX_UNPACKED_BYTES / 1000 / MILLION} GB`
      : `${MAX_UNPACK_RATIO} times its size`;
  return `this ${what} unpacks to over ${limit}; if you trust it, unpack it yourself`;
}
