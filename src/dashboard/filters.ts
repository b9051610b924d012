import { outcomesOf, type Answer, type Case } from '../evaluate/causes/types';
import type { Outcome } from '../evaluate/report';

/** The positions of the cases that pass. */
export function filterCases(cases: Case[], outcomes: Outcome[], search: string): number[] {
  const wanted = search.trim().toLowerCase();
  const passes = (item: Case) =>
    outcomesOf(item).some((outcome) => outcomes.includes(outcome)) &&
    (wanted === '' || searchedTexts(item).some((text) => text.toLowerCase().includes(wanted)));
  return cases.flatMap((item, index) => (passes(item) ? [index] : []));
}

function searchedTexts({ documentId, context, gold, system }: Case): string[] {
  return [documentId, context.mention, ...answerTexts(gold), ...answerTexts(system)];
}

function answerTexts(answer: Answer | undefined): string[] {
  return answer?.concepts.flatMap(({ id, name }) => [id, name ?? '']) ?? [];
}
