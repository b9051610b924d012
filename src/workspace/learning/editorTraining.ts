// The jobs that train the editor's linker.
import { serializeValue, type Serialized } from '../../io/serialized';
import { QUIET, type JobContext } from '../../util/jobContext';
import type { LinkerSettings } from '../config/linkerSettings';
import { loadVocabulary } from '../vocabulary/vocabulary';
import { restoreTrainedState, trainOn, type TrainedState, type Training } from './learning';
import { isKeyOfText, readTrainingTexts } from './learningTexts';

export interface EditorTraining {
  /** It grows with the project, so the editor's thread passes it on as bytes. */
  trained: Serialized<TrainedState>;
  /** By `keyOfText`, the number of training examples in each of the project's texts that was read. */
  exampleTotals: Map<string, number>;
}

export type TrainingReport = Pick<Training, 'gold' | 'decided'> & { hasTagger: boolean };

export async function trainForEditor(
  settings: LinkerSettings,
  context: JobContext,
): Promise<EditorTraining & TrainingReport> {
  // The editor already shows the vocabulary's problems.
  const { linker } = await loadVocabulary(settings, QUIET);
  context.progress('Reading texts');
  const texts = await readTrainingTexts(settings.learning ?? { gold: [] }, context.report);
  const { model, gold, decided } = await trainOn(texts, linker, settings, context);
  const hasTagger = model.tagger !== undefined;
  return { ...forEditor({ model, updates: new Map() }), gold, decided, hasTagger };
}

/** Returns what is known without training: the last model, and the decisions as they are on disk. */
export async function restoreForEditor(settings: LinkerSettings): Promise<EditorTraining> {
  const { linker } = await loadVocabulary(settings, QUIET);
  return forEditor(await restoreTrainedState(linker, settings));
}

function forEditor(state: TrainedState): EditorTraining {
  const texts = [...state.model.trainingExamples, ...state.updates];
  return {
    trained: serializeValue(state),
    exampleTotals: new Map(
      texts.filter(([key]) => isKeyOfText(key)).map(([key, { length }]) => [key, length]),
    ),
  };
}
