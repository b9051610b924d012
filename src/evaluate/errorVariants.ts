// The ways in which one error can look under different scoring options.
import { SpanIndex } from './causes/spanIndex';
import { answersOf, type Answer, type Case } from './causes/types';

export type Answers = [gold?: Answer, system?: Answer];

/** Given the cases of one system, gives some readings of each. */
export type VariantFinder = (cases: Case[]) => (item: Case) => Answers[];

export const exactVariants: VariantFinder = () => (item) => [answersOf(item)];

/** An error between two classes, as it looks when one of them is scored, or both. */
export const classVariants: VariantFinder = (cases) => {
  const systemClasses = new Set(cases.map(({ system }) => system?.className));
  return (item) => {
    const [gold, system] = [item.gold ?? item.otherClass, item.system ?? item.otherClass];
    if (!gold || !system || gold.className === system.className) {
      return [];
    }
    const canHideSystem = system.className !== undefined && systemClasses.has(gold.className);
    const goldAlone: Answers[] = item.gold && (canHideSystem || !item.system) ? [[gold]] : [];
    const systemAlone: Answers[] = item.system ? [[undefined, system]] : [];
    return [[gold, system], ...goldAlone, ...systemAlone];
  };
};

/** Where a span overlaps two of the other side, either can be joined with it as a shifted span. */
export const pairingVariants: VariantFinder = (cases) => {
  const isUnpaired = ({ outcome }: Case) => outcome === 'missing' || outcome === 'extra';
  const placeOf = ({ documentId }: Case, mention: Answer) => ({
    document: { id: documentId },
    mention,
  });
  const [golds, systems] = (['gold', 'system'] as const).map((side) => {
    const index = new SpanIndex(
      cases.filter(isUnpaired).flatMap((item) => (item[side] ? placeOf(item, item[side]) : [])),
    );
    return (item: Case, across: Answer | undefined) =>
      (across ? index.overlapping(placeOf(item, across)) : [])
        .map(({ mention }) => mention)
        .filter((rival) => rival !== item[side]);
  });
  return (item) => {
    const { gold, system } = isUnpaired(item) ? item : {};
    return [
      ...golds(item, system).flatMap((rival): Answers[] => [[rival, system], [gold]]),
      ...systems(item, gold).flatMap((rival): Answers[] => [
        [gold, rival],
        [undefined, system],
      ]),
    ];
  };
};
