// Compares class names, and selects the mentions of the class that is scored.
import type { ConceptLookup } from '../kb/idRules';
import { groupBy, memoize } from '../util/collections';
import { compareText } from '../util/strings';
import type { Annotation, GoldAndSystem } from './annotations';
import { Tally } from './causes/tally';
import { classCountsOf, classNamesOf, type ClassCounts, type Corpus } from './corpus';
import type { TypeWeights } from './measures/sets';

/** Normalises a class name, so that "Cell Line", "cell_line" and "CellLine" are equal. */
export function classKey(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/(?<=[\p{L}\d])[_-](?=[\p{L}\d])|\s/gu, '');
}

export function sameClass(a: string | undefined, b: string | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && classKey(a) === classKey(b));
}

/**
 * Maps each variant spelling of a class to the commonest spelling in the gold, or in the system if
 * the gold lacks the class.
 */
export function respellingsOf(inGold: ClassCounts, inSystem: ClassCounts): Map<string, string> {
  const [ofGold, ofSystem] = [inGold, inSystem].map((counts) =>
    [...counts].sort(([a, first], [b, second]) => second - first || compareText(a, b)),
  );
  const names = [...ofGold, ...ofSystem].map(([name]) => name);
  return new Map(
    [...groupBy(new Set(names), classKey).values()].flatMap(([usual, ...variants]) =>
      variants.map((name) => [name, usual]),
    ),
  );
}

export function classRespellings(gold: Corpus, system: Corpus): Map<string, string> {
  return respellingsOf(classCountsOf(gold), classCountsOf(system));
}

/** Expands type weights to every spelling of their classes that occurs in the corpora. */
export function inSpellingsOf(weights: TypeWeights, corpora: Corpus[]): TypeWeights {
  const byKey = groupBy(new Set(corpora.flatMap((corpus) => classNamesOf(corpus))), classKey);
  const spellingsOf = (name: string) => byKey.get(classKey(name)) ?? [name];
  return weights.flatMap(({ gold, system, weight }) =>
    spellingsOf(gold).flatMap((inGold) =>
      spellingsOf(system).map((inSystem) => ({ gold: inGold, system: inSystem, weight })),
    ),
  );
}

/** Returns a test for the wanted class. A mention may have several classes, as in "A|B". */
export function classTest(wanted: string, literal = false): (name: string | undefined) => boolean {
  return memoize((name) =>
    literal
      ? name === wanted
      : [name, ...(name?.split('|') ?? [])].some((part) => sameClass(part, wanted)),
  );
}

/** Whether the system uses at least one of the gold's class names. */
export function sharesClasses(gold: Corpus, system: Corpus): boolean {
  return haveClassInCommon(classNamesOf(gold), classNamesOf(system));
}

export function haveClassInCommon(first: Iterable<string>, second: Iterable<string>): boolean {
  const keysOf = (names: Iterable<string>) =>
    [...names].flatMap((name) => classKey(name).split('|'));
  const inFirst = new Set(keysOf(first));
  return keysOf(second).some((key) => inFirst.has(key));
}

/** The classes of the gold's judged mentions. "No class" is ''. */
export interface GoldClasses {
  names: readonly string[];
  ofConcept: (id: string) => readonly string[];
}

interface Narrowing {
  isWanted: (className: string | undefined) => boolean;
  /** Whether the system's class names can be compared with the gold's. */
  isComparable: boolean;
  knowledgeBase?: ConceptLookup;
  /** Needed if the gold is an excerpt. */
  goldClasses?: GoldClasses;
}

/**
 * Keeps only the mentions of one class. Many linkers output no class, so a system mention's class
 * is inferred where necessary.
 */
export function narrowToClass(
  { gold, system }: GoldAndSystem,
  narrowing: Narrowing,
): GoldAndSystem {
  const { isWanted, isComparable } = narrowing;
  const hasOwnClass = ({ mention }: Annotation) => isComparable && mention.className !== undefined;
  const classesOf = system.every(hasOwnClass) ? () => [] : classInference(gold, narrowing);
  const mayBelong = (one: Annotation) => {
    const classes = classesOf(one);
    return classes.length === 0 || classes.some(isWanted);
  };
  return {
    gold: gold.filter(({ mention }) => isWanted(mention.className)),
    system: system.filter((one) =>
      hasOwnClass(one) ? isWanted(one.mention.className) : mayBelong(one),
    ),
  };
}

/**
 * Returns a function that infers a system mention's class for the per-class breakdown. Used for
 * systems that do not output the gold's classes.
 */
export function likeliestClass(gold: Annotation[], knowledgeBase: ConceptLookup | undefined) {
  const classesOf = classInference(gold, { isWanted: () => true, knowledgeBase });
  const inGold = new Set(gold.map(({ mention }) => mention.className));
  const [only] = inGold.size === 1 ? inGold : [];
  return (annotation: Annotation) => classesOf(annotation).at(0) || only;
}

/**
 * Returns a function that lists a mention's probable classes, most likely first. It uses the gold
 * mentions at the same span, then the classes of the linked concept. The list is empty if there is
 * no evidence.
 */
function classInference(
  gold: Annotation[],
  { isWanted, knowledgeBase, goldClasses }: Omit<Narrowing, 'isComparable'>,
): (annotation: Annotation) => readonly string[] {
  const bySpan = new Tally();
  const byAnswer = new Tally();
  const byId = new Tally();
  const spellings = new Map<string, string>();
  const keyOf = memoize(classKey);
  for (const { mention, spanKey, linkKey, ids } of gold) {
    // "No class" is treated as a class of its own, which is never the scored one.
    const { className = '' } = mention;
    bySpan.add(spanKey, className);
    byAnswer.add(linkKey + spanKey, className);
    ids.forEach((id) => byId.add(id, className));
    spellings.set(keyOf(className), className);
  }
  goldClasses?.names.forEach((name) => spellings.set(keyOf(name), name));
  const classesOfConcept = (id: string) => {
    const inGold = goldClasses?.ofConcept(id) ?? byId.ranked(id);
    const listed = inGold.length === 0 ? knowledgeBase?.find(id)?.className : undefined;
    const known = listed && spellings.get(keyOf(listed));
    return known ? [known] : inGold;
  };
  return ({ spanKey, linkKey, ids }) => {
    const atSpan = bySpan.ranked(spanKey);
    const signs = [
      byAnswer.ranked(linkKey + spanKey),
      atSpan.filter(isWanted),
      ids.flatMap(classesOfConcept),
      atSpan,
    ];
    return signs.find(({ length }) => length > 0) ?? [];
  };
}
