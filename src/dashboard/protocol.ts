import * as v from 'valibot';
import type { Evaluation } from '../evaluate/report';

const index = v.pipe(v.number(), v.integer(), v.minValue(0));

const optionsSchema = v.strictObject({
  className: v.optional(v.string()),
  ignorePrefixes: v.optional(v.boolean()),
});

/** The options that the page may change. */
export type DashboardOptions = v.InferOutput<typeof optionsSchema>;

// The page never names a path. It points into the evaluation that the extension gave it.
const pageMessageSchema = v.variant('type', [
  /** The page is listening. It says so again each time its tab is shown. */
  v.strictObject({ type: v.literal('ready') }),
  v.strictObject({ type: v.literal('chooseFiles') }),
  v.strictObject({ type: v.literal('rerun'), options: optionsSchema }),
  v.strictObject({ type: v.literal('openCase'), run: index, system: index, case: index }),
  v.strictObject({ type: v.literal('openProblem'), run: index, problem: index }),
]);

export type PageMessage = v.InferOutput<typeof pageMessageSchema>;

export function parsePageMessage(message: unknown): PageMessage | undefined {
  const result = v.safeParse(pageMessageSchema, message);
  return result.success ? result.output : undefined;
}

export interface Finished {
  status: 'finished';
  /** Tells evaluations apart, so that a click on an old one opens nothing in a new one. */
  run: number;
  evaluation: Evaluation;
  options: DashboardOptions;
}

export type DashboardState =
  | { status: 'empty' }
  | { status: 'loading' }
  | { status: 'failed'; message: string; options: DashboardOptions }
  | Finished;

export interface HostMessage {
  type: 'state';
  state: DashboardState;
}
