// Scores classes and attributes over the mentions whose span the system found.
import { FLAG_VALUES, type Scheme } from '../model/scheme';
import { addTo, concatMap, groupBy, memoize, sum } from '../util/collections';
import { compareText } from '../util/strings';
import { forEachPlace, splitByGaps } from './align';
import type { Annotation, GoldAndSystem } from './annotations';
import { classKey } from './classes';
import { countsOf, scoreOf, type Score } from './measures/score';

/** The scores of the class, or of one attribute. */
export interface LabelScores {
  /** The mentions that were compared, and those on which both sides agree. */
  mentions: number;
  correct: number;
  accuracy: number;
  /** Having no value counts towards the accuracy, but is not listed. */
  values: Record<string, Score>;
}

/** An attribute on which the sides differ at one span. A side without a value is absent. */
export interface WrongAttribute {
  name: string;
  gold?: string;
  system?: string;
}

export interface Labels {
  classes?: LabelScores;
  attributes?: Record<string, LabelScores>;
  /** By span key. */
  wrongAttributes: Map<string, WrongAttribute[]>;
}

type ValueOf = (annotation: Annotation) => string | undefined;
type Comparison = Omit<WrongAttribute, 'name'> & { at: Annotation };

interface LabelOptions {
  scheme?: Scheme;
  literal?: boolean;
  /** Whether the system's classes can be compared with the gold's. */
  hasClasses: boolean;
}

export function scoreLabels(sides: GoldAndSystem, options: LabelOptions): Labels {
  const readers = attributeReaders(sides, options);
  const wrongAttributes = new Map<string, WrongAttribute[]>();
  if (readers.size === 0 && !options.hasClasses) {
    return { wrongAttributes };
  }
  const spans = sharedSpans(sides);
  const attributes = Array.from(readers, ([name, valueOf]) => {
    const compared = concatMap(spans, (atSpan) => compare(atSpan, valueOf));
    for (const { at, ...values } of compared.filter(({ gold, system }) => gold !== system)) {
      addTo(wrongAttributes, at.spanKey, { name, ...values });
    }
    return [name, scoresOf(compared)] as const;
  }).filter(([, { values }]) => Object.keys(values).length > 0);
  return {
    classes: options.hasClasses ? classScores(spans) : undefined,
    attributes: attributes.length > 0 ? Object.fromEntries(attributes) : undefined,
    wrongAttributes,
  };
}

/** With one class on both sides, there is nothing to get wrong. */
function classScores(spans: GoldAndSystem[]): LabelScores | undefined {
  const compared = concatMap(spans, (atSpan) =>
    compare(atSpan, ({ mention }) => mention.className),
  );
  const scores = scoresOf(compared.filter(({ gold }) => gold !== undefined));
  return Object.keys(scores.values).length > 1 ? scores : undefined;
}

/** Returns the mentions of each span that both sides have. */
function sharedSpans(sides: GoldAndSystem): GoldAndSystem[] {
  const shared: GoldAndSystem[] = [];
  forEachPlace(sides, (atPlace) => {
    if (atPlace.gold.length > 0 && atPlace.system.length > 0) {
      const hasGaps = [...atPlace.gold, ...atPlace.system].some((one) => one.mention.spans[1]);
      shared.push(...(hasGaps ? splitByGaps(atPlace) : [atPlace]));
    }
  });
  return shared;
}

/** Several mentions at one span are paired one to one, equal values first. */
function compare(atSpan: GoldAndSystem, valueOf: ValueOf): Comparison[] {
  const at = atSpan.gold[0];
  if (atSpan.gold.length === 1 && atSpan.system.length === 1) {
    return [{ at, gold: valueOf(at), system: valueOf(atSpan.system[0]) }];
  }
  const unpaired = atSpan.system.map(valueOf).sort();
  const compared: Comparison[] = [];
  const others: (string | undefined)[] = [];
  for (const gold of atSpan.gold.map(valueOf).sort()) {
    const index = unpaired.indexOf(gold);
    if (index < 0) {
      others.push(gold);
    } else {
      compared.push({ at, gold, system: unpaired.splice(index, 1)[0] });
    }
  }
  others.slice(0, unpaired.length).forEach((gold, index) => {
    compared.push({ at, gold, system: unpaired[index] });
  });
  return compared;
}

function scoresOf(compared: Comparison[]): LabelScores {
  const byGold = groupBy(compared, ({ gold }) => gold);
  const bySystem = groupBy(compared, ({ system }) => system);
  const correctOf = (value: string | undefined) =>
    byGold.get(value)?.filter(({ system }) => system === value).length ?? 0;
  const values = [...new Set([...byGold.keys(), ...bySystem.keys()])]
    .filter((value) => value !== undefined)
    .sort(compareText)
    .map((value) => {
      const [inSystem, inGold] = [bySystem, byGold].map((side) => side.get(value)?.length ?? 0);
      const right = correctOf(value);
      return [value, scoreOf(countsOf(right, right, inSystem, inGold))] as const;
    });
  const correct = sum(Array.from(byGold.keys(), correctOf));
  const accuracy = compared.length > 0 ? correct / compared.length : 0;
  return { mentions: compared.length, correct, accuracy, values: Object.fromEntries(values) };
}

/**
 * Returns how to read each scored attribute: those that the gold uses, and those of the scheme that
 * the system uses. Names are compared as classes are, and values without case. Both are spelt as in
 * the scheme, or else in the gold.
 */
function attributeReaders({ gold, system }: GoldAndSystem, { scheme, literal }: LabelOptions) {
  const keyOf = memoize((name: string) => (literal ? name : classKey(name)));
  const valueKeyOf = (value: string) => (literal ? value : value.toLowerCase());
  const entriesOf = (side: Annotation[]) =>
    concatMap(side, ({ mention }) =>
      mention.attributes ? Object.entries(mention.attributes) : [],
    );
  const [inGold, inSystem] = [gold, system].map((side) =>
    groupBy(entriesOf(side), ([name]) => keyOf(name)),
  );
  const declared = new Map(scheme?.attributes.map((one) => [keyOf(one.name), one]));
  const keys = new Set([...inGold.keys(), ...[...inSystem.keys()].filter((k) => declared.has(k))]);
  const readers = Array.from(keys, (key): [string, ValueOf] => {
    const used = [inGold, inSystem].flatMap((side) => side.get(key) ?? []);
    const { name = used[0][0], values = [], default: given } = declared.get(key) ?? {};
    const all = [...values, ...used.map(([, value]) => value)];
    const isFlag = all.every((value) => FLAG_VALUES.includes(valueKeyOf(value)));
    const spellings = new Map(
      (isFlag ? FLAG_VALUES : all.toReversed()).map((value) => [valueKeyOf(value), value]),
    );
    const implied = given ?? (isFlag && !declared.has(key) ? 'false' : undefined);
    const valueOf: ValueOf = ({ mention: { attributes = {} } }) => {
      const own = Object.entries(attributes).find(([other]) => keyOf(other) === key)?.[1];
      return own === undefined ? implied : spellings.get(valueKeyOf(own));
    };
    return [name, valueOf];
  });
  return new Map(readers.sort(([a], [b]) => compareText(a, b)));
}

/**
 * Whether a gold has classes and no concept, as in named-entity recognition. A few NILs are allowed,
 * such as those of corrections in version 1.
 */
export function hasOnlyClasses(gold: Annotation[]): boolean {
  return (
    gold.every(({ ids }) => ids.length === 0) &&
    gold.filter(({ mention }) => mention.className && !mention.link).length > gold.length / 2
  );
}

/** Returns the values with the most gold mentions first. */
export function rankedValues({ values }: LabelScores): [string, Score][] {
  return Object.entries(values).sort(([, a], [, b]) => b.rtp + b.fn - (a.rtp + a.fn));
}
