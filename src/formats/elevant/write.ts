// Writes ELEVANT's own keys, key order and spacing, so that `diff` shows only real changes.
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { Offsets } from '../../text/offsets';
import type { Span } from '../../text/span';
import { flatMentions } from '../columns';
import { isObject } from '../common/fields';
import type { CountLoss } from '../format';
import { loseLayout, loseOtherMetadata } from '../losses';
import { articleNumberOf, elevantArticleOf, elevantLabelOf, NIL, NO_CLASS } from './schema';

interface Placed {
  mention: Mention;
  span: [number, number];
}

export function write(
  document: Document,
  lose: CountLoss,
  key: 'labels' | 'entity_mentions',
): string {
  const { id, text } = document;
  if (text === undefined) {
    lose('documents without a text');
    return '';
  }
  loseLayout(document, lose);
  loseOtherMetadata(document, 'elevant', lose);
  const offsets = new Offsets(text, 'codePoints');
  const toRange = (span: Span): Placed['span'] => {
    const { start, end } = offsets.toFile(span);
    return [start, end];
  };
  const placed = Array.from(flatMentions(document.mentions, lose), ([mention, span]) => {
    return { mention, span: toRange(span) };
  });
  const { title, evaluationSpan, hyperlinks, others = {} } = elevantArticleOf(document);
  const { title_synonyms, url, labels, ...rest } = others;
  const number = articleNumberOf(id);
  const article = {
    id: number,
    title: title ?? id,
    document_id: String(number) === id || (title ?? id) === id ? undefined : id,
    text,
    hyperlinks: hyperlinks?.map((link) => [toRange(link), link.target]),
    title_synonyms,
    url,
    entity_mentions: key === 'labels' ? undefined : toPredictions(placed, lose),
    evaluation_span: toRange(evaluationSpan ?? { start: 0, end: text.length }),
    labels: key === 'labels' ? toLabels(placed, lose) : labels,
    ...rest,
  };
  return `${pythonJson(article)}\n`;
}

/** Serialises a value as Python's `json.dumps` does. */
function pythonJson(value: unknown): string {
  if (Array.isArray(value)) {
    return `[${value.map(pythonJson).join(', ')}]`;
  }
  if (isObject(value)) {
    const given = Object.entries(value).filter(([, item]) => item !== undefined);
    return `{${given.map((entry) => entry.map(pythonJson).join(': ')).join(', ')}}`;
  }
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value ?? null).replace(/[^ -~]/g, escape);
}

/**
 * Builds the labels, sorted by id. References to removed parents and children are dropped, because
 * ELEVANT fails on them.
 */
function toLabels(placed: Placed[], lose: CountLoss): object[] {
  const ids = labelIds(placed.map(({ mention }) => mention));
  const present = new Set<unknown>(ids);
  const labels = placed.map(({ mention, span }, index) => {
    if (mention.meanings.length > (mention.link ? 1 : 0)) {
      lose('lists of candidates');
    }
    const { name, parent, children, optional, coref, desc, others } = elevantLabelOf(mention);
    const left = children?.filter((child) => present.has(child));
    return {
      id: ids[index],
      span,
      entity_id: formatLink(mention, lose),
      name: name ?? 'Unknown',
      type: mention.className ?? NO_CLASS,
      parent: present.has(parent) ? parent : undefined,
      children: left?.length ? left : undefined,
      ...{ optional, desc, coref, ...others },
    };
  });
  return labels.sort((a, b) => Number(a.id) - Number(b.id));
}

/** A label keeps its id, unless an earlier one has it too, as the parts of a split mention do. */
function labelIds(mentions: Mention[]): (number | string)[] {
  const asRead = mentions.map((mention) => elevantLabelOf(mention).id ?? undefined);
  const numbers = asRead.filter((id) => typeof id === 'number');
  let free = numbers.reduce((least, id) => Math.max(least, id + 1), 0);
  const taken = new Set<number | string>();
  return asRead.map((id) => (id !== undefined && !taken.has(id) && taken.add(id) ? id : free++));
}

function toPredictions(placed: Placed[], lose: CountLoss): object[] {
  const seen = new Set<string>();
  const inOrder = placed.toSorted((a, b) => a.span[0] - b.span[0] || a.span[1] - b.span[1]);
  return inOrder.map(({ mention, span }) => {
    if (seen.has(span.join())) {
      lose('further mentions on the same words, of which ELEVANT reads only one');
    }
    seen.add(span.join());
    if (mention.className !== undefined) {
      lose('classes');
    }
    if (mention.provenance?.confidence !== undefined) {
      lose('scores');
    }
    const { unknownCandidates = [], others = {} } = elevantLabelOf(mention);
    const { referenced_span, ...rest } = others;
    return {
      span,
      id: formatLink(mention, lose),
      recognized_by: mention.provenance?.matcher ?? 'unknown',
      linked_by: mention.provenance?.strategy ?? 'unknown',
      referenced_span,
      candidates: [...unknownCandidates, ...mention.meanings.map(({ id }) => id)],
      ...rest,
    };
  });
}

function formatLink(mention: Mention, lose: CountLoss): string {
  const { link } = mention;
  if (link?.kind === 'concepts') {
    if (link.ids.length > 1) {
      lose('further concepts of composite links');
    }
    return link.ids[0];
  }
  if (!link) {
    lose('mentions without a link, which become NIL');
  } else if (link.cluster !== undefined) {
    lose('NIL clusters');
  }
  return elevantLabelOf(mention).unknown ?? NIL;
}
