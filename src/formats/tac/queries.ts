import { basename } from 'node:path';
import type { Document } from '../../model/document';
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { codePointsIn } from '../../util/strings';
import { parseOffsets } from '../columns';
import type { Format } from '../format';
import { childText, firstElementNames, readXmlRecords, type XmlElement } from '../../io/xml';
import { toDocuments, toMention, type Query } from './answers';
import { isLinkFile, readLinkFile } from './linkFile';

/** Queries in XML, with their links in a tab file. No text. Ends are inclusive. */
export const tac: Format = {
  name: 'tac',
  title: 'TAC-KBP 2009 to 2014',
  detect: (head) => isQueryFile(head) || isLinkFile(head),
  read,
  mainFilesOf,
};

/** The name endings of paired files. The first three are the Linguistic Data Consortium's. */
const ENDINGS = [
  { xml: 'queries.xml', tab: 'KB_links.tab' },
  { xml: 'queries.xml', tab: 'links.tab' },
  { xml: 'queries.xml', tab: 'query_types.tab' },
  { xml: '.xml', tab: '.tab' },
];

/** Several runs may share one query file with this name. */
const SHARED_QUERIES = 'queries.xml';

function isQueryFile(head: string): boolean {
  return firstElementNames(head)[0] === 'kbpentlink';
}

function mainFilesOf(companion: string): string[] {
  return partnersOf(companion, 'tab', 'xml').slice(0, 1);
}

function partnersOf(file: string, from: 'xml' | 'tab', to: 'xml' | 'tab'): string[] {
  const [, unzipped, zip = ''] = /^(.*?)(\.gz)?$/s.exec(file) ?? [];
  return ENDINGS.filter((ending) => unzipped.endsWith(ending[from])).map(
    (ending) => unzipped.slice(0, -ending[from].length) + ending[to] + zip,
  );
}

async function firstBeside(input: Input, names: string[]): Promise<Input | undefined> {
  for (const name of names) {
    const found = await input.beside(name);
    if (found) {
      return found;
    }
  }
  return undefined;
}

/**
 * Opens the link file. Warns if there are several, because the user may have named a different one.
 */
async function linksBeside(xml: Input): Promise<Input | undefined> {
  let chosen: Input | undefined;
  for (const name of partnersOf(basename(xml.name), 'xml', 'tab')) {
    const found = await xml.beside(name);
    if (chosen && found) {
      await found.close();
      xml.warn(undefined, `the links are read from ${basename(chosen.name)}, not from ${name}`);
    }
    chosen ??= found;
  }
  return chosen;
}

async function openPair(input: Input): Promise<{ xml: Input; tab?: Input }> {
  const name = basename(input.name);
  if (/^\s*</.test(input.head)) {
    return { xml: input, tab: await linksBeside(input) };
  }
  const sameStem = `${name.replace(/\.\w+(\.gz)?$/, '')}.xml`;
  const names = new Set([...partnersOf(name, 'tab', 'xml'), sameStem, SHARED_QUERIES]);
  const xml = await firstBeside(input, [...names]);
  if (!xml) {
    await input.close();
    const message = `these TAC links need their queries beside them, in ${[...names].join(' or ')}`;
    throw new InputError(input.name, undefined, message);
  }
  return { xml, tab: input };
}

interface XmlQuery extends Query {
  hasOffsets: boolean;
}

async function* read(input: Input): AsyncGenerator<Document> {
  const { xml, tab } = await openPair(input);
  let queries: XmlQuery[];
  try {
    const byId = await readQueries(xml);
    queries = [...byId.values()].filter((query) => query !== undefined);
    const answers = tab && (await readLinkFile(tab, new Set(byId.keys())));
    for (const query of queries) {
      query.answers = answers?.get(query.id) ?? query.answers;
    }
  } finally {
    await tab?.close();
  }
  reportUnanswered(queries, xml, tab);
  const placed = queries.filter(({ hasOffsets }) => hasOffsets);
  yield* toDocuments(withExclusiveEnds(placed, xml), xml);
  for (const query of queries.filter(({ hasOffsets }) => !hasOffsets)) {
    yield asOwnDocument(query, xml);
  }
}

/**
 * Returns the queries by id. A skipped query maps to undefined, so its links are not reported too.
 */
async function readQueries(xml: Input): Promise<Map<string, XmlQuery | undefined>> {
  const queries = new Map<string, XmlQuery | undefined>();
  for await (const element of readXmlRecords(xml)) {
    const id = element.attributes.id?.trim() ?? '';
    if (queries.has(id) && id !== '') {
      xml.skip(element.line, `there is a query "${id}" already`);
      continue;
    }
    const query = readQuery(id, element, xml);
    if (typeof query === 'string') {
      xml.skip(element.line, query);
    }
    queries.set(id, typeof query === 'string' ? undefined : query);
  }
  return queries;
}

const FIELDS = ['name', 'docid', 'beg', 'end', 'entity'];

/** Parses a query, with its end offset as written, or returns an error message. */
function readQuery(id: string, element: XmlElement, xml: Input): XmlQuery | string {
  const [name = '', documentId, first, last, entity] = FIELDS.map((field) =>
    childText(element, field)?.trim(),
  );
  const hasOffsets = first !== undefined || last !== undefined;
  if (element.name !== 'query' || !id || !documentId || !(hasOffsets || name)) {
    return 'expected a <query> with an id, a <docid>, and a <name> or <beg> and <end>';
  }
  for (const child of element.children.filter((each) => !FIELDS.includes(each.name))) {
    xml.warnOnce(child.line, `the <${child.name}> of queries is left out`);
  }
  const span = hasOffsets ? parseOffsets(first, last) : { start: 0, end: name.length };
  if (typeof span === 'string') {
    return span;
  }
  // The training queries of 2010 have their link with them.
  const answers = entity ? [{ id: entity, cells: [] }] : [];
  return { id, documentId, name, span, answers, line: element.line, hasOffsets };
}

function reportUnanswered(queries: Query[], xml: Input, tab: Input | undefined): void {
  const unanswered = queries.filter(({ answers }) => answers.length === 0);
  if (unanswered.length > 0) {
    const wanted = partnersOf(basename(xml.name), 'xml', 'tab').at(-1) ?? 'tab file';
    const cause = tab ? `in ${basename(tab.name)}` : `since there is no ${wanted} beside this file`;
    const count = `${unanswered.length} of ${queries.length} queries`;
    xml.warn(unanswered[0].line, `${count} have no link ${cause}`);
  }
}

/** Ends are inclusive, except in the 2011 data. The lengths of the names show which applies. */
function withExclusiveEnds(queries: Query[], xml: Input): Query[] {
  const exclusive = queries.filter(
    ({ name, span }) => name !== '' && span.end - span.start === codePointsIn(name),
  );
  if (exclusive.length > queries.length / 2) {
    xml.warn(exclusive[0].line, 'by the names, the ends are exclusive; they are read so');
    return queries;
  }
  return queries.map((query) => ({ ...query, span: { ...query.span, end: query.span.end + 1 } }));
}

/** The earliest years give a name without offsets, so each query is scored as its own document. */
function asOwnDocument(query: Query, xml: Input): Document {
  xml.warnOnce(query.line, 'each query without offsets is a document, with its name as the text');
  return {
    id: query.id,
    text: query.name,
    sections: [],
    mentions: [toMention([query])],
    metadata: { tac: { docid: query.documentId } },
    source: { annotationPath: xml.path },
  };
}
