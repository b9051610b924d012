import type { IdRules } from '../../kb/idRules';
import { hasExample, exampleOf } from '../../link/learning/memory';
import type { TrainingExample } from '../../link/learning/model';
import { isDecided, type MentionData } from '../../model/mention';
import { memoizeWeakly } from '../../util/collections';
import { hashPair, hashText } from '../../util/hash';
import { mapInSteps, type Steps } from '../../util/slices';
import type { StoredMention } from '../../annotations/storedMention';

/** Only a person's word teaches, and "not sure" is none. */
export function isTrainingDecision({ status }: MentionData): boolean {
  return status === 'REVIEWED' || status === 'REJECTED';
}

/** Most formats have no statuses, so all counts but a doubt and a mention with a linker's traces. */
export function isGoldMention(mention: MentionData): boolean {
  // Where the spans were given, the linker has left a reason but no matcher.
  const { matcher, reason } = mention.provenance ?? {};
  return isDecided(mention)
    ? isTrainingDecision(mention)
    : matcher === undefined && reason === undefined;
}

/** Whether a stored mention is learnt from, in gold or in a text of the project. */
export function isLearntFrom(mention: MentionData, isGold: boolean): boolean {
  return isGold ? isGoldMention(mention) : isTrainingDecision(mention);
}

/** Tells whether the lessons of a text have changed, without holding them. */
export interface Fingerprint {
  count: number;
  hash: number;
}

/** The lessons of a text are few objects that come up many times. */
const hashOf = memoizeWeakly((trainingExample: TrainingExample) =>
  hashText(JSON.stringify(trainingExample)),
);

export function fingerprintOf(trainingExamples: readonly TrainingExample[]): Fingerprint {
  const hash = trainingExamples.reduce(
    (all, trainingExample) => hashPair(all, hashOf(trainingExample)),
    0,
  );
  return { count: trainingExamples.length, hash };
}

/** What the stored mentions of open texts teach. It is asked at each decision, and works out only what is new. */
export class ExampleCache {
  /** By likeness. Null for the mentions that teach nothing. */
  private readonly ofDecisions = new Map<string, TrainingExample | null>();
  private readonly ofGold = new Map<string, TrainingExample | null>();

  constructor(private readonly rules: IdRules) {}

  *examplesOf(placed: readonly StoredMention[], isGold: boolean): Steps<TrainingExample[]> {
    const trainingExamples = yield* mapInSteps(placed, (tracked) =>
      this.exampleOf(tracked, isGold),
    );
    return trainingExamples.filter((trainingExample) => trainingExample !== null);
  }

  private exampleOf(tracked: StoredMention, isGold: boolean): TrainingExample | null {
    const known = isGold ? this.ofGold : this.ofDecisions;
    let trainingExample = known.get(tracked.groupingKey);
    if (trainingExample === undefined) {
      const { words, reading } = tracked;
      const counts = hasExample(reading) && isLearntFrom(reading, isGold);
      trainingExample = counts ? exampleOf(words, reading, this.rules) : null;
      known.set(tracked.groupingKey, trainingExample);
    }
    return trainingExample;
  }
}
