import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { asWholeFile, type Document } from '../../model/document';
import type { Link, Mention, Status } from '../../model/mention';
import { groupBy } from '../../text/collections';
import type { Input } from '../../text/input';
import { quote } from '../../text/span';
import { codePointsIn } from '../../text/strings';
import { idOfInput } from '../format';
import { placeMentions, type WrittenMention } from '../placing';
import {
  isSpanEntry,
  parseEntry,
  spellEntry,
  type Entry,
  type SpanEntry,
  type Statement,
} from './entries';
import { extrasOf, NO_CLASS, NOTE_TYPE, STATUS_TYPE } from './extras';
import { joinAtLineBreaks, onOneLine } from './fragments';
import { linkOf, referencesFor } from './references';
import { eventsByTrigger, resolving } from './targets';

type Numbered<Item> = Item & { line: number };

export async function* read(input: Input): AsyncGenerator<Document> {
  const entries = await readEntries(input);
  const textInput = await findText(input);
  const text = await textInput?.text();
  const mentions = placeSpans(entries, text, input);
  const statements = resolving(
    entries.filter((entry): entry is Numbered<Statement> => !isSpanEntry(entry)),
    new Set(mentions.keys()),
    ({ line }, id) => input.skip(line, `this refers to ${id}, which is missing or was skipped`),
  );
  const others = applyStatements(mentions, statements, text, input);
  keepIds(mentions, others);
  const lines = others.map((statement) => spellEntry(statement).slice(0, -1));
  const stretches = text ? asWholeFile(text) : [];
  yield {
    id: idOfInput(input),
    text,
    sections: [],
    mentions: [...mentions.values()],
    metadata: lines.length > 0 ? { brat: { lines } } : undefined,
    source: { annotationPath: input.path, textPath: textInput?.path, stretches },
  };
}

async function findText(input: Input): Promise<Input | undefined> {
  const ownName = basename(input.name);
  const name = `${ownName.replace(/\.[^.]+(\.gz)?$/i, '')}.txt`;
  for (const candidate of [name, `${name}.gz`].filter((each) => each !== ownName)) {
    const found = await input.beside(candidate);
    if (found) {
      return found;
    }
  }
  input.warn(undefined, 'there is no .txt of the same name beside it, so offsets are not checked');
  return undefined;
}

async function readEntries(input: Input): Promise<Numbered<Entry>[]> {
  const entries: Numbered<Entry>[] = [];
  const lineOfId = new Map<string, number>();
  for await (const { text, number: line } of input.lines()) {
    if (text.trim() === '') {
      continue;
    }
    const entry = parseEntry(text);
    if (typeof entry === 'string') {
      if (!continueQuote(entries.at(-1), text)) {
        input.skip(line, entry);
      }
    } else if (entry.id !== '*' && lineOfId.has(entry.id)) {
      input.skip(line, `${entry.id} is already the id of line ${lineOfId.get(entry.id)}`);
    } else {
      lineOfId.set(entry.id, line);
      entries.push({ ...entry, line });
    }
  }
  return entries;
}

/** Some tools write a span's line breaks into its quote. The rest then stands on the next lines. */
function continueQuote(entry: Entry | undefined, rest: string): boolean {
  if (entry?.kind !== 'span' || !entry.tail) {
    return false;
  }
  const tail = `${entry.tail}\n${rest}`;
  const fits = codePointsIn(tail) <= quoteLength(entry);
  if (fits) {
    entry.tail = tail;
  }
  return fits;
}

/** In code points, with a blank between fragments. */
function quoteLength({ spans }: SpanEntry): number {
  return spans.reduce((length, { start, end }) => length + end - start, spans.length - 1);
}

/** The mentions by id, as yet without links. */
function placeSpans(
  entries: Numbered<Entry>[],
  text: string | undefined,
  input: Input,
): Map<string, Mention> {
  const spanEntries = entries.filter((entry): entry is Numbered<SpanEntry> => isSpanEntry(entry));
  const written = spanEntries.map((entry): WrittenMention => ({
    spans: entry.spans,
    quoted: quoteOf(entry, input),
    className: entry.type === NO_CLASS ? undefined : entry.type,
    status: 'TO_DISAMBIGUATE',
    meanings: [],
    sourceLine: entry.line,
  }));
  const placed = placeMentions(text, written, { unit: 'codePoints' }, input);
  const byLine = new Map(placed.map((mention) => [mention.sourceLine, mention]));
  const mentions = new Map<string, Mention>();
  for (const { id, line } of spanEntries) {
    const mention = byLine.get(line);
    if (mention) {
      mentions.set(id, { ...mention, spans: joinAtLineBreaks(text ?? '', mention.spans) });
    }
  }
  return mentions;
}

/** The words may hold tabs themselves, so only their length tells where further cells start. */
function quoteOf(entry: Numbered<SpanEntry>, input: Input): string | undefined {
  const characters = Array.from(entry.tail ?? '');
  const length = quoteLength(entry);
  if (characters[length] === '\t' && characters.splice(length).join('').trim() !== '') {
    input.warnOnce(entry.line, 'cells after the words of a span are left out');
  }
  const quoted = characters.join('');
  return quoted.trim() === '' ? undefined : quoted;
}

/** Gives the mentions their links, notes and statuses, and returns the other statements. */
function applyStatements(
  mentions: Map<string, Mention>,
  statements: Numbered<Statement>[],
  text: string | undefined,
  input: Input,
): Statement[] {
  const byTarget = groupBy(statements, ({ targets }) => targets[0].id);
  const events = eventsByTrigger(statements);
  const applied = new Set<Statement | undefined>();
  for (const [id, mention] of mentions) {
    const own = [id, events.get(id)].flatMap((target) => byTarget.get(target ?? '') ?? []);
    const normalisations = own.filter(({ kind }) => kind === 'normalisation');
    const note = own.find(({ kind, type }) => kind === 'note' && type === NOTE_TYPE);
    const decision = own.find(({ kind, type }) => kind === 'attribute' && type === STATUS_TYPE);
    setLink(mention, normalisations, text ? onOneLine(quote(text, mention.spans)) : '');
    mention.note = note?.tail || undefined;
    mention.status = statusOf(mention.link, decision, input);
    [...normalisations, note, decision].forEach((statement) => applied.add(statement));
  }
  return statements.filter((statement) => !applied.has(statement));
}

function setLink(mention: Mention, normalisations: Statement[], words: string): void {
  const references = normalisations.map(({ type, value = '', tail = '' }) => {
    return { type, value, name: tail };
  });
  mention.link = linkOf(references);
  if (!isDeepStrictEqual(references, referencesFor(mention.link, words))) {
    mention.metadata = { brat: { references } };
  }
}

/** Someone may have changed the link in brat, and left the status as it was. */
function statusOf(
  link: Link | undefined,
  decision: Numbered<Statement> | undefined,
  input: Input,
): Status {
  const decided = link ? 'REVIEWED' : 'NOT_SURE';
  if (decision?.value === decided) {
    return decided;
  }
  if (decision) {
    const mention = `a mention ${link ? 'with' : 'without'} a link`;
    input.warn(decision.line, `the status of ${mention} can only be ${decided}; it is left out`);
  }
  return link ? 'SELECTED' : 'TO_DISAMBIGUATE';
}

function keepIds(mentions: Map<string, Mention>, statements: Statement[]): void {
  const needed = new Set(statements.flatMap(({ targets }) => targets.map(({ id }) => id)));
  [...mentions].forEach(([id, mention], index) => {
    if (needed.has(id) || id !== `T${index + 1}`) {
      mention.metadata = { brat: { id, ...extrasOf(mention.metadata) } };
    }
  });
}
