import { extent, overlaps, quote } from '../../text/span';
import { groupBy } from '../../util/collections';
import type { Linker } from '../linker';
import { listStyleIn } from '../listStyle';
import { trainChooser, type Weights } from './choice';
import {
  linkAndClassChoices,
  mentionChoices,
  type StartedDocument,
  type TermChoices,
} from './choices';
import { RANKER_PRIOR } from './linkOptions';
import { acceptsOf, examplesOf, Memory, termOf } from './memory';
import { isComplete, markedIn, unmarkedKey } from './model';
import type { Model, TrainingDocument, TrainingExample } from './model';
import { countMentions, joinTaggers, sentencesWithTags, trainTagger } from './taggerTraining';
import { VERIFIER_PRIOR } from './verifier';

/** With fewer mentions than this, no weights are trained and only the memory is used. */
const MIN_MENTIONS = 30;
/** The memory is cheap to build, so it has more folds. Each lies within one of the models' folds. */
const MEMORY_FOLDS = 12;
const MODEL_FOLDS = 3;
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
  const withText = given.filter(({ document }) => document.text !== undefined);
  const marked = withText.flatMap(markedIn);
  const lists = listStyleIn(marked);
  const untrained = linker.withModel({ trainingExamples: new Map(), lists });
  const documents = withText
    .sort((a, b) => (a.document.id < b.document.id ? -1 : 1))
    .map((annotated) => started(annotated, untrained));
  const trainingExamples = examplesIn(documents, untrained);
  if (marked.length < MIN_MENTIONS) {
    return { trainingExamples, lists };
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
  const usesTagger = linker.resources.settings.steps?.includes('tagger') ?? true;
  const hasTagger = usesTagger && countMentions(sentences) >= MIN_MENTIONS;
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
    lists,
    tagger: hasTagger ? trainFinalTagger() : undefined,
    ranker: trainRanker(folds),
    verifier: trainVerifier(
      trials.flatMap(({ choices }) => choices),
      documents.length,
    ),
    classes: names.length > 0 ? { names, weights: trainChooser(classes, CLASSIFIER) } : undefined,
  };
}

/**
 * Examples are not independent: a term's repeats behave alike, and a document has one topic and one
 * annotator's slips. So repeats count less, and few documents or few terms move the weights little.
 */
function trainVerifier(examples: TermChoices[], documentCount: number): Weights {
  const byTerm = groupBy(examples, ({ term }) => term);
  const weighed = [...byTerm.values()].flatMap((documents) =>
    documents.flatMap(({ choices }) => {
      const weight = 1 / (choices.length * Math.sqrt(documents.length));
      return choices.map((choice) => ({ ...choice, weight }));
    }),
  );
  const penalty = 2 + 24 / documentCount + 500 / Math.max(1, byTerm.size);
  return trainChooser(weighed, { epochs: 6, rate: 0.25, penalty, prior: VERIFIER_PRIOR });
}

function started(annotated: TrainingDocument, linker: Linker): StartedDocument {
  // The tokens are quick to make again, and would take far more memory than the drafts.
  const work = { ...linker.run(annotated.document, {}, 'memory'), tokens: undefined };
  return { ...annotated, work };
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
function foldOf(documents: StartedDocument[], linker: Linker, classNames: string[]) {
  const choices = documents.map((annotated) => linkAndClassChoices(annotated, linker, classNames));
  return {
    documents,
    linker,
    sentences: documents.flatMap((annotated) =>
      sentencesWithTags(annotated, linker.resume(annotated.work, 'tagger'), linker.resources),
    ),
    links: choices.flatMap(({ links }) => links),
    classes: choices.flatMap(({ classes }) => classes),
  };
}

/** The fewer different terms the examples have, the less they move the weights. */
function trainRanker(folds: Fold[]): Weights {
  const marked = folds.flatMap(({ documents }) =>
    documents.flatMap((one) => markedIn(one).map(({ spans }) => quote(one.work.text, spans))),
  );
  const penalty = 0.7 + 500 / Math.max(1, new Set(marked.map(termOf)).size);
  const choices = folds.flatMap(({ links }) => links);
  return trainChooser(choices, { epochs: 6, rate: 0.3, penalty, prior: RANKER_PRIOR });
}

/** Trains on `others` and links the documents of `heldOut`, which gives the verifier's examples. */
function tryOut(heldOut: Fold[], others: Fold[], hasTagger: boolean) {
  const tagger = hasTagger ? trainTagger(others.flatMap(({ sentences }) => sentences)) : undefined;
  const ranker = trainRanker(others);
  const choices = heldOut.flatMap(({ documents, linker }) => {
    const { model } = linker.resources;
    const trained = linker.with({ model: model && { ...model, tagger, ranker } });
    return documents.flatMap((annotated) =>
      mentionChoices(annotated, trained.resume(annotated.work, 'merge'), trained.resources),
    );
  });
  return { tagger, choices };
}

/**
 * The annotated mentions as examples, plus a rejection for each suggestion that was left unmarked.
 */
function examplesIn(documents: StartedDocument[], untrained: Linker): Model['trainingExamples'] {
  const trainingExamples = new Map<string, TrainingExample[]>();
  for (const { document } of documents) {
    trainingExamples.set(document.id, [
      ...(trainingExamples.get(document.id) ?? []),
      ...examplesOf(document, untrained.resources),
    ]);
  }
  const memory = new Memory(trainingExamples);
  const withMemory = untrained.with({ memory });
  for (const annotated of documents) {
    const { document } = annotated;
    const decided = document.mentions.map(({ spans }) => extent(spans));
    const unmarked = withMemory
      .resume(annotated.work, 'tagger')
      .drafts.filter(
        ({ spans }) =>
          isComplete(annotated, extent(spans)) &&
          !decided.some((span) => overlaps(span, extent(spans))),
      );
    // One document may have overlooked a term, however often, so alone it must not hide the term.
    const isEverAccepted = (words: string) => acceptsOf(memory.recall(words)) > 0;
    const counted = [...groupBy(unmarked, ({ words }) => termOf(words)).values()].flatMap((same) =>
      isEverAccepted(same[0].words) ? same : same[0],
    );
    trainingExamples.set(
      unmarkedKey(document.id),
      counted.map(({ words }) => ({ words })),
    );
  }
  return trainingExamples;
}
