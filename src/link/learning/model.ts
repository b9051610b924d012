import type { Document } from '../../model/document';
import type { Link, Mention } from '../../model/mention';
import { contains, type Span } from '../../text/span';
import type { ListStyle } from '../settings';
import type { Weights } from './choice';

/**
 * A document to train on. Its linked mentions are positive examples, and its rejected ones
 * negative.
 */
export interface TrainingDocument {
  document: Document;
  /** The ranges that are exhaustively annotated. The default is the whole text. */
  complete?: Span[];
}

export function markedIn({ document }: TrainingDocument): Mention[] {
  return document.mentions.filter(({ status }) => status !== 'REJECTED');
}

/** Whether every mention within the span is marked. */
export function isComplete({ complete }: TrainingDocument, span: Span): boolean {
  return complete?.some((stretch) => contains(stretch, span)) ?? true;
}

/** One decision on a term, by a person or from a corpus. */
export interface TrainingExample {
  words: string;
  /** Absent if the term was rejected as a mention. */
  link?: Link;
  className?: string;
}

/**
 * The key for a document's negative examples from unmarked text. They are stored separately,
 * because the editor replaces the document's other examples after each decision.
 */
export function unmarkedKey(documentId: string): string {
  return `${documentId}\0unmarked`;
}

/** The result of training. Plain data, so that it can be cached and sent to a worker. */
export interface Model {
  /** Keyed by document id and by `unmarkedKey`. */
  trainingExamples: Map<string, TrainingExample[]>;
  /** How the documents mark mentions that share words, if they show it. */
  lists?: ListStyle;
  /** The weights are absent if there was too little training data. */
  tagger?: Float32Array;
  ranker?: Weights;
  verifier?: Weights;
  classes?: { names: string[]; weights: Weights };
}
