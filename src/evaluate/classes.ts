// Compares class names, and selects the mentions of the class that is scored.
import type { ConceptLookup } from '../kb/idRules';
import { groupBy, memoize } from '../util/collections';
import type { Annotation, GoldAndSystem } from './annotations';
import { Tally } from './causes/tally';
import { classNamesOf, mentionsOf, type Corpus } from './corpus';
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
export function classRespellings(gold: Corpus, system: Corpus): Map<string, string> {
  const names = new Set([...classNamesOf(gold), ...classNamesOf(system)]);
  const keyOf = memoize(classKey);
  if (new Set(Array.from(names, (name) => keyOf(name))).size === names.size) {
    return new Map();
  }
  const [inGold, inSystem] = [gold, system].map((corpus) => {
    const spellings = new Tally();
    for (const { className } of mentionsOf(corpus)) {
      if (className !== undefined) {
        spellings.add(keyOf(className), className);
      }
    }
    return spellings;
  });
  const usual = (name: string) =>
    inGold.ranked(keyOf(name)).at(0) ?? inSystem.ranked(keyOf(name))[0];
  return new Map(
    [...names].filter((name) => usual(name) !== name).map((name) => [name, usual(name)]),
  );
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
  const keysOf = (corpus: Corpus) =>
    classNamesOf(corpus).flatMap((name) => classKey(name).split('|'));
  const inGold = new Set(keysOf(gold));
  return keysOf(system).some((key) => inGold.has(key));
}

interface Narrowing {
  isWanted: (className: string | undefined) => boolean;
  /** Whether the system's class names can be compared with the gold's. */
  isComparable: boolean;
  knowledgeBase?: ConceptLookup;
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
  { isWanted, knowledgeBase }: Omit<Narrowing, 'isComparable'>,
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
  const classesOfConcept = (id: string) => {
    const listed = byId.total(id) === 0 ? knowledgeBase?.find(id)?.className : undefined;
    const known = listed && spellings.get(keyOf(listed));
    return known ? [known] : byId.ranked(id);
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
