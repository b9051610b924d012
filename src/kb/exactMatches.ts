// Ids of different vocabularies that a file of mappings declares to be the same.
import { addTo, groupBy } from '../util/collections';
import type { ConceptLookup } from './idRules';
import { idKey, mayBeSameId, splitId } from './ids';

export type IdPair = [string, string];

/**
 * Joins pairs into groups, since an exact match is transitive. An id that a knowledge base has is
 * replaced by the id of its current concept, and comes before the others.
 */
export function groupExactMatches(pairs: Iterable<IdPair>, concepts?: ConceptLookup): string[][] {
  const members = new Map<string, Member>();
  const memberOf = (written: string): Member => {
    const known = concepts?.find(written)?.id;
    const key = idKey(known ?? written);
    const member = members.get(key) ?? { id: known ?? written, isKnown: known !== undefined };
    members.set(key, member);
    return member;
  };
  for (const pair of pairs) {
    const [first, second] = pair.map((id) => rootOf(memberOf(id)));
    if (first !== second) {
      second.parent = first;
    }
  }
  const knownFirst = [...members.values()].sort((a, b) => Number(b.isKnown) - Number(a.isKnown));
  return [...groupBy(knownFirst, rootOf).values()]
    .filter(({ length }) => length > 1)
    .map((group) => group.map(({ id }) => id));
}

interface Member {
  id: string;
  isKnown: boolean;
  parent?: Member;
}

/** Union-find, which halves each path that it follows. */
function rootOf(member: Member): Member {
  let root = member;
  while (root.parent) {
    root.parent = root.parent.parent ?? root.parent;
    root = root.parent;
  }
  return root;
}

/** Finds the id that stands for each group of `groupExactMatches`. */
export class ExactMatches {
  private byLocalId?: Map<string, { id: string; representative: string }[]>;

  constructor(
    private readonly groups: readonly string[][],
    private readonly prefixes: readonly IdPair[],
  ) {}

  /** For the id of a concept, which a group has just as the knowledge base writes it. */
  ofConcept(id: string): string | undefined {
    return this.withLocalId(id).find((member) => member.id === id)?.representative;
  }

  /** For any spelling of an id. Undefined if it fits no group, or several. */
  ofUnknownId(id: string): string | undefined {
    const spellings = this.groups.length > 0 ? [id, ...this.curiesOf(id)] : [];
    const fitting = spellings.flatMap((spelling) =>
      this.withLocalId(spelling).filter((member) => mayBeSameId(spelling, member.id)),
    );
    const representatives = new Set(fitting.map(({ representative }) => representative));
    return representatives.size === 1 ? fitting[0].representative : undefined;
  }

  private curiesOf(address: string): string[] {
    return this.prefixes
      .filter(([, start]) => address.startsWith(start))
      .map(([prefix, start]) => `${prefix}:${address.slice(start.length)}`);
  }

  private withLocalId(wanted: string) {
    if (!this.byLocalId) {
      this.byLocalId = new Map();
      for (const group of this.groups) {
        for (const id of group) {
          addTo(this.byLocalId, splitId(id).local, { id, representative: group[0] });
        }
      }
    }
    return (this.byLocalId.size > 0 && this.byLocalId.get(splitId(wanted).local)) || [];
  }
}
