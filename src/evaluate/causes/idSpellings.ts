import { mayBeSameId, percentDecoded, splitId } from '../../kb/ids';

// Recognises ids that differ even after canonicalisation but may name the same concept.

const WIKI = /^<?https?:\/\/(?:www\.)?(?:([a-z-]+)\.)?(?:m\.)?(?:dbpedia|wikipedia)\.org\//i;

/** Returns the language code of a Wikipedia or DBpedia URL. */
export function editionOf(id: string): string | undefined {
  const parts = WIKI.exec(id);
  return parts ? (parts[1]?.toLowerCase() ?? 'en') : undefined;
}

/** Returns the article's title in a Wikipedia or DBpedia URL. */
export function titleOf(id: string): string | undefined {
  return WIKI.test(id) ? percentDecoded(id.replace(WIKI, '').replace(/^\w+\//, '')) : undefined;
}

/** Repairs UTF-8 that was decoded as Latin-1. */
export function repairEncoding(id: string): string {
  const escape = (byte: string) => `%${byte.charCodeAt(0).toString(16)}`;
  return percentDecoded(id).replace(/[\u00c2-\u00f4][\u0080-\u00bf]+/g, (run) => {
    const escaped = run.replace(/[^]/g, escape);
    const decoded = percentDecoded(escaped);
    return decoded === escaped ? run : decoded;
  });
}

/** Whether two ids differ only in encoding or a missing prefix, or are URLs of the same article. */
export function areSpellings(a: string, b: string): boolean {
  const [first, second] = [a, b].map(repairEncoding);
  const sameEdition = editionOf(a) !== undefined && editionOf(a) === editionOf(b);
  return (
    mayBeSameId(first, second) || (sameEdition && splitId(first).local === splitId(second).local)
  );
}
