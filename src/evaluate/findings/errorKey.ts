import { spansKey, type Span } from '../../text/span';
import type { Case } from '../causes/types';

interface Located {
  documentId: string;
  /** The gold's spans, or else the system's. */
  spans: Span[];
  /** Set only where a system lists ids alone, since several errors then share their spans. */
  concept?: string;
}

/** Identifies an error of one system, so that a finding can name it without there being cases. */
export function errorKey({ documentId, spans, concept = '' }: Located): string {
  return `${spansKey(spans)} ${documentId} ${concept}`;
}

export function errorKeyOfCase({ documentId, gold, system, unlocated }: Case): string {
  const { spans = [], concepts = [] } = gold ?? system ?? {};
  return errorKey({
    documentId,
    spans,
    concept: unlocated === 'idOnly' ? concepts.at(0)?.id : undefined,
  });
}
