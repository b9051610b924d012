import type { Document } from '../model/document';
import { markdownMarkup } from '../text/markdown';
import { subtract } from '../text/regions';
import type { Span } from '../text/span';

/** The fields of a document that the linker reads. */
export type LinkedText = Pick<Document, 'text' | 'sections' | 'markup'>;

/** The spans in which mentions are searched for: the document's sections without their markup. */
export function regionsOf({ text = '', sections, markup }: LinkedText): Span[] {
  const regions = sections.length > 0 ? sections : [{ start: 0, end: text.length }];
  return markup === 'markdown' ? subtract(regions, markdownMarkup(text)) : regions;
}
