import { answersOf, type Answer, type Case } from '../evaluate/causes/types';
import { classTest } from '../evaluate/classes';
import { isError } from '../evaluate/outcomes';
import { spansKey } from '../text/span';

/** The cases at one span in two runs. A run has no case where it correctly marks nothing. */
export interface Change {
  before?: Case;
  after?: Case;
}

export type ChangeKind = 'fixed' | 'broken' | 'shared';

/** Sorts errors into fixed (only in `before`), broken (only in `after`) and shared. */
export function compareCases(before: Case[], after: Case[]): Record<ChangeKind, Change[]> {
  const [earlier, later] = [bySpan(before), bySpan(after)];
  const changes: Record<ChangeKind, Change[]> = { fixed: [], broken: [], shared: [] };
  // The same answers can be scored differently with other options or gold. The later outcome counts.
  for (const item of before.filter(isWrong)) {
    const partner = later.get(keyOf(item));
    if (!isWrong(partner) && answerKey(partner) !== answerKey(item)) {
      changes.fixed.push({ before: item, after: partner });
    }
  }
  for (const item of after.filter(isWrong)) {
    const partner = earlier.get(keyOf(item));
    const isShared = isWrong(partner) || answerKey(partner) === answerKey(item);
    changes[isShared ? 'shared' : 'broken'].push({ before: partner, after: item });
  }
  return changes;
}

/** Returns the cases that would also appear in a run that scores only this class. */
export function withinClass(cases: Case[], className: string | undefined): Case[] {
  if (className === undefined) {
    return cases;
  }
  const isScored = classTest(className);
  return cases.filter(
    ({ gold, system }) => isScored(gold?.className) || isScored(system?.className),
  );
}

/** Whether the gold links the mention to a concept. If not, it is an extra or a NIL mention. */
export function isAtGoldLink({ before, after }: Change): boolean {
  return [before, after].some((item) => item?.gold?.kind === 'concepts');
}

function isWrong(item: Case | undefined): boolean {
  return item !== undefined && isError(item.outcome);
}

/** Identifies what the system answered. Without a case, it marked nothing. */
function answerKey(item: Case | undefined): string {
  const answer = item && answersOf(item)[1];
  return answer
    ? [spansKey(answer.spans), ...answer.concepts.map(({ id }) => id).sort()].join('\t')
    : '';
}

/** A system of ids alone has no spans, so its cases are told apart by concept. */
function keyOf(item: Case, side: Answer | undefined = item.gold ?? item.system): string {
  const place =
    item.unlocated === 'idOnly'
      ? side?.concepts.map(({ id }) => id).join()
      : spansKey(side?.spans ?? []);
  return `${item.documentId}\t${place}\t${item.misplaced ?? false}`;
}

/**
 * Indexes cases by span. A shifted case is indexed under both spans, because the other run may have
 * them as two cases.
 */
function bySpan(cases: Case[]): Map<string, Case> {
  const found = new Map<string, Case>();
  for (const item of cases) {
    found.set(keyOf(item), item).set(keyOf(item, item.system), item);
  }
  return found;
}
