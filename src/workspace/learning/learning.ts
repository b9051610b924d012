import { unmarkedKey, type TrainingExample, type Model } from '../../link/learning/model';
import { train } from '../../link/learning/train';
import type { Linker, SuggestOptions } from '../../link/linker';
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { tryEmbeddings } from '../vocabulary/embeddings';
import type { JobContext } from '../../util/jobContext';
import { LearningCache } from './learningCache';
import { examplesOf, examplesOfText } from './learningExamples';
import type { LinkerSettings } from '../config/linkerSettings';
import { isInGold, readDecidedTexts, readTrainingTexts, type TrainingText } from './learningTexts';
import { isGoldMention, isTrainingDecision } from './trainingExamples';
import { loadVocabulary } from '../vocabulary/vocabulary';

/** All that a linker has learnt. Plain data, so that it can leave a worker. */
export interface Learnt {
  model: Model;
  /** By `keyOfText`, lessons that are newer than the model's. */
  news: Map<string, TrainingExample[]>;
}

/** A model, and what it was trained on. */
export interface Training {
  model: Model;
  gold: { texts: number; mentions: number };
  decided: { texts: number; mentions: number };
  /** The keys of the texts whose decisions it has learnt. */
  decidedKeys: string[];
}

const QUIET: JobContext = { report: () => undefined, progress: () => undefined };

export function teach(linker: Linker, { model, news }: Learnt): Linker {
  const taught = linker.withModel(model);
  news.forEach((trainingExamples, key) => relearn(taught, key, trainingExamples));
  return taught;
}

/** Gives a linker the lessons that a text's decisions teach now. */
export function relearn(
  linker: Linker,
  key: string,
  trainingExamples: readonly TrainingExample[],
): void {
  const { memory } = linker.resources;
  const isDecisionTakenBack = trainingExamples.length < memory.examplesFrom(key).length;
  if (isDecisionTakenBack) {
    // The text no longer counts as read, so what it leaves unmarked is no longer rejected.
    memory.set(unmarkedKey(key), []);
  }
  memory.set(key, trainingExamples);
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

function trainingCache(settings: LinkerSettings): LearningCache<Training> {
  return new LearningCache(settings, 'training');
}

/** All of a text that training depends on. */
export function contentOf({ key, isGold, document }: TrainingText): unknown {
  const marks = document.mentions.map((mention) => {
    const { spans, status, link, className } = mention;
    return [spans, status, link, className, isGoldMention(mention)];
  });
  return [key, isGold, document.text, document.sections, document.markup, marks];
}

function tally(texts: TrainingText[], counts: (mention: Mention) => boolean) {
  const mentions = texts.flatMap(({ document }) => document.mentions.filter(counts));
  return { texts: texts.length, mentions: mentions.length };
}

/** Trains a project's linker. The editor shows the vocabulary's problems already. */
export async function trainLinker(
  settings: LinkerSettings,
  context: JobContext,
): Promise<Training> {
  const { linker } = await loadVocabulary(settings, QUIET);
  context.progress('Reading texts');
  const texts = await readTrainingTexts(settings.learning ?? { gold: [] }, context.report);
  return trainOn(texts, linker, settings, context);
}

/** What is known without training: the last model, and the decisions as they are now. */
export async function recallLearning(settings: LinkerSettings): Promise<Learnt> {
  return recall((await loadVocabulary(settings, QUIET)).linker, settings);
}

async function recall(linker: Linker, settings: LinkerSettings): Promise<Learnt> {
  const last = await trainingCache(settings).latest();
  const { learning = { gold: [] } } = settings;
  const { decisionsOf } = learning;
  const decided =
    decisionsOf === undefined ? [] : await readDecidedTexts(decisionsOf, QUIET.report);
  // A text whose decisions have gone teaches no longer.
  const news = new Map<string, TrainingExample[]>(last?.decidedKeys.map((key) => [key, []]));
  for (const { key, document } of decided) {
    const isGold = isInGold(document.source?.textPath ?? '', learning);
    news.set(key, examplesOfText(document, isGold, linker));
  }
  return { model: last?.model ?? { trainingExamples: new Map() }, news };
}

/** A project's linker as the editor has it. For jobs, which must not wait for training. */
export async function asInEditor(linker: Linker, settings: LinkerSettings): Promise<Linker> {
  const taught = teach(linker, await recall(linker, settings));
  // The editor tells of an endpoint that fails.
  return tryEmbeddings(taught, settings, () => undefined);
}

/** The linker's mentions, with embeddings if it uses them. A step that fails is reported for `file`, and the others still run. */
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
