// What a kept run answered at each span: enough to list what a later run fixed and broke.
import * as v from 'valibot';
import { quote } from '../../text/span';
import { groupBy } from '../../util/collections';
import type { Answer, Case } from '../causes/types';
import { contextOf } from '../context';
import { isError, OUTCOMES } from '../outcomes';

const answerSchema = v.object({
  /** Start and end, in UTF-16 units. */
  spans: v.pipe(v.array(v.tuple([v.number(), v.number()])), v.nonEmpty('must not be empty')),
  ids: v.optional(v.array(v.string())),
  names: v.optional(v.array(v.nullable(v.string()))),
  nil: v.optional(v.literal(true)),
  class: v.optional(v.string()),
  words: v.optional(v.string()),
});

const errorSchema = v.pipe(
  v.object({
    outcome: v.picklist(OUTCOMES),
    shifted: v.optional(v.literal(true)),
    misplaced: v.optional(v.literal(true)),
    unlocated: v.optional(v.picklist(['notInText', 'idOnly'])),
    gold: v.optional(answerSchema),
    system: v.optional(answerSchema),
    otherClass: v.optional(answerSchema),
  }),
  v.check(({ gold, system }) => (gold ?? system) !== undefined, 'must have "gold" or "system"'),
);

export const documentAnswersSchema = v.object({
  document: v.string(),
  /** The system's right answers, with the gold's class. Most are right, so these are kept short. */
  right: v.array(answerSchema),
  /** Also the right answers that are not at the gold's span, because they are ids alone. */
  errors: v.array(errorSchema),
});

export type DocumentAnswers = v.InferOutput<typeof documentAnswersSchema>;
type StoredAnswer = v.InferOutput<typeof answerSchema>;

export function answersToKeep(cases: Case[]): DocumentAnswers[] {
  return Array.from(
    groupBy(cases, ({ documentId }) => documentId),
    ([document, own]) => ({
      document,
      right: own
        .filter(isRightInPlace)
        .flatMap(({ gold, system }) =>
          system ? { ...briefly(system), class: gold?.className } : [],
        ),
      errors: own
        .filter((item) => !isRightInPlace(item))
        .map(({ outcome, shifted, misplaced, unlocated, gold, system, otherClass }) => ({
          outcome,
          shifted,
          misplaced,
          unlocated,
          gold: gold && fully(gold),
          system: system && fully(system),
          otherClass: otherClass && fully(otherClass),
        })),
    }),
  );
}

function isRightInPlace({ outcome, unlocated }: Case): boolean {
  return !isError(outcome) && unlocated === undefined;
}

function briefly({ spans, kind, concepts }: Answer): StoredAnswer {
  return {
    spans: spans.map(({ start, end }) => [start, end]),
    ids: kind === 'concepts' ? concepts.map(({ id }) => id) : undefined,
    nil: kind === 'nil' || undefined,
  };
}

function fully(answer: Answer): StoredAnswer {
  const { concepts, className, words } = answer;
  const names = concepts.map(({ name }) => name ?? null);
  return {
    ...briefly(answer),
    names: names.some(Boolean) ? names : undefined,
    class: className,
    words,
  };
}

/** The reverse of `answersToKeep`, without causes. `texts` are the present ones, for context. */
export function keptCases(
  documents: DocumentAnswers[],
  texts: Record<string, string> = {},
): Case[] {
  return documents.flatMap(({ document, right, errors }) => {
    const text = Object.hasOwn(texts, document) ? texts[document] : undefined;
    const correct = right.map((answer): DocumentAnswers['errors'][number] => ({
      outcome: answer.ids ? 'correct link' : 'correct nil',
      gold: answer,
      system: answer,
    }));
    return [...errors, ...correct].map((stored) => toCase(stored, document, text));
  });
}

function toCase(
  stored: DocumentAnswers['errors'][number],
  documentId: string,
  text?: string,
): Case {
  const [gold, system, otherClass] = [stored.gold, stored.system, stored.otherClass].map(
    (answer) => answer && toAnswer(answer),
  );
  const { spans, words } = (gold ?? system) as Answer;
  const hasChanged =
    words !== '' && !spans.every((span) => words.includes(quote(text ?? '', [span]) || '\0'));
  const context = hasChanged
    ? { start: spans[0].start, before: '', mention: words, after: '' }
    : contextOf(text, [...spans, ...(system?.spans ?? [])]);
  return { ...stored, id: '', documentId, gold, system, otherClass, context };
}

function toAnswer({ spans, ids, names, nil, class: className, words = '' }: StoredAnswer): Answer {
  const unlinked = nil ? 'nil' : 'none';
  return {
    kind: ids ? 'concepts' : unlinked,
    concepts: (ids ?? []).map((id, index) => ({ id, name: names?.[index] ?? undefined })),
    className,
    spans: spans.map(([start, end]) => ({ start, end })),
    words,
  };
}
