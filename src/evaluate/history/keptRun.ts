// One system's run in a gold's history, as it is stored.
import * as v from 'valibot';
import { scoringChoiceEntries } from '../choices';

export const HISTORY_FILE = 'history.jsonl';

const [count, ratio] = [v.number(), v.number()];

/** Digests name files, so nothing else may pass for one. */
export const digestSchema = v.pipe(v.string(), v.regex(/^[\da-f]{16}$/, 'must be 16 hex digits'));

export const keptRunSchema = v.object({
  time: v.pipe(
    v.string(),
    v.check((time) => !Number.isNaN(Date.parse(time)), 'must be a date and time'),
  ),
  system: v.string(),
  note: v.optional(v.string()),
  options: v.object(scoringChoiceEntries),
  /** See `Evaluation`. */
  otherOptions: v.optional(v.array(v.string())),
  /** The names of the files through which ids were compared. */
  knowledgeBases: v.array(v.string()),
  /** The digest covers the gold's mentions with its corrections, whatever the options. */
  gold: v.object({ digest: digestSchema, documents: count, mentions: count }),
  /** The number of records that could not be read, if any. */
  skipped: v.optional(count),
  /** Set if the system gave ids alone. */
  isDocumentLevel: v.optional(v.literal(true)),
  measures: v.record(
    v.string(),
    v.object({
      ptp: count,
      fp: count,
      rtp: count,
      fn: count,
      precision: ratio,
      recall: ratio,
      fscore: ratio,
    }),
  ),
  candidates: v.object({
    recallAt: v.object({ 1: ratio, 3: ratio, 5: ratio, 10: ratio }),
    mrr: ratio,
    links: count,
    isRanked: v.boolean(),
  }),
  /** The digest that names the file of its answers. */
  answers: digestSchema,
});

export type KeptRun = v.InferOutput<typeof keptRunSchema>;

export interface History {
  /** Oldest first. */
  runs: KeptRun[];
  /** Why lines of the file, or all of it, could not be read. */
  faults: string[];
}

/** Identifies a run in its history. Its number does not, as a merge may bring in earlier runs. */
export function runKey({ time, system }: KeptRun): string {
  return `${time} ${system}`;
}
