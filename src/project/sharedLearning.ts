// What is learnt grows with the project. The editor's thread passes it on without looking inside.
import type { Lesson } from '../link/learning/model';
import type { Linker } from '../link/linker';
import type { JobContext } from './jobContext';
import {
  recallLearning,
  relearn,
  teach,
  trainLinker,
  type Learnt,
  type Training,
} from './learning';
import type { LinkerSettings } from './learningSettings';
import { fingerprintOf, type Fingerprint } from './lessonBook';
import { seal, unseal, type Sealed } from './sharedMemory';

/** What a job has found in the files. */
export interface Studied {
  learnt: Sealed<Learnt>;
  /** Of the lessons of each text, by `keyOfText`. */
  fingerprints: Map<string, Fingerprint>;
  /** The keys of the texts whose decisions it has read. */
  decidedKeys: string[];
}

/** All that the editor's linker has learnt. */
export interface SharedLearnt {
  studied?: Sealed<Learnt>;
  /** The lessons of the texts that have changed in this window, which count over those. */
  news: Map<string, Sealed<Lesson[]>>;
}

export type TrainingReport = Pick<Training, 'gold' | 'decided'> & { hasTagger: boolean };

export function teachShared(linker: Linker, { studied, news }: SharedLearnt): Linker {
  const learnt = studied ? unseal(studied) : { model: { lessons: new Map() }, news: new Map() };
  const taught = teach(linker, learnt);
  news.forEach((lessons, key) => relearn(taught, key, unseal(lessons)));
  return taught;
}

/** The job that trains a project's linker. */
export async function trainForEditor(
  settings: LinkerSettings,
  context: JobContext,
): Promise<Studied & TrainingReport> {
  const { model, gold, decided, decidedKeys } = await trainLinker(settings, context);
  const hasTagger = model.tagger !== undefined;
  return { ...studied({ model, news: new Map() }, decidedKeys), gold, decided, hasTagger };
}

/** The job that gives what is known without training. */
export async function recallForEditor(settings: LinkerSettings): Promise<Studied> {
  const learnt = await recallLearning(settings);
  return studied(learnt, [...learnt.news.keys()]);
}

function studied(learnt: Learnt, decidedKeys: string[]): Studied {
  const texts = [...learnt.model.lessons, ...learnt.news];
  const fingerprints = new Map(texts.map(([key, lessons]) => [key, fingerprintOf(lessons)]));
  return { learnt: seal(learnt), fingerprints, decidedKeys };
}
