// The public API of the package. Programs depend on it, so exports are added but never removed.
export type { Document, Section, Sentence } from '../model/document';
export type {
  Attributes,
  Link,
  Meaning,
  Mention,
  Metadata,
  Provenance,
  Status,
} from '../model/mention';
export { InputError, type Problem } from '../util/problems';
export type { Span } from '../text/span';
export { readDocuments, writeDocuments, type ReadOptions, type WriteOptions } from './documents';
export {
  evaluate,
  type EvaluateOptions,
  type LabelScores,
  type Report,
  type Score,
  type Side,
} from './evaluate';
export {
  annotate,
  loadKnowledgeBase,
  type Concept,
  type KnowledgeBase,
  type LoadOptions,
} from './linking';
export type { ProblemOptions } from './problems';
