import { unmarkedKey, type TrainingExample, type Model } from '../../link/learning/model';
import { train } from '../../link/learning/train';
import type { Linker, SuggestOptions } from '../../link/linker';
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { tryEmbeddings } from '../vocabulary/embeddings';
import { QUIET, type JobContext } from '../../util/jobContext';
import { LearningCache } from './learningCache';
import { examplesOf, examplesOfText } from './learningExamples';
import type { LinkerSettings } from '../config/linkerSettings';
import { isInGold, readDecidedTexts, type TrainingText } from './learningTexts';
import { isGoldMention, isTrainingDecision } from './trainingExamples';

/** Everything that a linker has learnt, as plain data. */
export interface TrainedState {
  model: Model;
  /** By `keyOfText`, training examples that are newer than the model's. */
  updates: Map<string, TrainingExample[]>;
}

/** A model, and what it was trained on. */
export interface Training {
  model: Model;
  gold: { texts: number; mentions: number };
  decided: { texts: number; mentions: number };
  /** The keys of the texts whose decisions it was trained on. */
  decidedKeys: string[];
}

/** Returns a linker that has learnt `state` and nothing else. */
export function withTrainedState(linker: Linker, state: TrainedState | undefined): Linker {
  const trained = linker.withModel(state?.model ?? { trainingExamples: new Map() });
  state?.updates.forEach((examples, key) => replaceExamples(trained, key, examples));
  return trained;
}

/** Replaces what the linker's memory has from one text. */
export function replaceExamples(
  linker: Linker,
  key: string,
  examples: readonly TrainingExample[],
): void {
  const { memory } = linker.resources;
  const isDecisionTakenBack = examples.length < memory.examplesFrom(key).length;
  if (isDecisionTakenBack) {
    // The text does not count as reviewed, so the words that it leaves unmarked are not rejected.
    memory.set(unmarkedKey(key), []);
  }
  memory.set(key, examples);
}

/** Trains on texts, unless the cache has the result. */
export async function trainOn(
  texts: readonly TrainingText[],
  linker: Linker,
  settings: LinkerSettings,
  context: JobContext,
): Promise<Training> {
  return trainingCache(settings).get(texts.map(contentOf), () => {
    const [gold, decided] = [true, false].map((kind) =>
      texts.filter(({ isGold }) => isGold === kind),
    );
    context.progress('Learning', 0);
    const examples = examplesOf(texts, linker);
    return {
      model: train(linker, examples, (share) => context.progress('Learning', share)),
      gold: tally(gold, isGoldMention),
      decided: tally(decided, isTrainingDecision),
      decidedKeys: decided.map(({ key }) => key),
    };
  });
}

/** Returns the linker trained on the texts, or unchanged if there are none. */
export async function withTraining(
  texts: readonly TrainingText[],
  linker: Linker,
  settings: LinkerSettings,
  context: JobContext,
): Promise<Linker> {
  return texts.length > 0
    ? linker.withModel((await trainOn(texts, linker, settings, context)).model)
    : linker;
}

function trainingCache(settings: LinkerSettings): LearningCache<Training> {
  return new LearningCache(settings, 'training');
}

/** Returns everything in a text that training depends on. */
export function contentOf({ key, isGold, document }: TrainingText): unknown {
  const marks = document.mentions.map((mention) => {
    const { spans, status, link, className } = mention;
    return [spans, status, link, className, isGoldMention(mention)];
  });
  return [
    key,
    isGold,
    document.text,
    document.sections,
    document.markup,
    document.finishedBy,
    marks,
  ];
}

function tally(texts: TrainingText[], counts: (mention: Mention) => boolean) {
  const mentions = texts.flatMap(({ document }) => document.mentions.filter(counts));
  return { texts: texts.length, mentions: mentions.length };
}

/** Returns the last model from the cache, with the decisions as they are on disk. It does not train. */
export async function restoreTrainedState(
  linker: Linker,
  settings: LinkerSettings,
): Promise<TrainedState> {
  const last = await trainingCache(settings).latest();
  const { learning = { gold: [] } } = settings;
  const { decisionsOf, annotator } = learning;
  const decided =
    decisionsOf === undefined ? [] : await readDecidedTexts(decisionsOf, QUIET.report, annotator);
  // A text whose decisions have all been removed has no examples.
  const updates = new Map<string, TrainingExample[]>(last?.decidedKeys.map((key) => [key, []]));
  for (const { key, document } of decided) {
    const isGold = isInGold(document.source?.textPath ?? '', learning);
    updates.set(key, examplesOfText(document, isGold, linker));
  }
  return { model: last?.model ?? { trainingExamples: new Map() }, updates };
}

/** Returns the linker as the editor has it, for jobs that must not wait for training. */
export async function asInEditor(linker: Linker, settings: LinkerSettings): Promise<Linker> {
  const trained = withTrainedState(linker, await restoreTrainedState(linker, settings));
  // The editor's own linker reports an endpoint that fails.
  return tryEmbeddings(trained, settings, { onFallback: () => undefined });
}

/** Links a document, with embeddings if the linker uses them. A step that fails is reported for `file`, and the others still run. */
export function suggestFully(
  linker: Linker,
  document: Document,
  {
    report,
    file,
    given,
    prescan,
  }: Pick<JobContext, 'report'> & Pick<SuggestOptions, 'given' | 'prescan'> & { file: string },
): Promise<Mention[]> {
  const onFailure = (failure: string) =>
    report({ severity: 'warning', file, message: `in the document "${document.id}", ${failure}` });
  return linker.suggestWithEmbeddings(document, { given, prescan, onFailure });
}
