import { splitId } from '../../kb/ids';

// Ids that differ even in their canonical form, and yet may mean the same.

const WIKI = /^<?https?:\/\/(?:www\.)?(?:([a-z-]+)\.)?(?:m\.)?(?:dbpedia|wikipedia)\.org\//i;

/** The language of a Wikipedia or DBpedia address. */
export function editionOf(id: string): string | undefined {
  const parts = WIKI.exec(id);
  return parts ? (parts[1]?.toLowerCase() ?? 'en') : undefined;
}

/** Undoes percent-encoding, UTF-8 that was read as Latin-1, and decomposed accents. */
export function repairEncoding(id: string): string {
  const escape = (byte: string) => `%${byte.charCodeAt(0).toString(16)}`;
  const decoded = id.replace(/(%[\da-f]{2})+/gi, (run) => decodeOr(run, run));
  return decoded
    .replace(/[\u00c2-\u00f4][\u0080-\u00bf]+/g, (run) => decodeOr(run.replace(/./g, escape), run))
    .normalize('NFC');
}

function decodeOr(escaped: string, fallback: string): string {
  try {
    return decodeURIComponent(escaped);
  } catch {
    return fallback;
  }
}

/** Whether two ids differ only in encoding, blanks, the form of their prefix or its absence. */
export function areSpellings(a: string, b: string): boolean {
  const [first, second] = [a, b].map((id) => splitId(repairEncoding(id).replaceAll(' ', '_')));
  const sameEdition = editionOf(a) !== undefined && editionOf(a) === editionOf(b);
  const namespaces = [first.namespace, second.namespace];
  return (
    first.local === second.local &&
    (namespaces[0] === namespaces[1] || namespaces.includes('') || sameEdition)
  );
}
