import type { Concept } from './concept';
import { splitId } from './ids';

/** What comparing ids needs from a knowledge base. */
export interface ConceptLookup {
  /** The concept that an id stands for today, through prefixes, alternative ids and redirects. */
  find(id: string): Concept | undefined;
}

export interface IdRules {
  knowledgeBase?: ConceptLookup;
  /** Takes `MESH:D1` and `D1` for the same id, even where no knowledge base says so. */
  ignorePrefixes?: boolean;
  /** Ids that a person has declared the same, each with the one that stands for them. */
  sameAs?: ReadonlyMap<string, string>;
}

/** The form in which ids are compared: two ids mean the same if, and only if, this is equal. */
export function canonicalId(id: string, rules: IdRules): string {
  const own = ownForm(id, rules);
  return rules.sameAs?.get(own) ?? own;
}

function ownForm(id: string, { knowledgeBase, ignorePrefixes }: IdRules): string {
  // The knowledge base may hold both HP:1 and GO:1, so its own ids always keep their prefixes.
  const known = knowledgeBase?.find(id)?.id;
  if (known !== undefined || !ignorePrefixes) {
    return known ?? id;
  }
  const { local } = splitId(id);
  return knowledgeBase?.find(local)?.id ?? local;
}

/** A composite link is a set: its canonical ids, sorted, each once. */
export function canonicalIds(ids: readonly string[], rules: IdRules): string[] {
  return [...new Set(ids.map((id) => canonicalId(id, rules)))].sort();
}
