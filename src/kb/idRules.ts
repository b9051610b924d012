// Decides when two ids are the same.
import { addTo } from '../util/collections';
import { counted } from '../util/strings';
import type { Concept } from './concept';
import { idKey, isWithoutPrefix, splitId } from './ids';
import { inferPrefixes, usesOf, type IdUse, type Linked } from './idUses';

/** The part of a knowledge base that is needed to compare ids. */
export interface ConceptLookup {
  /** The current concept for an id, following prefixes, alternative ids and replacements. */
  find(id: string): Concept | undefined;
  /** The id of that concept, or the one id that stands for all of its exact matches. */
  representativeOf?(id: string): string | undefined;
  /** Undefined if everything is suggested. */
  readonly branches?: { includesLink(ids: readonly string[]): boolean };
}

/** The user's choices of how ids are compared. */
export interface IdOptions {
  /** Treats ids as equal even if their prefixes differ. */
  ignorePrefixes?: boolean;
  /** Compares ids verbatim, as neleval does. Overrides the knowledge base and `ignorePrefixes`. */
  exactIds?: boolean;
}

export interface IdRules extends IdOptions {
  knowledgeBase?: ConceptLookup;
  /** Ids that the user has declared equal, each mapped to the representative of its group. */
  sameAs?: ReadonlyMap<string, string>;
  /**
   * Set by `rulesFor`: maps the `idKey` of each id that the knowledge base cannot resolve to its
   * form.
   */
  forms?: ReadonlyMap<string, string>;
  /**
   * Set by `rulesFor`: each unprefixed id that was equated with a prefixed one, and that prefixed
   * id.
   */
  inferredPrefixes?: readonly (readonly [bare: string, prefixed: string])[];
}

/**
 * Returns the canonical form of an id: two ids are the same exactly if their canonical forms are
 * equal. For ids that `rulesFor` has seen, the form is also suitable for display.
 */
export function canonicalId(id: string, rules: IdRules): string {
  const own = ownForm(id, rules);
  return rules.sameAs?.get(own) ?? own;
}

/** The sorted, distinct canonical ids of a link, so that composite links compare as sets. */
export function canonicalIds(ids: readonly string[], rules: IdRules): string[] {
  return [...new Set(ids.map((id) => canonicalId(id, rules)))].sort();
}

/** The id to store: the knowledge base's current id, or the id as written if it is unknown. */
export function currentId(id: string, knowledgeBase: ConceptLookup | undefined): string {
  return knowledgeBase?.find(id)?.id ?? id;
}

/** Applies `currentId` to the ids of a link, then sorts and deduplicates them. */
export function currentIds(ids: readonly string[], { knowledgeBase }: IdRules): string[] {
  return [...new Set(ids.map((id) => currentId(id, knowledgeBase)))].sort();
}

function ownForm(id: string, rules: IdRules): string {
  if (rules.exactIds) {
    return id;
  }
  const form = rules.forms?.size ? rules.forms.get(idKey(id)) : undefined;
  return form ?? knownForm(id, rules) ?? (rules.ignorePrefixes ? splitId(id).local : idKey(id));
}

/** Tries the id with its prefix first, because the knowledge base may have both HP:1 and GO:1. */
function knownForm(id: string, { knowledgeBase, ignorePrefixes }: IdRules): string | undefined {
  const formOf = (each: string) =>
    knowledgeBase?.representativeOf?.(each) ?? knowledgeBase?.find(each)?.id;
  return formOf(id) ?? (ignorePrefixes ? formOf(splitId(id).local) : undefined);
}

/**
 * Extends the rules with what the mentions of all compared sides reveal. An unprefixed id is
 * equated with a prefixed one if only that prefix is plausible. The first spelling of an id becomes
 * its canonical form.
 */
export function rulesFor<Rules extends IdRules>(given: Rules, mentions: Iterable<Linked>): Rules {
  if (given.exactIds) {
    return given;
  }
  const rules = { ...given, forms: undefined };
  const uses = usesOf(mentions, rules.sameAs?.keys() ?? []);
  const conflicting = rules.ignorePrefixes ? new Set() : sharingBareId(uses, rules);
  const open = uses.filter((use) => conflicting.has(use) || !knownForm(use.id, rules));
  // A bare id is open if the knowledge base has it under two prefixes. The data may use only one.
  const bare = new Set(open.filter(({ parts }) => parts.namespace === '').map(({ key }) => key));
  const isOpen = new Set(open);
  const resolved = new Set(uses.filter((use) => !isOpen.has(use) && bare.has(use.parts.local)));
  const joined = inferPrefixes([...open, ...resolved], uses);

  const spellings = new Map<IdUse, string>();
  const forms = new Map<string, string>();
  for (const use of open) {
    const target = joined.get(use) ?? use;
    const known = resolved.has(target) ? knownForm(target.id, rules) : undefined;
    const form =
      known ?? spellings.get(target) ?? (rules.ignorePrefixes ? target.parts.local : use.id);
    spellings.set(target, form);
    forms.set(use.key, form);
  }
  const inferredPrefixes = [...joined]
    .filter(([{ parts }, target]) => isWithoutPrefix(parts, target.parts))
    .map(([bare, prefixed]) => [bare.id, prefixed.id] as const);
  const sameAs = rules.sameAs && rekeyed(rules.sameAs, { ...rules, forms });
  return {
    ...rules,
    forms,
    sameAs,
    inferredPrefixes: rules.ignorePrefixes ? [] : inferredPrefixes,
  };
}

/**
 * Finds ids such as MESH:1 and OMIM:1 that would both resolve to the concept "1". They are
 * different ids, so neither may resolve to it.
 */
function sharingBareId(uses: IdUse[], { knowledgeBase }: IdRules): Set<IdUse> {
  const byLocal = new Map<string, IdUse[]>();
  for (const use of uses) {
    const { namespace, local, isUrl } = use.parts;
    const concept = namespace === '' || isUrl ? undefined : knowledgeBase?.find(use.id);
    if (concept && [concept.id, ...concept.alternativeIds].includes(local)) {
      addTo(byLocal, local, use);
    }
  }
  const isListed = ({ id, key }: IdUse) =>
    knowledgeBase?.find(id)?.alternativeIds.some((other) => idKey(other) === key);
  const shared = [...byLocal.values()].filter(({ length }) => length > 1).flat();
  return new Set(shared.filter((use) => !isListed(use)));
}

/**
 * Rewrites `sameAs` in terms of the ids' new forms, and merges groups that overlap (union-find).
 */
function rekeyed(sameAs: ReadonlyMap<string, string>, rules: IdRules): Map<string, string> {
  const parents = new Map<string, string>();
  const leaderOf = (id: string) => {
    let leader = id;
    while (parents.has(leader)) {
      leader = parents.get(leader) as string;
    }
    return leader;
  };
  for (const pair of sameAs) {
    const [member, leader] = pair.map((id) => leaderOf(ownForm(id, rules)));
    if (member !== leader) {
      parents.set(member, leader);
    }
  }
  return new Map(Array.from(parents.keys(), (id) => [id, leaderOf(id)]));
}

/** A note for the user if `rulesFor` equated unprefixed ids with prefixed ones. */
export function prefixNote({ inferredPrefixes = [] }: IdRules): string | undefined {
  if (inferredPrefixes.length === 0) {
    return undefined;
  }
  const [[bare, prefixed]] = inferredPrefixes;
  return (
    `The prefix was passed over in ${counted(inferredPrefixes.length, 'id')}, such as ${prefixed} and ` +
    `${bare}, because no other prefix can be meant.`
  );
}
