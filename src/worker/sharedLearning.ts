// What is learnt grows with the project. The editor's thread passes it on without looking inside.
import type { TrainingExample } from '../link/learning/model';
import type { Linker } from '../link/linker';
import type { JobContext } from '../util/jobContext';
import {
  recallLearning,
  relearn,
  teach,
  trainLinker,
  type Learnt,
  type Training,
} from '../workspace/learning/learning';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { fingerprintOf, type Fingerprint } from '../workspace/learning/trainingExamples';
import { seal, unseal, type Sealed } from '../workspace/vocabulary/sharedMemory';

/** What a job has found in the files. */
export interface TrainedState {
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
  news: Map<string, Sealed<TrainingExample[]>>;
}

export type TrainingReport = Pick<Training, 'gold' | 'decided'> & { hasTagger: boolean };

export function teachShared(linker: Linker, { studied, news }: SharedLearnt): Linker {
  const learnt = studied
    ? unseal(studied)
    : { model: { trainingExamples: new Map() }, news: new Map() };
  const taught = teach(linker, learnt);
  news.forEach((trainingExamples, key) => relearn(taught, key, unseal(trainingExamples)));
  return taught;
}

/** The job that trains a project's linker. */
export async function trainForEditor(
  settings: LinkerSettings,
  context: JobContext,
): Promise<TrainedState & TrainingReport> {
  const { model, gold, decided, decidedKeys } = await trainLinker(settings, context);
  const hasTagger = model.tagger !== undefined;
  return { ...studied({ model, news: new Map() }, decidedKeys), gold, decided, hasTagger };
}

/** The job that gives what is known without training. */
export async function recallForEditor(settings: LinkerSettings): Promise<TrainedState> {
  const learnt = await recallLearning(settings);
  return studied(learnt, [...learnt.news.keys()]);
}

function studied(learnt: Learnt, decidedKeys: string[]): TrainedState {
  const texts = [...learnt.model.trainingExamples, ...learnt.news];
  const fingerprints = new Map(
    texts.map(([key, trainingExamples]) => [key, fingerprintOf(trainingExamples)]),
  );
  return { learnt: seal(learnt), fingerprints, decidedKeys };
}
