import type { Document } from '../model/document';
import type { Link, Meaning, Mention } from '../model/mention';
import { memoize } from '../util/collections';
import type { Input, Line } from '../io/input';
import { Offsets } from '../text/offsets';
import type { Span } from '../text/span';
import { flatMentions, isNumber, joinCells, parseInclusiveSpan } from './columns';
import { firstLines, type CountLoss, type WritableFormat } from './format';
import { joinWithBars, splitAtBars } from './links';
import { loseLayout, loseOtherMetadata } from './losses';
import { parseScore, parseWhole, unquotedCells } from './mentionTable/cells';

/** Mentions without text. Offsets count code points, and ends are inclusive. */
export const neleval: WritableFormat = {
  name: 'neleval',
  title: 'neleval TSV',
  extension: '.tsv',
  detect,
  read,
  write,
};

/** An empty file matches too, as the output of a system that found nothing. */
function detect(head: string): boolean {
  const lines = firstLines(head);
  const mentions = lines
    .map(unquotedCells)
    .filter(([, start, end]) => isNumber(start) && isNumber(end));
  return mentions.length >= lines.length / 2;
}

/** Interns links and classes, which a large file repeats. This saves a third of the memory. */
interface Shared {
  link: (id: string) => Link;
  className: (name: string | undefined) => string | undefined;
}

async function* read(input: Input): AsyncGenerator<Document> {
  // The lines of one document need not be adjacent.
  const documents = new Map<string, Document>();
  const shared: Shared = { link: memoize(parseLink), className: memoize((name) => name) };
  const readLine = ({ text, number }: Line) => {
    if (text.trim() === '') {
      return;
    }
    const cells = unquotedCells(text);
    const mention = input.faultIn(number, () => true) ?? readMention(cells, number, shared);
    if (typeof mention === 'string') {
      input.skip(number, mention);
      return;
    }
    const id = cells[0];
    const document = documents.get(id);
    if (document) {
      document.mentions.push(mention);
    } else {
      const source = { annotationPath: input.path };
      documents.set(id, { id, sections: [], mentions: [mention], source });
    }
  };
  for await (const lines of input.lineBatches()) {
    lines.forEach(readLine);
  }
  yield* documents.values();
}

/** A line has a document id, a start and an end, followed by the candidates. */
const FIRST_CANDIDATE = 3;

/** Parses a line into a mention, or returns an error message. */
function readMention(cells: string[], sourceLine: number, shared: Shared): Mention | string {
  if (cells.length < FIRST_CANDIDATE) {
    return 'expected a document id, a start and an end, separated by tabs';
  }
  const span = readSpan(cells[1], cells[2]);
  if (typeof span === 'string') {
    return span;
  }
  const candidates = cells.slice(FIRST_CANDIDATE);
  const meanings = readCandidates(candidates);
  if (typeof meanings === 'string') {
    return meanings;
  }
  const best = meanings.at(0);
  if (!best) {
    return { spans: [span], status: 'TO_DISAMBIGUATE', meanings, sourceLine };
  }
  return {
    spans: [span],
    className: shared.className(best.className),
    status: 'SELECTED',
    link: shared.link(best.id),
    meanings: meanings.length > 1 ? meanings : [],
    provenance: candidates.length > 1 ? { confidence: best.probability } : undefined,
    sourceLine,
  };
}

/** Also accepts "12.0", which is how a data frame saves 12. */
function readSpan(first: string, last: string): Span | string {
  const span = parseInclusiveSpan(first, last);
  return typeof span === 'string'
    ? parseInclusiveSpan(String(parseWhole(first) ?? first), String(parseWhole(last) ?? last))
    : span;
}

/** Returns the candidates, best first, or an error message. Ties keep the file's order. */
function readCandidates(cells: string[]): Meaning[] | string {
  if (cells.length > 3 && cells.length % 3 !== 0) {
    return 'each of several candidates needs three cells: id, score and type';
  }
  const meanings: Meaning[] = [];
  for (let index = 0; index < cells.length; index += 3) {
    const id = cells[index];
    // A score is required only if there are several candidates to rank.
    const score = cells.at(index + 1) || (cells.length > 3 ? '' : '1');
    const className = cells.at(index + 2);
    if (id === '') {
      return 'a candidate has no id';
    }
    const probability = isNumber(score) ? Number(score) : parseScore(score);
    if (probability === undefined) {
      return `a score must be a number such as 0.5, not "${score}"`;
    }
    meanings.push({ id, probability, className: className || undefined });
  }
  return meanings.length > 1 ? meanings.sort((a, b) => b.probability - a.probability) : meanings;
}

/** As in neleval, every id that starts with NIL is unlinked, even NILE_Corp. */
function parseLink(id: string): Link {
  if (id.startsWith('NIL')) {
    return id === 'NIL' ? { kind: 'nil' } : { kind: 'nil', cluster: id };
  }
  return { kind: 'concepts', ids: splitAtBars(id) };
}

function formatLink(link: Link): string {
  if (link.kind === 'concepts') {
    return joinWithBars(link.ids);
  }
  const { cluster = 'NIL' } = link;
  return cluster.startsWith('NIL') ? cluster : `NIL:${cluster}`;
}

function write(document: Document, lose: CountLoss): string {
  if (document.text !== undefined) {
    lose('texts');
  }
  loseLayout(document, lose);
  loseOtherMetadata(document, undefined, lose);
  const offsets = new Offsets(document.text ?? '', 'codePoints');
  let lines = '';
  for (const [mention, span] of flatMentions(document.mentions, lose)) {
    if (mention.quoted !== undefined) {
      lose('quoted words');
    }
    const { start, end } = offsets.toFile(span);
    lines += joinCells([document.id, start, end - 1, ...candidateCells(mention, lose)]);
  }
  if (lines === '') {
    lose('documents without mentions');
  }
  return lines;
}

function candidateCells(mention: Mention, lose: CountLoss): (string | number)[] {
  const { link, className, meanings, provenance } = mention;
  if (!link) {
    if (className !== undefined || meanings.length > 0) {
      lose('classes and candidates of mentions without a link');
    }
    return [];
  }
  const id = formatLink(link);
  if (link.kind === 'concepts' && id.startsWith('NIL')) {
    lose('links to ids that start with NIL, which neleval takes for no concept');
  }
  const score = provenance?.confidence ?? 1;
  const rivals = meanings.filter((candidate) => candidate.id !== id);
  // Readers take the best-scoring candidate as the link, and each of several needs a type.
  const written = className === undefined ? [] : rivals.filter((r) => r.probability <= score);
  if (written.length < rivals.length) {
    lose('lists of candidates');
  }
  if (className === undefined) {
    return [id, score];
  }
  const triples = written.map((r) => [r.id, r.probability, r.className ?? className]);
  return [id, score, className, ...triples.flat()];
}
