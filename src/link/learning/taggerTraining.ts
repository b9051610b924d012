// Trains the conditional random field that proposes mentions.
import { extent } from '../../text/span';
import { sum } from '../../util/collections';
import { tokensIn, type Token } from '../tokens';
import { tokensOf, type Resources, type Work } from '../work';
import { ascend, type Schedule } from './adaGrad';
import { gradientOf, Tag, TAGS, TRANSITIONS, WEIGHT_COUNT, weightIndex } from './crf';
import type { Sentence } from './crf';
import { tagAt } from './draftMarks';
import { isComplete, markedIn, type TrainingDocument } from './model';
import { sentencesToTag, suggestedAs } from './wordFeatures';

const SCHEDULE = { epochs: 5, rate: 0.15 };
/** The schedule for the mean of several trained taggers, which is already near the optimum. */
const FINAL_SCHEDULE = { epochs: 3, rate: 0.05 };
/** The share of features dropped in each update, so that the tagger relies on no single one. */
const DROPOUT = 0.25;
/** The initial weight of the feature that copies the earlier steps' tag. */
const TRUST_IN_SUGGESTIONS = 2;
/** The chance that a sentence is read again in an epoch, if it last taught nothing. */
const REVISIT = 0.15;
/** A corpus with more words than this needs fewer epochs. */
const LARGE_CORPUS = 200_000;

export interface SentenceWithTags extends Sentence {
  tags: Uint8Array;
}

/** The fully marked sentences of a document. `work` is its state before the tagger. */
export function sentencesWithTags(
  annotated: TrainingDocument,
  work: Work,
  resources: Resources,
): SentenceWithTags[] {
  const tokens = tokensOf(work);
  const tags = tagsOf(annotated, tokens);
  return sentencesToTag(work, resources)
    .filter(({ from, to }) => isComplete(annotated, extent([tokens[from], tokens[to - 1]])))
    .map(({ from, to, features, starts }) => ({ features, starts, tags: tags.subarray(from, to) }));
}

/** Tags cannot express a gapped mention, so those are left to the other steps. */
function tagsOf(annotated: TrainingDocument, tokens: Token[]): Uint8Array {
  const tags = new Uint8Array(tokens.length);
  // The longest first, so that the outer of two nested mentions is tagged.
  const spans = markedIn(annotated)
    .flatMap((mention) => (mention.spans.length === 1 ? mention.spans : []))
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
  return tags;
}

export function countMentions(sentences: readonly SentenceWithTags[]): number {
  const isLast = (tag: number) => tag === Tag.single || tag === Tag.end;
  return sum(sentences.map(({ tags }) => tags.filter(isLast).length));
}

export function trainTagger(sentences: readonly SentenceWithTags[]): Float32Array {
  const weights = new Float32Array(WEIGHT_COUNT);
  for (let tag = 0; tag < TAGS; tag++) {
    weights[weightIndex(suggestedAs(tag), tag)] = TRUST_IN_SUGGESTIONS;
  }
  return fit(weights, sentences, SCHEDULE);
}

/** Joins taggers that were each trained on most of the sentences. That is quicker than a new one. */
export function joinTaggers(
  taggers: readonly Float32Array[],
  sentences: readonly SentenceWithTags[],
): Float32Array {
  const weights = new Float32Array(WEIGHT_COUNT);
  for (const tagger of taggers) {
    for (let index = 0; index < WEIGHT_COUNT; index++) {
      weights[index] += tagger[index] / taggers.length;
    }
  }
  scaleEmissions(weights, 1 / (1 - DROPOUT));
  return fit(weights, sentences, FINAL_SCHEDULE);
}

function fit(weights: Float32Array, sentences: readonly SentenceWithTags[], schedule: Schedule) {
  const longest = sentences.reduce((most, { features }) => Math.max(most, features.length), 0);
  const buffer = { features: new Int32Array(longest), starts: new Int32Array(longest + 1) };
  const examples = sentences.map((sentence) => ({ sentence, isLearnt: false }));
  const isLarge = sum(sentences.map(({ tags }) => tags.length)) > LARGE_CORPUS;
  const epochs = schedule.epochs - Number(isLarge);
  ascend(weights, examples, { ...schedule, epochs }, (example, update, random) => {
    if (!example.isLearnt || random() < REVISIT) {
      const { sentence } = example;
      const thinned = withDropout(sentence, buffer, random);
      example.isLearnt = !gradientOf(weights, thinned, sentence.tags, update);
    }
  });
  // No features are dropped at prediction time.
  scaleEmissions(weights, 1 - DROPOUT);
  return weights;
}

/** Copies a random choice of the features into `buffer`. */
function withDropout(sentence: Sentence, buffer: Sentence, random: () => number): Sentence {
  const { features } = buffer;
  const starts = buffer.starts.subarray(0, sentence.starts.length);
  // A linear congruential generator, since calling `random` for each feature doubles the time.
  let state = (random() * 2 ** 32) | 0;
  let count = 0;
  for (let word = 1; word < starts.length; word++) {
    for (let place = sentence.starts[word - 1]; place < sentence.starts[word]; place++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      features[count] = sentence.features[place];
      count += Number(state >>> 24 >= DROPOUT * 256);
    }
    starts[word] = count;
  }
  return { features, starts };
}

function scaleEmissions(weights: Float32Array, factor: number): void {
  for (let index = 0; index < TRANSITIONS; index++) {
    weights[index] *= factor;
  }
}
