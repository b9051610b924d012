import * as v from 'valibot';
import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import type { Input } from '../io/input';
import {
  checkShape,
  newerVersionMessage,
  parseJson,
  parseJsonLine,
  verbatimObject,
} from '../io/json';
import { Offsets } from '../text/offsets';
import { InputError } from '../util/problems';
import { extent, quote } from '../text/span';
import { shorten } from '../util/strings';
import { isObject, type Fields } from './common/fields';
import { firstObject, firstRecords } from './common/jsonHead';
import { firstLines, type WritableFormat } from './format';
import { readJsonLines, readWholeJson } from './jsonRecords';
import { layoutFromStored, layoutToStored, storedLayoutEntries } from './layout';
import { normalizeRecord } from './looseRecords';
import { addedAnswerIn, answerRecordReader } from './modelOutput';
import { skipMisplaced } from './placing';
import {
  fromStored,
  linkFault,
  spanToStored,
  quotingMentionJson,
  spansFromStored,
  toStoredAt,
  versionFor,
} from './mentionJson';
import { liftBratAttributes } from './storedAttributes';
import { keysOfMentions } from './textFields';

const FORMAT = 'referent-document';
const VERSIONS = [1, 2];
const VERSION = Math.max(...VERSIONS);

const OWN_KEYS = new RegExp(`${FORMAT}|"mentions":\\s*\\[\\s*\\{[^{}]*"(spans|status)":`);

const versionSchema = v.object({ version: v.number() });

/** `{"id", "text"}` alone is enough, so that any script can feed `annotate`. */
const documentSchema = v.strictObject({
  format: v.optional(v.literal(FORMAT)),
  version: v.optional(v.picklist(VERSIONS)),
  id: v.union([v.string(), v.number()]),
  text: v.optional(v.string()),
  ...storedLayoutEntries,
  mentions: v.optional(v.array(quotingMentionJson)),
  metadata: v.optional(verbatimObject),
});

type StoredDocument = v.InferOutput<typeof documentSchema>;

/** One whole document a line, so that a file can be cut anywhere. Offsets count code points. */
export const referent: WritableFormat = {
  name: 'referent',
  title: 'Referent JSON Lines',
  extension: '.jsonl',
  detect,
  read: (input) => read(input, false),
  readTexts: (input) => read(input, true),
  write,
};

function detect(head: string): boolean {
  const lines = firstLines(head, 2);
  const [first = ''] = lines;
  const startsLikeOurs = /^\s*\{\s*"(format":\s*"referent-document"|id":|text":)/.test(first);
  // The head may end inside a long first line, which then cannot be validated.
  const isCut = !/[\r\n]/.test(head.trimStart()) && parseJson(first).fault !== undefined;
  const fits = (line: string) => parseJsonLine(documentSchema, line).fault === undefined;
  // Claim a file whose first record is invalid but looks like this format, so its error is
  // reported.
  const isFaulty = () => OWN_KEYS.test(first) || lines.slice(1).some(fits);
  return (
    fits(first) ||
    firstRecords(head).some(hasOurMentions) ||
    (startsLikeOurs && (isCut || isFaulty()))
  );
}

function hasOurMentions({ mentions }: Fields): boolean {
  return Array.isArray(firstObject(mentions).spans);
}

async function* read(input: Input, textsOnly: boolean): AsyncGenerator<Document> {
  // Detect a JSON array, or one object that spans several lines.
  const [first = '', second = '{}'] = firstLines(input.head, 2).map((line) => line.trim());
  const goesOn = first.startsWith('{') && '[{,'.includes(first.slice(-1));
  const isWhole = first.startsWith('[') || (goesOn && !/^\{.*\}$/.test(second));
  const readAnswer = answerRecordReader(input);
  for await (const record of (isWhole ? readWholeJson : readJsonLines)(input, losesDigits)) {
    const line = record.lineAt();
    const answer =
      input.side === 'system' &&
      isWrittenByUs(record.value) &&
      hasAddedFields(record.value) &&
      addedAnswerIn(record.value);
    if (answer) {
      input.warnOnce(
        line,
        'the answer that was added to each record is read, and not its "mentions"',
      );
      yield* readAnswer(answer, line);
      continue;
    }
    const stored = checkRecord(record.value, input, line, textsOnly);
    if (stored.fault === undefined) {
      yield toDocument(stored.value, input, line);
    } else if (!textsOnly && isAnswer(record.value)) {
      yield* readAnswer(record.value, line);
    } else {
      input.skip(line, stored.fault);
    }
  }
}

function isWrittenByUs(record: unknown): record is Fields {
  return isObject(record) && record.format === FORMAT && v.is(v.picklist(VERSIONS), record.version);
}

function hasAddedFields(record: Fields): boolean {
  return Object.keys(record).some((key) => !Object.hasOwn(documentSchema.entries, key));
}

/** A long text, or many without mentions, can hide from detection that a model wrote the file. */
function isAnswer(record: unknown): boolean {
  const isOurs = (fields: Fields) =>
    fields.format === FORMAT || 'spans' in firstObject(fields.mentions);
  return isObject(record) && !isOurs(record) && keysOfMentions(record).length > 0;
}

function checkRecord(value: unknown, input: Input, line: number, textsOnly: boolean) {
  const strict = checkShape(documentSchema, value);
  if (strict.fault === undefined || !isObject(value)) {
    return strict;
  }
  // A corpus of texts may have a "version" of its own.
  const isOurs = value.format === FORMAT || hasOurMentions(value) || !('text' in value);
  if (isOurs && v.is(versionSchema, value) && value.version > VERSION) {
    throw new InputError(input.name, line, newerVersionMessage(value.version, VERSION));
  }
  const onUnknownKey = (key: string) =>
    input.warnOnce(line, `"${shorten(key)}" is not a known key; it is kept as metadata`);
  const normalized = normalizeRecord(value, { textsOnly, side: input.side, onUnknownKey });
  return normalized.fault === undefined ? checkShape(documentSchema, normalized.value) : normalized;
}

/**
 * Whether parsing would round an integer. The writer prints 1e20 in full, and it must stay a
 * number.
 */
function losesDigits(digits: string): boolean {
  return String(Number(digits)) !== digits && !Number.isSafeInteger(Number(digits));
}

function toDocument(stored: StoredDocument, input: Input, line: number): Document {
  const { text } = stored;
  const offsets = new Offsets(text ?? '', 'codePoints');
  const isSameUnit = offsets.length === (text?.length ?? 0);
  const mentions: Mention[] = [];
  stored.mentions?.forEach((record, index) => {
    const spans = spansFromStored(record.spans);
    const mention = fromStored(
      record,
      isSameUnit ? spans : spans.map((span) => offsets.fromFile(span)),
    );
    mention.sourceLine = line;
    const badLink = linkFault(record);
    const badQuote = quoteFault(text, mention, record.text);
    if (badLink !== undefined) {
      input.skip(line, `mention ${index + 1}: ${badLink}`);
    } else if (badQuote !== undefined) {
      mentions.push(...skipMisplaced(mention, `mention ${index + 1}: ${badQuote}`, input));
    } else {
      const isQuoted = text === undefined && record.text !== undefined;
      mentions.push(isQuoted ? { ...mention, quoted: record.text } : mention);
    }
  });
  return {
    id: String(stored.id),
    text,
    ...layoutFromStored(stored, offsets),
    mentions,
    metadata: liftBratAttributes(mentions, stored.metadata),
    source: { annotationPath: input.path },
  };
}

function quoteFault(text: string | undefined, { spans }: Mention, quoted: string | undefined) {
  if (text === undefined) {
    return undefined;
  }
  if (extent(spans).end > text.length) {
    return 'its span ends after the text';
  }
  const actual = quote(text, spans);
  return (quoted ?? actual) === actual ? undefined : `its span covers "${actual}", not "${quoted}"`;
}

function write(document: Document): string {
  const { id, text } = document;
  const offsets = new Offsets(text ?? '', 'codePoints');
  const stored: StoredDocument = {
    format: FORMAT,
    version: versionFor(document.mentions),
    id,
    text,
    ...layoutToStored(document, offsets),
    mentions: document.mentions.map((mention) =>
      toStoredAt(
        mention.spans.map((span) => spanToStored(offsets.toFile(span))),
        text === undefined ? mention.quoted : quote(text, mention.spans),
        mention,
      ),
    ),
    metadata: document.metadata,
  };
  return `${JSON.stringify(stored)}\n`;
}
