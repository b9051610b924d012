import * as v from 'valibot';
import type { Document } from '../../model/document';
import { linkTo, type Link, type Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import { checkShape, describeIssue } from '../../io/json';
import { Offsets } from '../../text/offsets';
import { isEmpty, omit, withoutEmpty, type Fields } from '../common/fields';
import { readJsonLines, readJsonRecords } from '../jsonRecords';
import {
  articleNumberOf,
  articleSchema,
  labelSchema,
  NIL,
  NO_CLASS,
  predictionSchema,
  UNKNOWN,
} from './schema';

interface Article {
  fields: v.InferOutput<typeof articleSchema>;
  line: number;
}

/**
 * An article without predictions looks like a benchmark article. So articles are buffered until one
 * has predictions or the file ends.
 */
export async function* read(input: Input, knownAsLinked: boolean): AsyncGenerator<Document> {
  let isLinked = knownAsLinked;
  const held: Article[] = [];
  const isList = /^\s*\[/.test(input.head);
  for await (const record of isList ? readJsonRecords(input) : readJsonLines(input)) {
    const line = record.lineAt();
    const parsed = checkShape(articleSchema, record.value);
    if (parsed.fault !== undefined) {
      input.skip(line, parsed.fault);
      continue;
    }
    held.push({ fields: parsed.value, line });
    isLinked ||= Boolean(parsed.value.entity_mentions);
    if (isLinked) {
      yield* held.splice(0).map((article) => toDocument(article, true, input));
    }
  }
  yield* held.map((article) => toDocument(article, false, input));
}

function toDocument(article: Article, isLinked: boolean, input: Input): Document {
  const { fields } = article;
  const offsets = new Offsets(fields.text, 'codePoints');
  const toSpan = ([start, end]: [number, number]) => offsets.fromFile({ start, end });
  const judged = fields.evaluation_span;
  // Store no evaluation span for the whole text, so that it still covers everything after an edit.
  const isWhole = !judged || (judged[0] === 0 && judged[1] === offsets.length);
  const extras = {
    title: fields.title,
    evaluationSpan: isWhole ? undefined : toSpan(judged),
    hyperlinks: fields.hyperlinks?.map(([span, target]) => ({ ...toSpan(span), target })),
    // Preserve the labels in a system's file, because ELEVANT scores it against them.
    ...othersIn(fields, Object.keys(omit(articleSchema.entries, isLinked ? 'labels' : ''))),
  };
  const named = [fields.document_id, fields.title].find(
    (name) => name && articleNumberOf(name) === fields.id,
  );
  return {
    id: named ?? String(fields.id),
    text: fields.text,
    sections: [],
    mentions: readMentions(article, isLinked, offsets, input),
    metadata: { elevant: extras },
    source: { annotationPath: input.path },
  };
}

function readMentions(
  { fields, line }: Article,
  isLinked: boolean,
  offsets: Offsets,
  input: Input,
) {
  const mentions: Mention[] = [];
  const schema = isLinked
    ? v.pipe(predictionSchema, v.transform(fromPrediction))
    : v.pipe(labelSchema, v.transform(fromLabel));
  ((isLinked ? fields.entity_mentions : fields.labels) ?? []).forEach((record, index) => {
    const skip = (fault: string) => input.skip(line, `mention ${index + 1}: ${fault}`);
    const result = v.safeParse(schema, record);
    if (!result.success) {
      skip(describeIssue(result.issues[0]));
      return;
    }
    const { span, ...said } = result.output;
    const [start, end] = span;
    if (start >= end || end > offsets.length) {
      skip(`${start} to ${end} is no span in a text of ${offsets.length} characters`);
      return;
    }
    const spans = [offsets.fromFile({ start, end })];
    mentions.push({ spans, status: 'SELECTED', meanings: [], ...said, sourceLine: line });
  });
  return mentions;
}

function othersIn(fields: Fields, taken: string[]): { others?: Fields } {
  const others = omit(fields, ...taken);
  return isEmpty(others) ? {} : { others };
}

function fromLabel(label: v.InferOutput<typeof labelSchema>) {
  const { span, entity_id: entity, type, ...rest } = label;
  const { others } = othersIn(label, Object.keys(labelSchema.entries));
  const extras = {
    ...omit(rest, ...Object.keys(others ?? {})),
    ...(isKnown(entity) ? { named: entity } : spellingOf(entity)),
    ...(others && { others }),
  };
  return {
    span,
    className: type && type !== NO_CLASS ? type : undefined,
    link: parseLink(entity),
    metadata: { elevant: extras },
  };
}

function fromPrediction(prediction: v.InferOutput<typeof predictionSchema>) {
  const candidates = (prediction.candidates ?? []).flatMap((id) => (isKnown(id) ? id : []));
  // Scripts that write predictions often use `entity_id`, the key of a gold label.
  const { id = prediction.entity_id } = prediction;
  const entity = typeof id === 'string' ? id : undefined;
  const taken = [...Object.keys(predictionSchema.entries), 'entity_id'];
  const unknownCandidates = prediction.candidates?.filter((each) => each && !isKnown(each));
  const extras = withoutEmpty({
    ...spellingOf(entity),
    unknownCandidates,
    ...othersIn(prediction, taken),
  });
  return {
    span: prediction.span,
    link: parseLink(entity),
    // The file gives candidates neither an order nor scores.
    meanings: candidates.map((each) => ({ id: each, probability: 1 / candidates.length })),
    provenance: {
      matcher: prediction.recognized_by ?? undefined,
      strategy: prediction.linked_by ?? undefined,
    },
    metadata: isEmpty(extras) ? undefined : { elevant: extras },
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
