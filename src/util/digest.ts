import { createHash } from 'node:crypto';

/** SHA-256 in hexadecimal, cut to `length` digits. Stored files hold such digests. */
export function digestOf(text: string, length = 64): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}
