// Infers the vocabulary of unprefixed ids from the other ids in the same data.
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

/** One id as the data uses it, over all of its spellings. */
export interface IdUse {
  /** The first spelling that was seen. */
  id: string;
  key: string;
  parts: IdParts;
  /** The classes of the mentions that link to the id. */
  classNames: Set<string | undefined>;
}

/** Collects the distinct ids of the mentions and `furtherIds`, in order of first appearance. */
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

/**
 * Maps each of the `open` ids that lacks a known prefix to the only prefixed id that it can mean.
 */
export function inferPrefixes(open: IdUse[], all: IdUse[]): Map<IdUse, IdUse> {
  const prefixed = open.filter(({ parts }) => parts.namespace !== '');
  const byLocal = groupBy(prefixed, ({ parts }) => parts.local.toLowerCase());
  const candidatesOf = ({ parts }: IdUse) => {
    const locals = [parts.local, underscoredCurie(parts)?.local];
    return locals
      .flatMap((local) => (local === undefined ? [] : (byLocal.get(local.toLowerCase()) ?? [])))
      .filter((other) => mayStandFor(parts, other.parts));
  };

  const joined = joinAddresses(prefixed, candidatesOf);
  const hasCompetingPrefix = competingPrefixTest(all, joined);
  for (const use of prefixed.length === 0 ? [] : open) {
    if (use.parts.namespace === '') {
      const found = new Set(candidatesOf(use).map((other) => joined.get(other) ?? other));
      const [only] = found;
      if (
        found.size === 1 &&
        !(isWithoutPrefix(use.parts, only.parts) && hasCompetingPrefix(only))
      ) {
        joined.set(use, only);
      }
    } else if (!use.parts.isUrl) {
      // "Re:Zero" looks like a CURIE, but is a title if a Wikipedia or DBpedia id has it as its
      // local part.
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

/** Equates a URL of an unknown vocabulary with a CURIE, if they match only each other. */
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
 * Returns a test of whether another prefix is used for ids of the same shape and class, which would
 * make an unprefixed id ambiguous. MESH:D1 and OMIM:1 differ in shape; gene and species numbers
 * differ in class.
 */
function competingPrefixTest(all: IdUse[], joined: Map<IdUse, IdUse>): (use: IdUse) => boolean {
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

/**
 * The letters before the digits of an id such as "D001". Undefined for other ids, such as titles.
 */
export function leadingLetters(local: string): string | undefined {
  return /^([A-Za-z]*)\d+$/.exec(local)?.[1];
}
