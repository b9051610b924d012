import { extent, overlaps } from '../../text/span';
import type { Linker } from '../linker';
import { trainChooser } from './choice';
import { linkAndClassChoices, mentionChoices } from './choices';
import { RANKER_PRIOR } from './linkOptions';
import { examplesOf, Memory } from './memory';
import { isComplete, markedIn, unmarkedKey } from './model';
import type { Model, TrainingDocument, TrainingExample } from './model';
import { countMentions, joinTaggers, sentencesWithTags, trainTagger } from './taggerTraining';
import { VERIFIER_PRIOR } from './verifier';

/** With fewer mentions than this, no weights are trained and only the memory is used. */
const MIN_MENTIONS = 30;
/** The memory is cheap to build, so it has more folds. Each lies within one of the models' folds. */
const MEMORY_FOLDS = 12;
const MODEL_FOLDS = 3;
const RANKER = { epochs: 8, rate: 0.3, penalty: 0.5, prior: RANKER_PRIOR };
const VERIFIER = { epochs: 12, rate: 0.2, penalty: 5, prior: VERIFIER_PRIOR };
const CLASSIFIER = { epochs: 8, rate: 0.3, penalty: 0 };
const MAX_CLASSES = 50;
/** The shares of the training time that have passed after each stage, for the progress bar. */
const PROGRESS = { features: 0.35, verifier: 0.85 };

/** Some of the documents, and what the tagger, the ranker and the classifier can learn from them. */
type Fold = ReturnType<typeof foldOf>;

/**
 * Trains the tagger, the ranker, the classifier and the verifier. The result is deterministic.
 *
 * Each model sees the memory and the earlier models as they behave on documents that they have not
 * learnt from. On their own training documents they would look perfect.
 */
export function train(
  linker: Linker,
  given: readonly TrainingDocument[],
  progress: (share: number) => void = () => undefined,
): Model {
  const documents = given
    .filter(({ document }) => document.text !== undefined)
    .sort((a, b) => (a.document.id < b.document.id ? -1 : 1));
  const untrained = linker.with({ model: undefined, memory: new Memory() });
  const trainingExamples = examplesIn(documents, untrained);
  const marked = documents.flatMap(markedIn);
  if (marked.length < MIN_MENTIONS) {
    return { trainingExamples };
  }
  const names = [...new Set(marked.flatMap(({ className }) => className ?? []))]
    .sort()
    .slice(0, MAX_CLASSES);
  const parts = dealt(documents, MEMORY_FOLDS);
  const folds = parts.map((part, index) => {
    progress((PROGRESS.features * index) / parts.length);
    return foldOf(part, untrained.withModel(without(part, trainingExamples)), names);
  });
  const sentences = folds.flatMap((fold) => fold.sentences);
  const hasTagger = countMentions(sentences) >= MIN_MENTIONS;
  const groups = dealt(folds, MODEL_FOLDS);
  const trials = groups.map((group, index) => {
    progress(PROGRESS.features + ((PROGRESS.verifier - PROGRESS.features) * index) / groups.length);
    const others = folds.filter((fold) => !group.includes(fold));
    return tryOut(group, others, hasTagger && others.length > 0);
  });
  progress(PROGRESS.verifier);
  const taggers = trials.flatMap(({ tagger }) => tagger ?? []);
  const trainFinalTagger = () =>
    taggers.length > 0 ? joinTaggers(taggers, sentences) : trainTagger(sentences);
  const classes = folds.flatMap((fold) => fold.classes);
  return {
    trainingExamples,
    tagger: hasTagger ? trainFinalTagger() : undefined,
    ranker: trainRanker(folds),
    verifier: trainChooser(
      trials.flatMap(({ choices }) => choices),
      VERIFIER,
    ),
    classes: names.length > 0 ? { names, weights: trainChooser(classes, CLASSIFIER) } : undefined,
  };
}

/** Deals the items into at most `count` groups, of which none is empty. */
function dealt<Item>(items: readonly Item[], count: number): Item[][] {
  return Array.from({ length: Math.min(count, items.length) }, (_, group) =>
    items.filter((_item, index) => index % count === group),
  );
}

/** A model with the examples of all other documents. */
function without(documents: TrainingDocument[], examples: Model['trainingExamples']): Model {
  const hidden = new Set(documents.flatMap(({ document: { id } }) => [id, unmarkedKey(id)]));
  return { trainingExamples: new Map([...examples].filter(([id]) => !hidden.has(id))) };
}

/** `linker` remembers the other folds. */
function foldOf(documents: TrainingDocument[], linker: Linker, classNames: string[]) {
  const choices = documents.map((annotated) => linkAndClassChoices(annotated, linker, classNames));
  return {
    documents,
    linker,
    sentences: documents.flatMap((annotated) =>
      sentencesWithTags(annotated, linker.run(annotated.document, {}, 'tagger'), linker.resources),
    ),
    links: choices.flatMap(({ links }) => links),
    classes: choices.flatMap(({ classes }) => classes),
  };
}

function trainRanker(folds: Fold[]) {
  return trainChooser(
    folds.flatMap(({ links }) => links),
    RANKER,
  );
}

/** Trains on `others` and links the documents of `heldOut`, which gives the verifier's examples. */
function tryOut(heldOut: Fold[], others: Fold[], hasTagger: boolean) {
  const tagger = hasTagger ? trainTagger(others.flatMap(({ sentences }) => sentences)) : undefined;
  const ranker = trainRanker(others);
  const choices = heldOut.flatMap(({ documents, linker }) => {
    const { model } = linker.resources;
    const trained = linker.with({ model: model && { ...model, tagger, ranker } });
    return documents.flatMap((annotated) => mentionChoices(annotated, trained));
  });
  return { tagger, choices };
}

/**
 * The annotated mentions as examples, plus a rejection for each suggestion that was left unmarked.
 */
function examplesIn(documents: TrainingDocument[], untrained: Linker): Model['trainingExamples'] {
  const trainingExamples = new Map<string, TrainingExample[]>();
  for (const { document } of documents) {
    trainingExamples.set(document.id, [
      ...(trainingExamples.get(document.id) ?? []),
      ...examplesOf(document, untrained.resources),
    ]);
  }
  const withMemory = untrained.with({ memory: new Memory(trainingExamples) });
  for (const annotated of documents) {
    const { document } = annotated;
    const decided = document.mentions.map(({ spans }) => extent(spans));
    const unmarked = withMemory
      .run(document, {}, 'tagger')
      .drafts.filter(
        ({ spans }) =>
          isComplete(annotated, extent(spans)) &&
          !decided.some((span) => overlaps(span, extent(spans))),
      );
    trainingExamples.set(
      unmarkedKey(document.id),
      unmarked.map(({ words }) => ({ words })),
    );
  }
  return trainingExamples;
}
