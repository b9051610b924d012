import type { IdRules } from '../kb/idRules';
import { hasLesson, lessonOf } from '../link/learning/memory';
import type { Lesson } from '../link/learning/model';
import { isDecided } from '../model/mention';
import type { Reading } from '../model/movingMention';
import { memoizeWeakly } from '../text/collections';
import { hashPair, hashText } from '../text/hash';
import { mapInSteps, type Steps } from '../text/slices';
import type { Tracked } from './tracked';

/** Only a person's word teaches, and "not sure" is none. */
export function teaches({ status }: Reading): boolean {
  return status === 'REVIEWED' || status === 'REJECTED';
}

/** Most formats have no statuses, so all counts but a doubt and a mention with a linker's traces. */
export function isGoldMention(mention: Reading): boolean {
  // Where the spans were given, the linker has left a reason but no matcher.
  const { matcher, reason } = mention.provenance ?? {};
  return isDecided(mention) ? teaches(mention) : matcher === undefined && reason === undefined;
}

/** Whether a stored mention is learnt from, in gold or in a text of the project. */
export function isLearntFrom(mention: Reading, isGold: boolean): boolean {
  return isGold ? isGoldMention(mention) : teaches(mention);
}

/** Tells whether the lessons of a text have changed, without holding them. */
export interface Fingerprint {
  count: number;
  hash: number;
}

/** The lessons of a text are few objects that come up many times. */
const hashOf = memoizeWeakly((lesson: Lesson) => hashText(JSON.stringify(lesson)));

export function fingerprintOf(lessons: readonly Lesson[]): Fingerprint {
  const hash = lessons.reduce((all, lesson) => hashPair(all, hashOf(lesson)), 0);
  return { count: lessons.length, hash };
}

/** What the stored mentions of open texts teach. It is asked at each decision, and works out only what is new. */
export class LessonBook {
  /** By likeness. Null for the mentions that teach nothing. */
  private readonly ofDecisions = new Map<string, Lesson | null>();
  private readonly ofGold = new Map<string, Lesson | null>();

  constructor(private readonly rules: IdRules) {}

  *lessonsOf(placed: readonly Tracked[], isGold: boolean): Steps<Lesson[]> {
    const lessons = yield* mapInSteps(placed, (tracked) => this.lessonOf(tracked, isGold));
    return lessons.filter((lesson) => lesson !== null);
  }

  private lessonOf(tracked: Tracked, isGold: boolean): Lesson | null {
    const known = isGold ? this.ofGold : this.ofDecisions;
    let lesson = known.get(tracked.likeness);
    if (lesson === undefined) {
      const { words, reading } = tracked;
      const counts = hasLesson(reading) && isLearntFrom(reading, isGold);
      lesson = counts ? lessonOf(words, reading, this.rules) : null;
      known.set(tracked.likeness, lesson);
    }
    return lesson;
  }
}
