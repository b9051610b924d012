import type { Document } from '../../model/document';
import { isClassDecision, type Mention } from '../../model/mention';
import { Offsets } from '../../text/offsets';
import type { Span } from '../../text/span';
import type { Fields } from '../common/fields';
import { toIri } from '../common/iris';
import type { CountLoss } from '../format';
import { loseLayout, loseMissingText, loseOtherMetadata } from '../losses';
import { NAMESPACE, writeContent } from './bodies';

const CONTEXT = 'http://www.w3.org/ns/anno.jsonld';
/** How many code points of context are written on each side of a quote. */
const CONTEXT_LENGTH = 32;

/**
 * Writes one annotation on each line. The first embeds the text, and the others refer to it by id.
 */
export function write(document: Document, lose: CountLoss): string {
  const { id, text } = document;
  countLosses(document, lose);
  const sourceId = toIri('document', id);
  const described = { id: sourceId, type: 'Text', format: 'text/plain', value: text };
  const offsets = new Offsets(text ?? '', 'codePoints');
  const mentions = document.mentions.filter(({ status }) => status !== 'REJECTED');
  const annotations = mentions.map((mention, index) => {
    const items = mention.spans.map((span, part) => ({
      type: 'SpecificResource',
      source: index === 0 && part === 0 ? described : sourceId,
      selector: [
        ...quoteSelectors(text, span, mention),
        { type: 'TextPositionSelector', ...offsets.toFile(span) },
      ],
    }));
    const target = items.length === 1 ? items[0] : { type: 'Composite', items };
    return annotationOf(`${index + 1}@${id}`, writeContent(mention), target);
  });
  if (annotations.length === 0) {
    annotations.push(annotationOf(`0@${id}`, { motivation: 'bookmarking' }, described));
  }
  return annotations.map((annotation) => JSON.stringify(annotation)).join(',\n');
}

function annotationOf(name: string, content: Fields, target: Fields): Fields {
  // A preserved id replaces the generated one.
  const id = '@id' in content ? undefined : toIri('annotation', name);
  return { '@context': CONTEXT, id, type: 'Annotation', ...content, target };
}

function quoteSelectors(text: string | undefined, span: Span, { spans, quoted }: Mention) {
  if (text !== undefined) {
    return [quoteSelector(text, span)];
  }
  return quoted && spans.length === 1 ? [{ type: 'TextQuoteSelector', exact: quoted }] : [];
}

function quoteSelector(text: string, { start, end }: Span): Fields {
  const before = Array.from(text.slice(Math.max(0, start - 2 * CONTEXT_LENGTH), start));
  const after = Array.from(text.slice(end, end + 2 * CONTEXT_LENGTH));
  return {
    type: 'TextQuoteSelector',
    exact: text.slice(start, end),
    prefix: before.slice(-CONTEXT_LENGTH).join(''),
    suffix: after.slice(0, CONTEXT_LENGTH).join(''),
  };
}

function countLosses(document: Document, lose: CountLoss): void {
  loseMissingText(document, lose);
  loseLayout(document, lose);
  loseOtherMetadata(document, NAMESPACE, lose);
  document.mentions.forEach((mention) => countMentionLosses(mention, lose));
}

function countMentionLosses(mention: Mention, lose: CountLoss): void {
  const { status, link, meanings, provenance = {} } = mention;
  if (status === 'REJECTED') {
    lose('rejected mentions');
    return;
  }
  if (meanings.length > (link ? 1 : 0)) {
    lose('lists of candidates');
  }
  if (provenance.confidence !== undefined) {
    lose('confidences');
  }
  if (provenance.matcher ?? provenance.strategy ?? provenance.reason) {
    lose('reasons for suggestions');
  }
  if (isClassDecision(mention)) {
    lose('statuses of mentions that have only a class');
  }
  if (status === 'SELECTED' && provenance.author !== undefined) {
    lose('authors of suggestions');
  }
}
