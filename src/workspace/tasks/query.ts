import { PlaceFinder } from '../../evaluate/places';
import type { Place } from '../../evaluate/places';
import { formatQuery } from '../../kb/query/query';
import { resolveQuery, type ResolvedQuery } from '../../kb/query/resolve';
import { admits, queryMatcher, type QueryMatch } from '../../kb/query/select';
import type { Document } from '../../model/document';
import { compareMentions, type Mention, type Status } from '../../model/mention';
import { asRead, plainWords } from '../../text/runningText';
import { extent, spansKey, type Span } from '../../text/span';
import { counted } from '../../util/strings';
import { readConfig } from '../config/config';
import type { JobContext } from '../../util/jobContext';
import { asInEditor } from '../learning/learning';
import { loadSearchableVocabulary, type Vocabulary } from '../vocabulary/vocabulary';
import type { ProjectRequest } from './projectIndex';
import { workspaceTexts, type EditedText } from './workspaceTexts';

/** How much of the text on each side of a mention comes with it, in UTF-16 code units. */
const CONTEXT_LENGTH = 80;

export interface QueryHit {
  document: string;
  /** Absent if the input format does not record it. */
  place?: Place;
  spans: Span[];
  /** Absent in formats that hold offsets alone. */
  words?: { before: string; text: string; after: string };
  status: Status;
  /** The mention's concepts or candidates that the query covers. */
  concepts: { id: string; name: string }[];
  distance: number;
}

/** Mentions of the query's concepts that were left out, and a wider query that finds them. */
export interface LeftOut {
  /** "3 ambiguous mentions". */
  summary: string;
  query: string;
}

/** Runs one query over documents, one at a time. */
export class QueryRun {
  private readonly resolved: ResolvedQuery;
  private readonly matchOf: (mention: Mention) => QueryMatch | undefined;
  private readonly places = new PlaceFinder();
  private readonly omitted = {
    ambiguous: { count: 0, maxDistance: 0 },
    fuzzy: { count: 0, maxDistance: 0 },
  };

  /** Throws a `QueryError`. */
  constructor(vocabulary: Vocabulary, query: string) {
    this.resolved = resolveQuery(vocabulary, query);
    this.matchOf = queryMatcher(vocabulary.knowledgeBase, this.resolved);
  }

  /** Returns the hits in text order, without duplicates. */
  hitsIn(document: Document): QueryHit[] {
    const seen = new Set<string>();
    const hits: QueryHit[] = [];
    for (const mention of document.mentions.toSorted(compareMentions)) {
      const match = this.matchOf(mention);
      if (!match) {
        continue;
      }
      const key = JSON.stringify([spansKey(mention.spans), match.concepts.map(({ id }) => id)]);
      if (!admits(this.resolved.query, match)) {
        this.countOmitted(match);
      } else if (!seen.has(key)) {
        seen.add(key);
        hits.push(this.toHit(document, mention, match));
      }
    }
    return hits;
  }

  /** Counts what was left out, so that a name with only ambiguous mentions does not seem unused. */
  leftOut(): LeftOut[] {
    const { query } = this.resolved;
    return Object.entries(this.omitted)
      .filter(([, { count }]) => count > 0)
      .map(([kind, { count, maxDistance }]) => ({
        summary: counted(count, `${kind} mention`),
        query: formatQuery({ ...query, ambiguous: kind === 'ambiguous', maxDistance }),
      }));
  }

  private countOmitted({ ambiguous, distance }: QueryMatch): void {
    // A query for ambiguous mentions leaves out the linked ones on purpose.
    if (ambiguous || !this.resolved.query.ambiguous) {
      const tally = ambiguous ? this.omitted.ambiguous : this.omitted.fuzzy;
      tally.count++;
      tally.maxDistance = Math.max(tally.maxDistance, distance);
    }
  }

  private toHit(
    document: Document,
    mention: Mention,
    { concepts, distance }: QueryMatch,
  ): QueryHit {
    const { spans, status } = mention;
    return {
      document: document.id,
      place: this.places.find({ document, mention }),
      spans,
      words: document.text === undefined ? undefined : wordsInContext(document.text, spans),
      status,
      concepts: concepts.map(({ id, name }) => ({ id, name })),
      distance,
    };
  }
}

/** A word that the edge of the context cuts is left out, as is half a character. */
function wordsInContext(source: string, inSource: Span[]): QueryHit['words'] {
  const { text, spans } = asRead(source, inSource);
  const { start, end } = extent(spans);
  const before = text.slice(Math.max(0, start - CONTEXT_LENGTH), start);
  const after = text.slice(end, end + CONTEXT_LENGTH);
  const isCutAfter = end + CONTEXT_LENGTH < text.length;
  return {
    before: start > CONTEXT_LENGTH ? before.replace(/^\S*\s+|^[\udc00-\udfff]?/, '…') : before,
    text: plainWords(text, spans),
    after: isCutAfter ? after.replace(/\s+\S*$|[\ud800-\udbff]?$/, '…') : after,
  };
}

export interface QueryRequest extends ProjectRequest {
  query: string;
  edited: EditedText[];
  /** Hits past this many are only counted. */
  limit: number;
}

export interface QueryResult {
  hits: QueryHit[];
  total: number;
  /** How many texts have a hit. */
  texts: number;
  leftOut: LeftOut[];
}

export async function queryWorkspace(
  { configPath, annotator, query, edited, limit }: QueryRequest,
  context: JobContext,
): Promise<QueryResult> {
  // The editor has loaded the same project, and shows its problems already.
  const quiet = { ...context, report: () => undefined };
  const config = await readConfig(configPath, quiet.report, annotator);
  const vocabulary = await loadSearchableVocabulary(config.vocabulary, quiet);
  const run = new QueryRun(vocabulary, query);
  const result = { hits: [] as QueryHit[], total: 0, texts: 0 };
  const linker = await asInEditor(vocabulary.linker, config.vocabulary);
  const workspace = { configPath, config, linker, edited };
  for await (const document of workspaceTexts(workspace, context)) {
    const hits = run.hitsIn(document);
    result.hits.push(...hits.slice(0, limit - result.hits.length));
    result.total += hits.length;
    result.texts += Math.sign(hits.length);
  }
  return { ...result, leftOut: run.leftOut() };
}
