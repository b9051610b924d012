// Decides when two ids are the same.
import { addTo } from '../util/collections';
import { counted } from '../util/strings';
import type { Concept } from './concept';
import { idKey, isWithoutPrefix, splitId } from './ids';
import { joinVagueIds, usesOf, type IdUse, type Linked } from './idUses';

/** What comparing ids needs from a knowledge base. */
export interface ConceptLookup {
  /** The concept that an id stands for today, through prefixes, alternative ids and redirects. */
  find(id: string): Concept | undefined;
}

/** The user's choices of how ids are compared. */
export interface IdOptions {
  /** Takes ids for the same even if their prefixes differ. */
  ignorePrefixes?: boolean;
  /** Compares letter for letter, as neleval does. It overrides the knowledge base and `ignorePrefixes`. */
  exactIds?: boolean;
}

export interface IdRules extends IdOptions {
  knowledgeBase?: ConceptLookup;
  /** Ids that a person has declared the same, each with the one that stands for them. */
  sameAs?: ReadonlyMap<string, string>;
  /** Set by `rulesFor`: by `idKey`, the form of each id at hand that the knowledge base does not settle. */
  forms?: ReadonlyMap<string, string>;
  /** Set by `rulesFor`: each bare id that was taken for a prefixed one, with that one. */
  passedOver?: readonly (readonly [bare: string, prefixed: string])[];
}

/**
 * The form in which ids are compared: two ids mean the same if, and only if, this is equal.
 * For the ids that `rulesFor` was given, it is also fit to be shown.
 */
export function canonicalId(id: string, rules: IdRules): string {
  const own = ownForm(id, rules);
  return rules.sameAs?.get(own) ?? own;
}

/** A composite link is a set: its canonical ids, sorted, each once. */
export function canonicalIds(ids: readonly string[], rules: IdRules): string[] {
  return [...new Set(ids.map((id) => canonicalId(id, rules)))].sort();
}

/** The form in which an id is stored: the knowledge base's, or else as it was written. */
export function currentId(id: string, knowledgeBase: ConceptLookup | undefined): string {
  return knowledgeBase?.find(id)?.id ?? id;
}

/** The same for the ids of a link: sorted, each once. */
export function currentIds(ids: readonly string[], { knowledgeBase }: IdRules): string[] {
  return [...new Set(ids.map((id) => currentId(id, knowledgeBase)))].sort();
}

function ownForm(id: string, rules: IdRules): string {
  if (rules.exactIds) {
    return id;
  }
  const form = rules.forms?.size ? rules.forms.get(idKey(id)) : undefined;
  return form ?? conceptOf(id, rules)?.id ?? (rules.ignorePrefixes ? splitId(id).local : idKey(id));
}

/** The knowledge base may hold both HP:1 and GO:1, so its own ids always keep their prefixes. */
function conceptOf(id: string, { knowledgeBase, ignorePrefixes }: IdRules): Concept | undefined {
  return (
    knowledgeBase?.find(id) ?? (ignorePrefixes ? knowledgeBase?.find(splitId(id).local) : undefined)
  );
}

/**
 * The rules for comparing the links of these mentions, which are those of all sides. A bare id is
 * taken for a prefixed one where only that prefix can be meant. Of an id's spellings the first is kept.
 */
export function rulesFor<Rules extends IdRules>(given: Rules, mentions: Iterable<Linked>): Rules {
  if (given.exactIds) {
    return given;
  }
  const rules = { ...given, forms: undefined };
  const uses = usesOf(mentions, rules.sameAs?.keys() ?? []);
  const doubtful = rules.ignorePrefixes ? new Set() : sharingBareId(uses, rules);
  const open = uses.filter((use) => doubtful.has(use) || !conceptOf(use.id, rules));
  const joined = joinVagueIds(open, uses);

  const spellings = new Map<IdUse, string>();
  const forms = new Map<string, string>();
  for (const use of open) {
    const target = joined.get(use) ?? use;
    const form = spellings.get(target) ?? (rules.ignorePrefixes ? target.parts.local : use.id);
    spellings.set(target, form);
    forms.set(use.key, form);
  }
  const passedOver = [...joined]
    .filter(([{ parts }, target]) => isWithoutPrefix(parts, target.parts))
    .map(([bare, prefixed]) => [bare.id, prefixed.id] as const);
  const sameAs = rules.sameAs && rekeyed(rules.sameAs, { ...rules, forms });
  return { ...rules, forms, sameAs, passedOver: rules.ignorePrefixes ? [] : passedOver };
}

/** MESH:1 and OMIM:1 would both find the concept 1. They are different ids, so neither does. */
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

/** The same declarations between the ids' new forms. Groups that now share an id become one. */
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

/** What to tell the user if `rulesFor` took bare ids for prefixed ones. */
export function prefixNote({ passedOver = [] }: IdRules): string | undefined {
  if (passedOver.length === 0) {
    return undefined;
  }
  const [[bare, prefixed]] = passedOver;
  return (
    `The prefix was passed over in ${counted(passedOver.length, 'id')}, such as ${prefixed} and ` +
    `${bare}, because no other prefix can be meant.`
  );
}
