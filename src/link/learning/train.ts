import { currentIds } from '../../kb/idRules';
import { linkedIds, linkTo, type Mention } from '../../model/mention';
import { contains, extent, overlaps, spansKey, type Span } from '../../text/span';
import type { Linker } from '../linker';
import { tokensIn } from '../tokens';
import { tokensOf } from '../work';
import { ascend } from './adaGrad';
import { trainChooser, type Choice } from './choice';
import { classOptions } from './classes';
import {
  gradientOf,
  Tag,
  TAGS,
  TRANSITIONS,
  WEIGHT_COUNT,
  weightIndex,
  type Sentence,
} from './crf';
import { tagAt } from './draftMarks';
import { featuresOf, optionsOfDrafts, PRIOR } from './linkOptions';
import { examplesOf, linkName, Memory } from './memory';
import { unmarkedKey, type Model, type TrainingDocument, type TrainingExample } from './model';
import { sentencesToTag, suggestedAs } from './wordFeatures';

/** With fewer mentions than this, no weights are trained and only the memory is used. */
const MIN_MENTIONS = 30;
const FOLDS = 10;
const TAGGER_SCHEDULE = { epochs: 12, rate: 0.15 };
const CHOOSER_SCHEDULE = { epochs: 8, rate: 0.3 };
/**
 * The fraction of features dropped in each update, so that the tagger relies on no single feature.
 */
const DROPOUT = 0.25;
/** The initial weight of the feature that copies the earlier steps' tag. */
const TRUST_IN_SUGGESTIONS = 2;
const MAX_CLASSES = 50;
/** The fraction of training time spent on feature extraction, for the progress bar. */
const EXTRACTION_SHARE = 0.6;

interface TrainingInput {
  documents: TrainingDocument[];
  trainingExamples: Model['trainingExamples'];
  classNames: string[];
}

interface TrainingData {
  sentences: { features: Sentence; tags: Uint8Array }[];
  links: Choice[];
  classes: Choice[];
}

/** Trains the mention tagger, the link ranker and the classifier. The result is deterministic. */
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
  const data = extractFeatures(
    { documents, trainingExamples, classNames: names },
    untrained,
    (share) => progress(EXTRACTION_SHARE * share),
  );
  progress(EXTRACTION_SHARE);
  const tagged = data.sentences
    .flatMap(({ tags }) => [...tags])
    .filter((tag) => tag === Tag.single || tag === Tag.end);
  return {
    trainingExamples,
    tagger: tagged.length >= MIN_MENTIONS ? trainTagger(data.sentences) : undefined,
    ranker: trainChooser(data.links, CHOOSER_SCHEDULE, PRIOR),
    classes:
      names.length > 0
        ? { names, weights: trainChooser(data.classes, CHOOSER_SCHEDULE) }
        : undefined,
  };
}

/**
 * Extracts features by jackknifing: each document is linked with a memory built from the other
 * folds. Otherwise the memory features would look perfect in training.
 */
function extractFeatures(
  { documents, trainingExamples, classNames }: TrainingInput,
  untrained: Linker,
  progress: (share: number) => void,
): TrainingData {
  const data: TrainingData = { sentences: [], links: [], classes: [] };
  for (let fold = 0; fold < FOLDS; fold++) {
    progress(fold / FOLDS);
    const heldOut = documents.filter((_, index) => index % FOLDS === fold);
    const hidden = new Set(heldOut.flatMap(({ document: { id } }) => [id, unmarkedKey(id)]));
    const memory = new Memory([...trainingExamples].filter(([id]) => !hidden.has(id)));
    const withMemory = untrained.with({ memory });
    for (const annotated of heldOut) {
      addSentences(annotated, withMemory, data);
      addChoices(annotated, withMemory, classNames, data);
    }
  }
  return data;
}

function markedIn({ document }: TrainingDocument): Mention[] {
  return document.mentions.filter(({ status }) => status !== 'REJECTED');
}

function isComplete({ complete }: TrainingDocument, span: Span): boolean {
  return complete?.some((stretch) => contains(stretch, span)) ?? true;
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

function addSentences(
  annotated: TrainingDocument,
  linker: Linker,
  { sentences }: TrainingData,
): void {
  const work = linker.run(annotated.document, {}, 'tagger');
  const tokens = tokensOf(work);
  const tags = new Uint8Array(tokens.length);
  // The longest first, so that the outer of two nested mentions is tagged.
  const spans = markedIn(annotated)
    .map((mention) => extent(mention.spans))
    .sort((a, b) => b.end - b.start - (a.end - a.start));
  for (const [from, to] of spans.map((span) => tokensIn(tokens, span))) {
    const isInOneSentence = tokens.slice(from + 1, to).every(({ gap }) => gap !== undefined);
    if (isInOneSentence && tags.subarray(from, to).every((tag) => tag === Tag.outside)) {
      tags.set(
        Array.from({ length: to - from }, (_, word) => tagAt(from + word, from, to)),
        from,
      );
    }
  }
  for (const { from, features } of sentencesToTag(work, linker.resources)) {
    const to = from + features.length;
    if (isComplete(annotated, { start: tokens[from].start, end: tokens[to - 1].end })) {
      sentences.push({ features, tags: tags.subarray(from, to) });
    }
  }
}

function addChoices(
  annotated: TrainingDocument,
  linker: Linker,
  classNames: string[],
  { links, classes }: TrainingData,
): void {
  const { resources } = linker;
  const marked = new Map(markedIn(annotated).map((mention) => [spansKey(mention.spans), mention]));
  const work = linker.run(
    annotated.document,
    { given: [...marked.values()].map(({ spans }) => ({ spans })) },
    'ranker',
  );
  const seen = new Set<unknown>();
  optionsOfDrafts(work, resources).forEach((options, index) => {
    const draft = work.drafts[index];
    const { link, className } = marked.get(spansKey(draft.spans)) ?? {};
    const right =
      link?.kind === 'concepts' ? linkTo(...currentIds(linkedIds({ link }), resources)) : link;
    // A term that repeats within a document gives only one ranking example.
    if (right && !seen.has(options)) {
      seen.add(options);
      const answer = options.findIndex((option) => linkName(option.link) === linkName(right));
      links.push({ options: featuresOf(options), answer: answer < 0 ? options.length : answer });
    }
    if (className !== undefined && classNames.includes(className)) {
      classes.push({
        options: classOptions(draft, work, classNames, resources),
        answer: classNames.indexOf(className),
      });
    }
  });
}

function trainTagger(sentences: TrainingData['sentences']): Float32Array {
  const weights = new Float32Array(WEIGHT_COUNT);
  for (let tag = 0; tag < TAGS; tag++) {
    weights[weightIndex(suggestedAs(tag), tag)] = TRUST_IN_SUGGESTIONS;
  }
  ascend(weights, sentences, TAGGER_SCHEDULE, ({ features, tags }, update, random) => {
    const thinned = features.map((own) => own.filter(() => random() >= DROPOUT));
    gradientOf(weights, thinned, tags, update);
  });
  // Scales the emission weights, because no features are dropped at prediction time.
  return weights.map((weight, index) => (index < TRANSITIONS ? weight * (1 - DROPOUT) : weight));
}
