// Which vocabulary a bare id belongs to, as far as the other ids at hand tell.
import { linkedIds, type Mention } from '../model/mention';
import { addTo, groupBy } from '../util/collections';
import {
  isWithoutPrefix,
  keyOfParts,
  mayStandFor,
  splitId,
  underscoredCurie,
  type IdParts,
} from './ids';
import { hasTitles } from './namespaces';

export type Linked = Pick<Mention, 'link' | 'className'>;

/** One id, in all of its spellings. */
export interface IdUse {
  /** The first spelling. */
  id: string;
  key: string;
  parts: IdParts;
  /** Those of the mentions that link to it. */
  classNames: Set<string | undefined>;
}

/** In the order in which they first appear. */
export function usesOf(mentions: Iterable<Linked>, furtherIds: Iterable<string>): IdUse[] {
  const byKey = new Map<string, IdUse>();
  const bySpelling = new Map<string, IdUse>();
  const add = (id: string) => {
    const parts = splitId(id);
    const key = keyOfParts(parts);
    const use = byKey.get(key) ?? { id, key, parts, classNames: new Set() };
    byKey.set(key, use);
    bySpelling.set(id, use);
    return use;
  };
  for (const mention of mentions) {
    for (const id of linkedIds(mention)) {
      (bySpelling.get(id) ?? add(id)).classNames.add(mention.className);
    }
  }
  for (const id of furtherIds) {
    add(id);
  }
  return [...byKey.values()];
}

/** For each of the `open` ids that does not name its vocabulary, the one other that it can stand for. */
export function joinVagueIds(open: IdUse[], all: IdUse[]): Map<IdUse, IdUse> {
  const prefixed = open.filter(({ parts }) => parts.namespace !== '');
  const byLocal = groupBy(prefixed, ({ parts }) => parts.local.toLowerCase());
  const candidatesOf = ({ parts }: IdUse) => {
    const locals = [parts.local, underscoredCurie(parts)?.local];
    return locals
      .flatMap((local) => (local === undefined ? [] : (byLocal.get(local.toLowerCase()) ?? [])))
      .filter((other) => mayStandFor(parts, other.parts));
  };

  const joined = joinAddresses(prefixed, candidatesOf);
  const hasRival = rivalTest(all, joined);
  for (const use of prefixed.length === 0 ? [] : open) {
    if (use.parts.namespace === '') {
      const found = new Set(candidatesOf(use).map((other) => joined.get(other) ?? other));
      const [only] = found;
      if (found.size === 1 && !(isWithoutPrefix(use.parts, only.parts) && hasRival(only))) {
        joined.set(use, only);
      }
    } else if (!use.parts.isUrl) {
      // Re:Zero looks like a CURIE, until the same title turns up in an address.
      const titles = byLocal
        .get(use.key.toLowerCase())
        ?.filter(({ parts }) => hasTitles(parts.namespace));
      if (titles?.length === 1) {
        joined.set(use, titles[0]);
      }
    }
  }
  return joined;
}

/** An address of an unknown vocabulary stands for a CURIE if no other address could. */
function joinAddresses(
  prefixed: IdUse[],
  candidatesOf: (use: IdUse) => IdUse[],
): Map<IdUse, IdUse> {
  const claims = new Map<IdUse, IdUse[]>();
  for (const address of prefixed.filter(({ parts }) => parts.isUrl)) {
    const found = candidatesOf(address);
    if (found.length === 1) {
      addTo(claims, found[0], address);
    }
  }
  const single = [...claims].filter(([, addresses]) => addresses.length === 1);
  return new Map(single.map(([curie, [address]]) => [address, curie]));
}

/**
 * Whether another prefix is in use for ids of the same form and class, so that a bare id could as well
 * have that one. MESH:D1 has no rival in OMIM:1, nor has a gene's number in that of a species.
 */
function rivalTest(all: IdUse[], joined: Map<IdUse, IdUse>): (use: IdUse) => boolean {
  const kindsOf = ({ parts, classNames }: IdUse) => {
    const letters = leadingLetters(parts.local);
    return letters === undefined ? [] : [...classNames].map((name) => `${letters} ${name}`);
  };
  const namespaces = new Map<string, Set<string>>();
  for (const use of all.filter((one) => one.parts.namespace !== '' && !joined.has(one))) {
    for (const kind of kindsOf(use)) {
      namespaces.set(kind, (namespaces.get(kind) ?? new Set<string>()).add(use.parts.namespace));
    }
  }
  return (use) => kindsOf(use).some((kind) => (namespaces.get(kind)?.size ?? 0) > 1);
}

/** The letters before the digits of a numbered id. A title has no number that could agree by chance. */
export function leadingLetters(local: string): string | undefined {
  return /^([A-Za-z]*)\d+$/.exec(local)?.[1];
}
