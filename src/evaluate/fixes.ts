import { splitId } from '../kb/ids';
import { linkTo, type Link } from '../model/mention';
import type { Span } from '../text/span';
import type { Answer, Case, GoldSuspect } from './causes/types';

/** What can be done about an error, with the words for its button. */
export const FIXES = {
  takeSystem: "Take the system's answer as gold",
  relinkGold: 'Link the gold to another concept…',
  removeGold: 'Remove from the gold',
  sameIds: 'Declare the two ids the same',
  addSynonym: "Add as a synonym of the gold's concept",
  blockTerm: 'Never suggest these words',
} as const;

export type FixKind = keyof typeof FIXES;
export const FIX_KINDS = Object.keys(FIXES) as FixKind[];

/** The fixes that make sense for a case. `canCurate` needs a knowledge base, and `hasText` the words. */
export function fixesFor(
  { gold, system, outcome }: Case,
  { canCurate, hasText }: { canCurate: boolean; hasText: boolean },
): FixKind[] {
  const isSingle = (answer: Case['gold']) => answer?.concepts.length === 1;
  const canEditVocabulary = canCurate && hasText;
  const applies: Record<FixKind, boolean> = {
    takeSystem: system !== undefined && system.kind !== 'none',
    relinkGold: gold !== undefined && canCurate,
    removeGold: gold !== undefined,
    sameIds: outcome === 'wrong-link' && isSingle(gold) && isSingle(system),
    addSynonym: canEditVocabulary && isSingle(gold),
    blockTerm: canEditVocabulary && system !== undefined && outcome !== 'correct link',
  };
  return FIX_KINDS.filter((kind) => applies[kind]);
}

/** A change to the gold of one document. */
export interface GoldEdit {
  documentId: string;
  remove?: { spans: Span[]; className?: string };
  add?: { spans: Span[]; className?: string; link: Link };
}

function linkOf({ kind, concepts }: Answer): Link {
  return kind === 'concepts' ? linkTo(...concepts.map(({ id }) => id)) : { kind: 'nil' };
}

/** `spell` writes one of the system's ids as the gold would. */
export function takingSystem(
  { documentId, gold, system }: Case,
  spell: (id: string) => string,
): GoldEdit {
  const link =
    system && linkOf({ ...system, concepts: system.concepts.map(({ id }) => ({ id: spell(id) })) });
  const className = system?.className ?? gold?.className;
  return {
    documentId,
    remove: gold,
    add: system && link && { spans: system.spans, className, link },
  };
}

export function editOfSuspect(
  { documentId, spans, gold, correction }: GoldSuspect,
  spell: (id: string) => string,
): GoldEdit {
  if (correction.kind === 'remove') {
    return { documentId, remove: gold };
  }
  const keptLink: Link = gold ? linkOf(gold) : { kind: 'nil' };
  const add = {
    spans: 'spans' in correction ? correction.spans : spans,
    className: ('className' in correction && correction.className) || gold?.className,
    link: 'ids' in correction ? linkTo(...correction.ids.map(spell)) : keptLink,
  };
  return { documentId, remove: gold, add };
}

/**
 * Writes ids as the gold does: as it has that very id elsewhere, or else without a prefix if it has
 * none. A corrected corpus should not mix "D1" and "MESH:D2".
 */
export function goldSpelling(cases: readonly Case[]): (id: string) => string {
  const written = new Set(cases.flatMap(({ gold }) => gold?.concepts.map(({ id }) => id) ?? []));
  const spellings = new Map<string, string>();
  const droppedPrefixes = new Set<string>();
  for (const { outcome, gold, system } of cases) {
    if (
      outcome === 'correct link' &&
      gold?.concepts.length === 1 &&
      system?.concepts.length === 1
    ) {
      const { namespace, local } = splitId(system.concepts[0].id);
      spellings.set(system.concepts[0].id, gold.concepts[0].id);
      if (local === gold.concepts[0].id) {
        droppedPrefixes.add(namespace);
      }
    }
  }
  return (id) => {
    if (written.has(id)) {
      return id;
    }
    const { namespace, local } = splitId(id);
    return spellings.get(id) ?? (droppedPrefixes.has(namespace) ? local : id);
  };
}
