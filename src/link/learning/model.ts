import type { Document } from '../../model/document';
import type { Link } from '../../model/mention';
import type { Span } from '../../text/span';

/** A document to learn from. Its linked mentions are right, and its rejected ones are wrong. */
export interface TrainingDocument {
  document: Document;
  /** The stretches in which every mention is marked. The default is the whole text. */
  complete?: Span[];
}

/** What one person or corpus has said of some words. */
export interface TrainingExample {
  words: string;
  /** Absent where the words are no mention. */
  link?: Link;
  className?: string;
}

/** For what a document teaches by leaving words unmarked. The editor replaces its other lessons at each decision. */
export function unmarkedKey(documentId: string): string {
  return `${documentId}\0unmarked`;
}

/** What training gives. Plain data, for a worker and a cache. */
export interface Model {
  /** By document id, and by `unmarkedKey`. */
  trainingExamples: Map<string, TrainingExample[]>;
  /** Absent where there was too little to learn from. */
  tagger?: Float32Array;
  ranker?: Float32Array;
  classes?: { names: string[]; weights: Float32Array };
}
