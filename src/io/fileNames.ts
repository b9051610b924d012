// Turns document ids into file names that are valid on every system and stay inside their folder.
import { digestOf } from '../util/digest';

/** Leaves room for extensions within the 255 bytes that file systems allow. */
const MAX_NAME_BYTES = 180;
const MAX_SLUG_LENGTH = 40;
const MAX_DEPTH = 8;

/** Returns a path with forward slashes and no extension: the id itself, wherever that is safe. */
export function stemOfId(id: string): string {
  const parts = id.split('/');
  if (parts.length <= MAX_DEPTH && parts.every(isPlainName)) {
    return id;
  }
  const words = id.match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  // Addresses differ at their end. The digest keeps apart ids that differ only in punctuation.
  const slug = Array.from(words.join('-')).slice(-MAX_SLUG_LENGTH).join('').replace(/^-/, '');
  return `${slug || 'document'}-${digestOf(id, 8)}`;
}

/** Windows reserves these names for devices, with any extension. */
export function isDeviceName(name: string): boolean {
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
}

function isPlainName(name: string): boolean {
  const isOdd = /[\p{Cc}\p{Cs}<>:"\\|?*]|^[. ]|[. ]$|^$/u.test(name);
  // `filesBelow` skips node_modules, so a text in there would not be read back.
  const isReserved = isDeviceName(name) || name.toLowerCase() === 'node_modules';
  return !isOdd && !isReserved && Buffer.byteLength(name) <= MAX_NAME_BYTES;
}

/** Returns each stem only once, also on file systems that ignore case and Unicode normalisation. */
export class DistinctStems {
  private readonly counts = new Map<string, number>();

  next(id: string): string {
    const stem = stemOfId(id);
    const key = stem.normalize().toLowerCase();
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    return count === 1 ? stem : this.next(`${stem}-${count}`);
  }
}
