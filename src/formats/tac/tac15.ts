import type { Document } from '../../model/document';
import type { Input } from '../../io/input';
import { parseInclusiveSpan } from '../columns';
import { firstLines, type Format } from '../format';
import { unquotedCells } from '../mentionTable/cells';
import { parseScore, toDocuments, type Query } from './answers';

/** Mentions without text. Offsets count code points, and ends are inclusive. */
export const tac15: Format = { name: 'tac15', title: 'TAC-KBP 2015', detect, read };

const PLACE = /^(\S+): ?(\d+) ?[-–] ?(\d+)$/;

function detect(head: string): boolean {
  const lines = firstLines(head);
  const mentions = lines.map(unquotedCells).filter((row) => row.length > 5 && PLACE.test(row[3]));
  return mentions.length > 0 && mentions.length >= lines.length / 2;
}

async function* read(input: Input): AsyncGenerator<Document> {
  const queries: Query[] = [];
  for await (const { text, number } of input.lines()) {
    const query = text.trim() === '' ? undefined : readLine(unquotedCells(text), number);
    if (typeof query === 'string') {
      input.skip(number, query);
    } else if (query) {
      queries.push(query);
    }
  }
  yield* toDocuments(queries, input);
}

/** Parses a line into a query, or returns an error message. */
function readLine(row: string[], line: number): Query | string {
  const [run, id, name, place = '', link, entityType, mentionType, scoreCell, ...cells] = row;
  const [, documentId, first, last] = PLACE.exec(place) ?? [];
  if (documentId === undefined || !link) {
    return 'expected a run, a mention id, its words, "document:start-end" and a link, with tabs';
  }
  const span = parseInclusiveSpan(first, last);
  if (typeof span === 'string') {
    return span;
  }
  const score = parseScore(scoreCell);
  if (typeof score === 'string') {
    return score;
  }
  const className = [entityType, mentionType].filter(Boolean).join('/') || undefined;
  return {
    id,
    documentId,
    name,
    span,
    answers: [{ id: link, className, score, cells }],
    line,
    run,
  };
}
