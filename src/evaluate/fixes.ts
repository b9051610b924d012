import type { ConceptLookup } from '../kb/idRules';
import { idStyleOf } from '../kb/idStyle';
import { linkTo, type Attributes, type Link } from '../model/mention';
import { inNameOrder } from '../model/scheme';
import type { Span } from '../text/span';
import { answersOf, type Answer, type Case, type GoldSuspect } from './causes/types';
import { sameClass } from './classes';
import { isError, isOneSided } from './outcomes';

/** The fixes that a user can apply to an error, with their button labels. */
export const FIXES = {
  takeSystem: "Take the system's answer as gold",
  relinkGold: 'Link the gold to another concept…',
  removeGold: 'Remove from the gold',
  sameIds: 'Declare the two ids the same',
  addSynonym: "Add as a synonym of the gold's concept",
  blockTerm: 'Never suggest these words',
  takeAttributes: "Take the system's attributes as gold",
} as const;

export type FixKind = keyof typeof FIXES;
export const FIX_KINDS = Object.keys(FIXES) as FixKind[];

interface FixConditions {
  /** Whether a knowledge base can be edited. */
  canCurate: boolean;
  hasText: boolean;
  /** Whether the gold has classes and no links. No fix gives it one. */
  classesOnly?: boolean;
}

/** Returns the fixes that apply to a case. */
export function fixesFor(
  { gold, system, outcome, scope, misplaced, unlocated, wrongAttributes }: Case,
  { canCurate, hasText, classesOnly }: FixConditions,
): FixKind[] {
  const isSingle = (answer: Case['gold']) => answer?.concepts.length === 1;
  const canEditVocabulary = canCurate && hasText;
  const differs = scope === 'type' || (classesOnly ? isOneSided(outcome) : isError(outcome));
  const hasAnswer = classesOnly
    ? (system?.className ?? gold?.className) !== undefined
    : system?.kind !== 'none';
  const applies: Record<FixKind, boolean> = {
    takeSystem: system !== undefined && hasAnswer && differs,
    relinkGold: gold !== undefined && canCurate && !classesOnly,
    removeGold: gold !== undefined,
    sameIds: outcome === 'wrong-link' && isSingle(gold) && isSingle(system),
    addSynonym: canEditVocabulary && isSingle(gold),
    blockTerm: canEditVocabulary && system !== undefined && outcome !== 'correct link',
    takeAttributes: system !== undefined && wrongAttributes !== undefined,
  };
  return misplaced || unlocated ? [] : FIX_KINDS.filter((kind) => applies[kind]);
}

/** New values by name. Null takes an attribute off, so that it has its default. */
export type AttributeChanges = Record<string, string | null>;

/** A change to the gold of one document. */
export interface GoldEdit {
  documentId: string;
  remove?: Answer;
  /** It has the attributes of the mention that it replaces, apart from those given here. */
  add?: { spans: Span[]; className?: string; link?: Link; attributes?: AttributeChanges };
}

/** Names are compared as in scoring, and a mention keeps its spelling of them. */
export function changedAttributes(old: Attributes = {}, changes: AttributeChanges = {}) {
  const values = new Map(Object.entries(old));
  for (const [name, value] of Object.entries(changes)) {
    const own = nameAmong(values.keys(), name) ?? name;
    if (value === null) {
      values.delete(own);
    } else {
      values.set(own, value);
    }
  }
  return inNameOrder(Object.fromEntries(values));
}

function nameAmong(names: Iterable<string>, name: string | undefined): string | undefined {
  const all = [...names];
  return all.find((one) => one === name) ?? all.find((one) => sameClass(one, name));
}

export function linkOf({ kind, concepts, cluster }: Answer): Link | undefined {
  if (kind === 'none') {
    return undefined;
  }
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
  classesOnly?: boolean;
  /** The attributes that are scored. */
  attributeNames?: readonly string[];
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
  // With classes only, the class is the whole answer, even if the gold has not used it yet.
  const replaced = style.classesOnly && item.scope === 'type' ? undefined : item.gold;
  const add = {
    spans: system.spans,
    className: classFor(system.className, replaced, style),
    link: style.classesOnly ? undefined : link,
    attributes: gold ? undefined : scoredAttributes(system, style),
  };
  return { documentId, remove: gold, add };
}

function scoredAttributes({ attributes = {} }: Answer, { attributeNames = [] }: GoldStyle) {
  const entries = Object.entries(attributes).flatMap(([name, value]) => {
    const scored = nameAmong(attributeNames, name);
    return scored === undefined ? [] : [[scored, value] as const];
  });
  return inNameOrder(Object.fromEntries(entries));
}

/** Returns the edit that gives the gold mention the system's value of each wrong attribute. */
export function takingAttributes({ documentId, gold, system, wrongAttributes = [] }: Case) {
  const stated = Object.keys(system?.attributes ?? {});
  const attributes: AttributeChanges = Object.fromEntries(
    wrongAttributes.map(({ name, system: value = null }) => [
      name,
      nameAmong(stated, name) === undefined ? null : value,
    ]),
  );
  const add = gold && {
    spans: gold.spans,
    className: gold.className,
    link: linkOf(gold),
    attributes,
  };
  return { documentId, remove: gold, add } satisfies GoldEdit;
}

/** Chooses the class for a new gold mention, using one of the gold's class names where possible. */
function classFor(given: string | undefined, gold: Answer | undefined, style: GoldStyle) {
  const { classNames, scoredClass } = style;
  const known = nameAmong(classNames, given);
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
  const keptLink = gold && linkOf(gold);
  const given = 'className' in correction ? correction.className : undefined;
  const add = {
    spans: 'spans' in correction ? correction.spans : spans,
    className: classFor(given, gold, style),
    link: 'ids' in correction ? proposedLink(correction.ids, style) : keptLink,
  };
  return { documentId, remove: gold, add };
}

function proposedLink(ids: string[], { spell, classesOnly }: GoldStyle): Link | undefined {
  if (classesOnly) {
    return undefined;
  }
  return ids.length > 0 ? linkTo(...ids.map(spell)) : { kind: 'nil' };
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
