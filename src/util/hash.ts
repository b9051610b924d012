/** A 32-bit hash: FNV-1a, mixed so that sums of hashes spread well too. */
export function hashText(text: string): number {
  return hashPair(hashUnits(text, 0x811c9dc5 | 0), text.length);
}

/** `hashUnit` over a whole text. */
export function hashUnits(text: string, hash = 0): number {
  for (let index = 0; index < text.length; index++) {
    hash = hashUnit(hash, text.charCodeAt(index));
  }
  return hash;
}

/** One step of FNV-1a. */
export function hashUnit(hash: number, unit: number): number {
  return Math.imul(hash ^ unit, 0x01000193);
}

export function hashPair(a: number, b: number): number {
  const hash = Math.imul(Math.imul(a, 0x9e3779b1) ^ b ^ (a >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
