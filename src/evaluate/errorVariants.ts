// One error can appear in different forms under different scoring options. These functions list the
// forms, so that a stored review still matches after the options change.
import { memoize } from '../util/collections';
import { SpanIndex } from './causes/spanIndex';
import { answersOf, type Answer, type Case } from './causes/types';

export type Answers = [gold?: Answer, system?: Answer];

/**
 * Given one system's cases, returns a function that lists variants of a case. `nearby` gives those
 * that touch the cases which will be asked about.
 */
export type VariantFinder = (cases: Case[], nearby: () => Case[]) => (item: Case) => Answers[];

export const exactVariants: VariantFinder = () => (item) => [answersOf(item)];

/** Lists a class confusion as it appears when either class is scored alone, or both are. */
export const classVariants: VariantFinder = (cases) => {
  const isInSystem = memoize((name?: string) =>
    cases.some(({ system }) => system?.className === name),
  );
  return (item) => {
    const [gold, system] = [item.gold ?? item.otherClass, item.system ?? item.otherClass];
    if (!gold || !system || gold.className === system.className) {
      return [];
    }
    const canHideSystem = system.className !== undefined && isInSystem(gold.className);
    const goldAlone: Answers[] = item.gold && (canHideSystem || !item.system) ? [[gold]] : [];
    const systemAlone: Answers[] = item.system ? [[undefined, system]] : [];
    return [[gold, system], ...goldAlone, ...systemAlone];
  };
};

/** If a span overlaps two spans of the other side, lists the other ways to join them as shifted. */
export const pairingVariants: VariantFinder = (_, nearby) => {
  const cases = nearby();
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
