// Shared by the TAC formats: merges scored answers into one mention for each span.
import type { Document } from '../../model/document';
import { linkTo, type Link, type Mention } from '../../model/mention';
import { groupBy } from '../../util/collections';
import type { Input } from '../../io/input';
import { spansKey, type Span } from '../../text/span';
import { splitAtBars } from '../links';
import { parseScore as parseNumber } from '../mentionTable/cells';
import { placeMentions } from '../placing';

export interface Answer {
  id: string;
  className?: string;
  score?: number;
  /** The remaining cells, such as the genre. */
  cells: string[];
}

/** A query up to 2014, or a line from 2015 on. */
export interface Query {
  id: string;
  documentId: string;
  /** The mention's words. */
  name: string;
  span: Span;
  answers: Answer[];
  line: number;
  /** The id of the system run that wrote the line. */
  run?: string;
}

/** Returns the score in a cell, undefined if it is empty, or an error message. */
export function parseScore(cell = ''): number | undefined | string {
  return cell === ''
    ? undefined
    : (parseNumber(cell) ?? `a score must be a number such as 0.5, not "${cell}"`);
}

export function* toDocuments(queries: Query[], input: Input): Generator<Document> {
  for (const [id, ofDocument] of groupBy(queries, ({ documentId }) => documentId)) {
    const bySpan = groupBy(ofDocument, ({ span }) => spansKey([span]));
    const written = [...bySpan.values()].map((onSpan) => {
      return { ...toMention(onSpan), quoted: onSpan[0].name || undefined };
    });
    const mentions = placeMentions(undefined, written, { unit: 'codePoints' }, input);
    yield { id, sections: [], mentions, source: { annotationPath: input.path } };
  }
}

/** Merges queries with the same span. The best-scoring answer is the link; ties go to the first. */
export function toMention(queries: Query[]): Mention {
  const [{ span, name, line, run }] = queries;
  const scoreOf = ({ score = 1 }: Answer) => score;
  const ranked = queries.flatMap(({ answers }) => answers).sort((a, b) => scoreOf(b) - scoreOf(a));
  const meanings = [...groupBy(ranked, ({ id }) => id).values()].map(([answer]) => {
    return { id: answer.id, probability: scoreOf(answer), className: answer.className };
  });
  const best = ranked.at(0);
  const tac = {
    ids: queries.map(({ id }) => id),
    name,
    ...(run !== undefined && { run }),
    ...(best?.cells.length && { cells: best.cells }),
  };
  return {
    spans: [span],
    className: best?.className,
    status: best ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link: best && linkOf(best.id),
    meanings: meanings.length > 1 ? meanings : [],
    provenance: best?.score === undefined ? undefined : { confidence: best.score },
    metadata: { tac },
    sourceLine: line,
  };
}

/** As in TAC's scorer, every id that starts with NIL is unlinked. */
function linkOf(id: string): Link {
  if (!id.startsWith('NIL')) {
    return linkTo(...splitAtBars(id));
  }
  return { kind: 'nil', ...(id !== 'NIL' && { cluster: id }) };
}
