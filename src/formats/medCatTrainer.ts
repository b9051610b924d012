import type { JSONPath } from 'jsonc-parser';
import * as v from 'valibot';
import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import type { Input } from '../io/input';
import { checkShape } from '../io/json';
import { spansKey } from '../text/span';
import { attributesFrom } from './attributeFields';
import {
  firstName,
  isObject,
  listOf,
  nameOrNumber,
  omit,
  wholeNumber,
  type Fields,
} from './common/fields';
import { firstObject, firstRecord } from './common/jsonHead';
import { asMetadata, idOfText, markedBy, noteSeveralAuthors } from './common/toolExports';
import type { Format } from './format';
import { readJsonRecords } from './jsonRecords';
import { parseLink } from './links';
import { placeMentions, type WrittenMention } from './placing';

/** The download of a project: its documents, each with its annotations. Offsets count code points. */
export const medCatTrainer: Format = {
  name: 'medcattrainer',
  title: 'MedCATtrainer',
  detect,
  read,
};

const NAMESPACE = 'medcattrainer';

const flag = v.nullish(v.boolean());
const annotationSchema = v.looseObject({
  start: wholeNumber,
  end: wholeNumber,
  cui: v.nullish(nameOrNumber, ''),
  value: v.nullish(v.string()),
  user: v.nullish(nameOrNumber, 'MedCATtrainer user'),
  comment: v.nullish(v.string()),
  validated: flag,
  deleted: flag,
  killed: flag,
});

type Annotation = v.InferOutput<typeof annotationSchema>;
type LineFinder = (...path: JSONPath) => number;

function detect(head: string): boolean {
  const { record } = firstRecord(head);
  const project = 'projects' in record ? firstObject(record.projects) : record;
  // A long list of concepts can push the documents out of the head.
  const hasFilter = 'name' in project && ('cuis' in project || 'tuis' in project);
  return 'projects' in record
    ? hasFilter || Array.isArray(project.documents)
    : hasFilter && Array.isArray(project.documents);
}

async function* read(input: Input): AsyncGenerator<Document> {
  for await (const record of readJsonRecords(input)) {
    // Early versions wrote a single project, without the list around it.
    const isList = isObject(record.value) && 'projects' in record.value;
    const projects = isObject(record.value) && isList ? record.value.projects : [record.value];
    for (const [at, project] of listOf(projects).entries()) {
      const path = isList ? ['projects', at, 'documents'] : ['documents'];
      if (!isObject(project) || !Array.isArray(project.documents)) {
        input.skip(record.lineAt(...path), 'expected a project with a list of "documents"');
        continue;
      }
      for (const [index, fields] of listOf(project.documents).entries()) {
        const lineAt: LineFinder = (...rest) => record.lineAt(...path, index, ...rest);
        if (isObject(fields) && typeof fields.text === 'string') {
          yield toDocument(fields, fields.text, lineAt, input);
        } else {
          input.skip(lineAt(), 'this document has no "text"; download the project with its texts');
        }
      }
    }
  }
}

function toDocument(fields: Fields, text: string, lineAt: LineFinder, input: Input): Document {
  const { annotations } = fields;
  const written = Object.entries(isObject(annotations) ? annotations : listOf(annotations)).flatMap(
    ([key, value]) => {
      const line = lineAt('annotations', isObject(annotations) ? key : Number(key));
      const checked = checkShape(annotationSchema, value);
      if (checked.fault !== undefined) {
        input.skip(line, checked.fault);
        return [];
      }
      return toMention(checked.value, line);
    },
  );
  const mentions = withoutReplaced(placeMentions(text, written, { unit: 'codePoints' }, input));
  noteSeveralAuthors(mentions, input);
  return {
    id: firstName(fields.name, fields.id) ?? idOfText(text),
    text,
    sections: [],
    mentions,
    metadata: asMetadata(NAMESPACE, omit(fields, 'name', 'text', 'annotations')),
    source: { annotationPath: input.path },
  };
}

function toMention(annotation: Annotation, sourceLine: number): WrittenMention {
  const { start, end, value, comment, id, irrelevant, icd_code, opcs_code } = annotation;
  const attributes = attributesFrom([
    ...metaAnnotations(annotation.meta_anns),
    ['irrelevant', irrelevant === true ? 'true' : ''],
  ]);
  return {
    spans: [{ start, end }],
    quoted: value ?? undefined,
    ...decisionOf(annotation),
    attributes,
    meanings: [],
    note: comment || undefined,
    metadata: asMetadata(NAMESPACE, { id, icd_code, opcs_code }),
    sourceLine,
  };
}

/** As in MedCAT's own scoring, gold is what is validated, and neither deleted nor killed. */
function decisionOf({ cui, user, validated, deleted, killed, acc }: Annotation) {
  const link = parseLink(cui);
  if (deleted || killed) {
    return { status: 'REJECTED', provenance: { author: user } } as const;
  }
  if (validated === false) {
    const provenance = { matcher: 'MedCAT', confidence: typeof acc === 'number' ? acc : undefined };
    return { status: link ? 'SELECTED' : 'TO_DISAMBIGUATE', link, provenance } as const;
  }
  return markedBy(user, link);
}

/** Meta annotations are an object by name or, in early versions, a list. */
function metaAnnotations(written: unknown): [name: string, value: string][] {
  return Object.entries(isObject(written) ? written : listOf(written)).map(([key, meta]) => [
    firstName(isObject(meta) ? meta.name : undefined) ?? key,
    firstName(isObject(meta) ? meta.value : meta) ?? '',
  ]);
}

/** A person who deletes a concept and adds another on the same words has not rejected the words. */
function withoutReplaced(mentions: Mention[]): Mention[] {
  const keyOf = ({ spans, provenance }: Mention) => `${spansKey(spans)} ${provenance?.author}`;
  const linked = new Set(mentions.filter(({ status }) => status === 'REVIEWED').map(keyOf));
  return mentions.filter((each) => each.status !== 'REJECTED' || !linked.has(keyOf(each)));
}
