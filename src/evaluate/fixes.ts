import type { ConceptLookup } from '../kb/idRules';
import { idStyleOf } from '../kb/idStyle';
import { linkTo, type Link } from '../model/mention';
import type { Span } from '../text/span';
import { answersOf, type Answer, type Case, type GoldSuspect } from './causes/types';
import { sameClass } from './classes';
import { isError } from './outcomes';

/** The fixes that a user can apply to an error, with their button labels. */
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

/**
 * Returns the fixes that apply to a case. `canCurate` says whether a knowledge base can be edited.
 */
export function fixesFor(
  { gold, system, outcome, scope, misplaced, unlocated }: Case,
  { canCurate, hasText }: { canCurate: boolean; hasText: boolean },
): FixKind[] {
  const isSingle = (answer: Case['gold']) => answer?.concepts.length === 1;
  const canEditVocabulary = canCurate && hasText;
  const differs = isError(outcome) || scope === 'type';
  const applies: Record<FixKind, boolean> = {
    takeSystem: system !== undefined && system.kind !== 'none' && differs,
    relinkGold: gold !== undefined && canCurate,
    removeGold: gold !== undefined,
    sameIds: outcome === 'wrong-link' && isSingle(gold) && isSingle(system),
    addSynonym: canEditVocabulary && isSingle(gold),
    blockTerm: canEditVocabulary && system !== undefined && outcome !== 'correct link',
  };
  return misplaced || unlocated ? [] : FIX_KINDS.filter((kind) => applies[kind]);
}

/** A change to the gold of one document. */
export interface GoldEdit {
  documentId: string;
  remove?: Answer;
  add?: { spans: Span[]; className?: string; link: Link };
}

export function linkOf({ kind, concepts, cluster }: Answer): Link {
  return kind === 'concepts' ? linkTo(...concepts.map(({ id }) => id)) : { kind: 'nil', cluster };
}

/** Compares links exactly as written. "No link" equals NIL, as in scoring. */
export function isSameLink(a: Link | undefined, b: Link | undefined): boolean {
  const [first, second] = [a, b].map((link) =>
    JSON.stringify(link?.kind === 'concepts' ? link.ids.toSorted() : (link?.cluster ?? '')),
  );
  return first === second;
}

/** How the gold writes ids and classes, so that a corrected corpus does not mix "D1" and "MESH:D2". */
export interface GoldStyle {
  spell: (id: string) => string;
  classNames: readonly string[];
  /** Set if only one class is scored. */
  scoredClass?: string;
}

/**
 * Returns the edit that replaces the gold mention, even one of an unscored class, with the
 * system's.
 */
export function takingSystem(item: Case, style: GoldStyle): GoldEdit {
  const { documentId, system } = item;
  const [gold] = answersOf(item);
  if (!system) {
    return { documentId, remove: gold };
  }
  // The system's NIL cluster ids mean nothing in the gold.
  const link: Link =
    system.kind === 'concepts'
      ? linkTo(...system.concepts.map(({ id }) => style.spell(id)))
      : { kind: 'nil', cluster: gold?.cluster };
  const className = classFor(system.className, item.gold, style);
  return { documentId, remove: gold, add: { spans: system.spans, className, link } };
}

/** Chooses the class for a new gold mention, using one of the gold's class names where possible. */
function classFor(given: string | undefined, gold: Answer | undefined, style: GoldStyle) {
  const { classNames, scoredClass } = style;
  const known =
    classNames.find((name) => name === given) ?? classNames.find((name) => sameClass(name, given));
  const only = given === undefined && classNames.length === 1 ? classNames[0] : undefined;
  return known ?? (gold ? gold.className : (scoredClass ?? only ?? given));
}

/** Returns the edit that applies the correction proposed for a suspected gold error. */
export function editOfSuspect(
  { documentId, spans, gold, correction }: GoldSuspect,
  style: GoldStyle,
): GoldEdit {
  if (correction.kind === 'remove') {
    return { documentId, remove: gold };
  }
  const keptLink: Link = gold ? linkOf(gold) : { kind: 'nil' };
  const given = 'className' in correction ? correction.className : undefined;
  const add = {
    spans: 'spans' in correction ? correction.spans : spans,
    className: classFor(given, gold, style),
    link: 'ids' in correction ? linkTo(...correction.ids.map(style.spell)) : keptLink,
  };
  return { documentId, remove: gold, add };
}

/** Returns a function that rewrites an id in the gold's style, such as "D1" as "MESH:D1". */
export function goldSpelling(
  cases: readonly Case[],
  knowledgeBase?: ConceptLookup,
): (id: string) => string {
  const written = new Set(cases.flatMap(({ gold }) => gold?.concepts.map(({ id }) => id) ?? []));
  const inStyle = idStyleOf(written, knowledgeBase);
  const spellings = new Map<string, string>();
  for (const { outcome, gold, system } of cases) {
    if (
      outcome === 'correct link' &&
      gold?.concepts.length === 1 &&
      system?.concepts.length === 1
    ) {
      spellings.set(system.concepts[0].id, gold.concepts[0].id);
    }
  }
  return (id) => (written.has(id) ? id : (spellings.get(id) ?? inStyle(id)));
}
