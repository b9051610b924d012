// Input past these limits is refused with the cause, before it can exhaust the memory.

const MILLION = 1_000_000;

/** Characters that are held at once: one line, one record, or a file that cannot be streamed. */
export const MAX_PIECE_LENGTH = 200 * MILLION;

/** Brackets or elements within each other, in JSON and XML. */
export const MAX_NESTING = 100;

/** Real corpora shrink to a twentieth at best. Small files may unpack to any multiple. */
export const MAX_UNPACK_RATIO = 200;
export const FREELY_UNPACKED_BYTES = 50 * MILLION;

export function tooLongMessage(piece: string): string {
  return `${piece} is longer than ${MAX_PIECE_LENGTH / MILLION} million characters; split it`;
}

export const TOO_DEEP_MESSAGE = `this is nested more than ${MAX_NESTING} levels deep`;

export const UNPACKS_TOO_FAR_MESSAGE =
  `this gzip file unpacks to over ${MAX_UNPACK_RATIO} times its size; ` +
  'if you trust it, unpack it yourself';
