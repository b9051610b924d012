import * as v from 'valibot';
import type { Document } from '../model/document';
import { linkTo, type Link, type Mention } from '../model/mention';
import type { Input } from '../text/input';
import { checkShape, describeIssue, nonEmptyString } from '../text/json';
import { Offsets } from '../text/offsets';
import type { Span } from '../text/span';
import { flatMentions } from './columns';
import { offset } from './common/fields';
import { firstLines, type CountLoss, type WritableFormat } from './format';
import { readJsonLines } from './jsonRecords';
import { loseLayout, loseOtherMetadata } from './losses';

// One article a line. Offsets count code points, and ends are exclusive.

/** Writes a benchmark. Reads one, or the predictions of a file that has any. */
export const elevant: WritableFormat = {
  name: 'elevant',
  title: 'ELEVANT benchmark',
  extension: '.benchmark.jsonl',
  detect,
  read: (input) => read(input, /linked_articles\.jsonl/i.test(input.name)),
  write: (document, lose) => write(document, lose, 'labels'),
};

/** A system's `linked_articles`. Those files repeat the gold's labels, which are not read. */
export const elevantLinked: WritableFormat = {
  name: 'elevant-linked',
  title: 'ELEVANT linked articles',
  extension: '.linked_articles.jsonl',
  detect: () => false,
  read: (input) => read(input, true),
  write: (document, lose) => write(document, lose, 'entity_mentions'),
};

const NIL = '<NIL>';
const UNKNOWN = /^(<NIL>|<NO_MAPPING>|Unknown\d*|QUANTITY|DATETIME|)$/;
const NO_CLASS = 'OTHER';

const range = v.tuple([offset, offset]);
const spanSchema = v.object({ start: offset, end: offset });

/** One that is too long for a number is kept as its digits. */
const labelId = v.union([v.number(), v.pipe(v.string(), v.digits('must be a number'))]);

const labelFields = {
  id: v.nullish(labelId),
  name: v.nullish(v.string()),
  /** The label that this one is another reading of. */
  parent: v.nullish(labelId),
  children: v.nullish(v.array(labelId)),
  optional: v.nullish(v.boolean()),
  coref: v.nullish(v.boolean()),
  desc: v.nullish(v.boolean()),
};
const labelSchema = v.object({
  span: range,
  entity_id: v.nullable(v.string()),
  type: v.nullish(v.string()),
  ...labelFields,
});
const predictionSchema = v.object({
  span: range,
  id: v.nullish(v.string()),
  recognized_by: v.nullish(v.string()),
  linked_by: v.nullish(v.string()),
  candidates: v.nullish(v.array(v.nullable(v.string()))),
});
const articleSchema = v.object({
  id: v.union([v.number(), nonEmptyString]),
  title: v.nullish(v.string()),
  text: v.string(),
  evaluation_span: v.nullish(range),
  hyperlinks: v.nullish(v.array(v.tuple([range, v.string()]))),
  labels: v.nullish(v.array(v.unknown())),
  entity_mentions: v.nullish(v.array(v.unknown())),
});
type Article = v.InferOutput<typeof articleSchema> & { line: number };

/** `unknown` is how the file spelled a NIL. */
const labelExtras = v.object({ ...labelFields, unknown: v.optional(v.string()) });
const articleExtras = v.object({
  title: v.nullish(v.string()),
  /** Predictions outside it are not judged. */
  evaluationSpan: v.optional(spanSchema),
  hyperlinks: v.optional(v.array(v.object({ ...spanSchema.entries, target: v.string() }))),
});

/** What an ELEVANT file said about a mention beyond our model. */
export function elevantLabelOf({ metadata }: Mention): v.InferOutput<typeof labelExtras> {
  return metadata?.elevant && v.is(labelExtras, metadata.elevant) ? metadata.elevant : {};
}

export function elevantArticleOf({ metadata }: Document): v.InferOutput<typeof articleExtras> {
  return metadata?.elevant && v.is(articleExtras, metadata.elevant) ? metadata.elevant : {};
}

function detect(head: string): boolean {
  const [line = ''] = firstLines(head, 1);
  // A long text can push the telling keys out of the head.
  const opening = /^\s*\{\s*"id"\s*:\s*\d+\s*,\s*"title"\s*:/;
  const key = /^\s*\{.*"(evaluation_span|entity_mentions|entity_id)"\s*:/;
  return !line.includes('"referent-') && (opening.test(line) || key.test(line));
}

/**
 * An article in which a system found nothing looks like one of a benchmark. So articles are held
 * back until one with predictions, or the end, shows what the file is.
 */
async function* read(input: Input, knownAsLinked: boolean): AsyncGenerator<Document> {
  let isLinked = knownAsLinked;
  const held: Article[] = [];
  for await (const record of readJsonLines(input)) {
    const line = record.lineAt();
    const parsed = checkShape(articleSchema, record.value);
    if (parsed.fault !== undefined) {
      input.skip(line, parsed.fault);
      continue;
    }
    held.push({ ...parsed.value, line });
    isLinked ||= Boolean(parsed.value.entity_mentions);
    if (isLinked) {
      yield* held.splice(0).map((article) => toDocument(article, true, input));
    }
  }
  yield* held.map((article) => toDocument(article, false, input));
}

function toDocument(article: Article, isLinked: boolean, input: Input): Document {
  const offsets = new Offsets(article.text, 'codePoints');
  const toSpan = ([start, end]: [number, number]) => offsets.fromFile({ start, end });
  const mentions: Mention[] = [];
  ((isLinked ? article.entity_mentions : article.labels) ?? []).forEach((record, index) => {
    const skip = (fault: string) => input.skip(article.line, `mention ${index + 1}: ${fault}`);
    const result = v.safeParse(isLinked ? predictionSchema : labelSchema, record);
    if (!result.success) {
      skip(describeIssue(result.issues[0]));
      return;
    }
    const { output } = result;
    const [start, end] = output.span;
    if (start >= end || end > offsets.length) {
      skip(`${start} to ${end} is no span in a text of ${offsets.length} characters`);
      return;
    }
    const fields = 'entity_id' in output ? fromLabel(output) : fromPrediction(output);
    const spans = [toSpan(output.span)];
    mentions.push({ spans, status: 'SELECTED', meanings: [], ...fields, sourceLine: article.line });
  });
  const extras = {
    title: article.title,
    evaluationSpan: article.evaluation_span ? toSpan(article.evaluation_span) : undefined,
    hyperlinks: article.hyperlinks?.map(([span, target]) => ({ ...toSpan(span), target })),
  };
  return {
    id: String(article.id),
    text: article.text,
    sections: [],
    mentions,
    metadata: { elevant: extras },
    source: { annotationPath: input.path },
  };
}

function fromLabel(label: v.InferOutput<typeof labelSchema>): Partial<Mention> {
  const extras = v.parse(labelExtras, label);
  return {
    className: label.type && label.type !== NO_CLASS ? label.type : undefined,
    link: parseLink(label.entity_id),
    metadata: { elevant: { ...extras, ...spellingOf(label.entity_id) } },
  };
}

function fromPrediction(prediction: v.InferOutput<typeof predictionSchema>): Partial<Mention> {
  const candidates = (prediction.candidates ?? []).flatMap((id) => (isKnown(id) ? id : []));
  const spelling = spellingOf(prediction.id);
  return {
    link: parseLink(prediction.id),
    // The file gives candidates neither an order nor scores.
    meanings: candidates.map((id) => ({ id, probability: 1 / candidates.length })),
    provenance: {
      matcher: prediction.recognized_by ?? undefined,
      strategy: prediction.linked_by ?? undefined,
    },
    metadata: spelling && { elevant: spelling },
  };
}

function isKnown(id: string | null | undefined): id is string {
  return !UNKNOWN.test(id ?? '');
}

function parseLink(id: string | null | undefined): Link {
  return isKnown(id) ? linkTo(id) : { kind: 'nil' };
}

function spellingOf(id: string | null | undefined): { unknown: string } | undefined {
  return id && id !== NIL && !isKnown(id) ? { unknown: id } : undefined;
}

function write(document: Document, lose: CountLoss, key: 'labels' | 'entity_mentions'): string {
  if (document.text === undefined) {
    lose('documents without a text');
    return '';
  }
  loseLayout(document, lose);
  loseOtherMetadata(document, 'elevant', lose);
  const offsets = new Offsets(document.text, 'codePoints');
  const toRange = (span: Span) => {
    const { start, end } = offsets.toFile(span);
    return [start, end];
  };
  const mentions = [...flatMentions(document.mentions, lose)];
  let freeId = firstFreeLabelId(mentions.map(([mention]) => mention));
  const records = mentions.map(([mention, span]) => ({
    span: toRange(span),
    ...(key === 'labels'
      ? toLabel(mention, elevantLabelOf(mention).id ?? freeId++, lose)
      : toPrediction(mention, lose)),
  }));
  const { title, evaluationSpan, hyperlinks } = elevantArticleOf(document);
  const article = {
    id: /^(0|[1-9]\d{0,14})$/.test(document.id) ? Number(document.id) : document.id,
    title: title ?? document.id,
    evaluation_span: toRange(evaluationSpan ?? { start: 0, end: document.text.length }),
    text: document.text,
    hyperlinks: hyperlinks?.map((link) => [toRange(link), link.target]),
    [key]: records,
  };
  return `${JSON.stringify(article)}\n`;
}

function firstFreeLabelId(mentions: Mention[]): number {
  const ids = mentions.map((mention) => elevantLabelOf(mention).id);
  return ids.filter((id) => typeof id === 'number').reduce((free, id) => Math.max(free, id + 1), 0);
}

function toLabel(mention: Mention, id: number | string, lose: CountLoss) {
  if (mention.meanings.length > (mention.link ? 1 : 0)) {
    lose('lists of candidates');
  }
  const { name, parent, children, optional, coref, desc } = elevantLabelOf(mention);
  return {
    id,
    entity_id: spellLink(mention, lose),
    name: name ?? 'Unknown',
    type: mention.className ?? NO_CLASS,
    ...{ parent, children, optional, coref, desc },
  };
}

function toPrediction(mention: Mention, lose: CountLoss) {
  if (mention.className !== undefined) {
    lose('classes');
  }
  if (mention.provenance?.confidence !== undefined) {
    lose('scores');
  }
  return {
    id: spellLink(mention, lose),
    recognized_by: mention.provenance?.matcher ?? 'unknown',
    linked_by: mention.provenance?.strategy ?? 'unknown',
    candidates: mention.meanings.map(({ id }) => id),
  };
}

function spellLink(mention: Mention, lose: CountLoss): string {
  const { link } = mention;
  if (link?.kind === 'concepts') {
    if (link.ids.length > 1) {
      lose('further concepts of composite links');
    }
    return link.ids[0];
  }
  if (link?.cluster !== undefined) {
    lose('NIL clusters');
  }
  return elevantLabelOf(mention).unknown ?? NIL;
}
