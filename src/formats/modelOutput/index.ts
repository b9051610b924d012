import type { Input } from '../../io/input';
import type { Document } from '../../model/document';
import { addTo } from '../../util/collections';
import { omit, type Fields } from '../common/fields';
import { asMetadata, idOfText } from '../common/toolExports';
import { idOfRecord, type Format } from '../format';
import { detect } from './detect';
import { entriesOf } from './entries';
import { recordLayout, sideOfKey } from './keys';
import { AnswerReader, type Answer } from './record';
import { holdersIn } from './shapes';
import { valuesOf } from './sources';
import { withoutTokens } from './tokens';

/**
 * What spaCy, Hugging Face, GLiNER, language models and scripts write. Offsets count code points.
 * The mentions of its documents are `pending`, since many need a text that the file lacks.
 */
export const modelOutput: Format = {
  name: 'json',
  title: "A model's JSON",
  detect,
  read: (input) => read(input, false),
  readTexts: (input) => read(input, true),
};

interface Row {
  value: unknown;
  id?: string;
  text?: string;
  line: number;
}

async function* read(input: Input, textsOnly: boolean): AsyncGenerator<Document> {
  const reader = new AnswerReader(input.side);
  const toDocument = documentMaker(input, textsOnly);
  // The rows of one text need not be adjacent.
  const rowsByText = new Map<string, Row[]>();
  for await (const record of valuesOf(input)) {
    for (const { value, path, id, row } of entriesOf(record.value)) {
      const line = record.lineAt(...path);
      if (row) {
        addTo(rowsByText, `${id ?? ''}\n${row.text ?? ''}`, { value, id, text: row.text, line });
      } else {
        const answer = reader.read(value);
        yield* toDocument({ ...answer, id: answer.id ?? id }, line);
      }
    }
  }
  for (const rows of rowsByText.values()) {
    const [{ id, text, line }] = rows;
    const answer = reader.read(rows.map(({ value }) => value));
    const isOneToOne = answer.mentions.length === rows.length;
    answer.mentions.forEach(
      (mention, index) => (mention.sourceLine = rows[isOneToOne ? index : 0].line),
    );
    yield* toDocument({ ...answer, id, text }, line);
  }
}

/** Returns a reader for single records, in a file whose start did not show that it has answers. */
export function answerRecordReader(input: Input): (record: unknown, line: number) => Document[] {
  const [reader, toDocument] = [new AnswerReader(input.side), documentMaker(input, false)];
  return (record, line) => toDocument(reader.read(record), line);
}

/**
 * Returns the answer that a script has added to a record that Referent wrote, such as a document of
 * the gold. The record's own mentions were then only the model's input.
 */
export function addedAnswerIn(record: Fields): Fields | undefined {
  const added = omit(record, 'mentions', 'format', 'version', 'sections', 'sentences', 'metadata');
  const { mentions } = recordLayout(added);
  const isAnswer = (key: string) => mentions.includes(key) || sideOfKey(key) === 'system';
  return holdersIn(added).some(isAnswer) ? added : undefined;
}

function documentMaker(input: Input, textsOnly: boolean) {
  const repeats = new Map<string, number>();
  let count = 0;
  // A corpus may have a sentence twice, and each copy is scored.
  const madeUpId = (text: string | undefined) => {
    const id = text === undefined ? idOfRecord(input, count) : idOfText(text);
    const number = (repeats.get(id) ?? 0) + 1;
    if (input.isScored) {
      repeats.set(id, number);
    }
    return number === 1 ? id : `${id}-${number}`;
  };
  return (written: Answer, line: number): Document[] => {
    count++;
    const { id, text, mentions, faults, failure, notices, rest } = withoutTokens(written);
    if (!textsOnly) {
      notices.forEach((notice) => input.warnOnce(line, notice));
      (failure === undefined ? faults : [failure]).forEach((fault) => input.skip(line, fault));
    }
    // A system's document without an answer keeps its place, so that the others pair by order.
    if (failure !== undefined && !textsOnly && input.side !== 'system') {
      return [];
    }
    const isRead = !textsOnly && failure === undefined;
    return [
      {
        id: id ?? madeUpId(text),
        text,
        sections: [],
        mentions: [],
        pending: isRead ? mentions.map((mention) => ({ sourceLine: line, ...mention })) : [],
        metadata: asMetadata('json', rest),
        source: { annotationPath: input.path, ...(id === undefined && { hasMadeUpId: true }) },
      },
    ];
  };
}
