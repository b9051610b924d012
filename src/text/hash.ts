/** A 32-bit hash: FNV-1a, mixed so that sums of hashes spread well too. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return hashPair(hash, text.length);
}

export function hashPair(a: number, b: number): number {
  const hash = Math.imul(Math.imul(a, 0x9e3779b1) ^ b ^ (a >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
