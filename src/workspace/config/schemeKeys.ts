// The keys of annotation mode that a scheme may use. package.json binds each of them.

const LETTERS = Array.from('abcdefghijklmnopqrstuvwxyz');
const SHIFTED = LETTERS.map((letter) => `shift+${letter}`);
const BUILT_IN = [
  ...Array.from('acdefghijklmnoprstuwy0'),
  ...Array.from('adhilru', (letter) => `shift+${letter}`),
];

/** These choose among candidates, of which a project with classes only has none. */
export const DIGIT_KEYS = Array.from('123456789');
export const LETTER_KEYS = [...LETTERS, ...SHIFTED].filter((key) => !BUILT_IN.includes(key));

/** "shift+x" becomes "Shift+X". */
export function keyTitle(key: string): string {
  return key.replace(/\b\w/g, (letter) => letter.toUpperCase());
}

interface Keyed {
  name: string;
  key?: string;
  /** Without a key of its own, it takes the first free digit, if digits can be used. */
  prefersDigit?: boolean;
}

/**
 * Returns a key for each entry: the one that it asks for, or else a free one, if possible a letter
 * of its name. `refuse` is told why an entry does not get the key that it asks for.
 */
export function assignKeys(
  entries: readonly Keyed[],
  classesOnly: boolean,
  refuse: (index: number, message: string) => void,
): (string | undefined)[] {
  const usable = classesOnly ? [...LETTER_KEYS, ...DIGIT_KEYS] : LETTER_KEYS;
  const wanted = entries.map(({ key }) => key?.toLowerCase().replace(/\s/g, ''));
  const granted = wanted.map((key, index) =>
    key !== undefined && usable.includes(key) && wanted.indexOf(key) === index ? key : undefined,
  );
  const free = new Set(usable.filter((key) => !granted.includes(key)));
  return entries.map(({ name, prefersDigit }, index) => {
    const asked = wanted[index];
    if (granted[index] !== undefined) {
      return granted[index];
    }
    const letters = Array.from((asked?.slice(-1) ?? '') + name.toLowerCase());
    const preferred = letters.flatMap((letter) => [letter, `shift+${letter}`]);
    const digits = prefersDigit && asked === undefined ? DIGIT_KEYS : [];
    const key = [...digits, ...preferred, ...free].find((one) => free.has(one));
    free.delete(key ?? '');
    if (asked !== undefined) {
      const instead = key === undefined ? 'no key' : keyTitle(key);
      const cause = keyFault(asked, entries[granted.indexOf(asked)]);
      refuse(index, `${cause}, so "${name}" gets ${instead}`);
    }
    return key;
  });
}

function keyFault(key: string, holder: Keyed | undefined): string {
  if (holder) {
    return `the key ${keyTitle(key)} is taken by "${holder.name}"`;
  }
  return BUILT_IN.includes(key) || DIGIT_KEYS.includes(key)
    ? `the key ${keyTitle(key)} is one of Referent's own in annotation mode`
    : `"${key}" is not a letter from A to Z, with or without "Shift+"`;
}
