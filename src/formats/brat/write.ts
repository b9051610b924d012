import { isDeepStrictEqual } from 'node:util';
import type { Document } from '../../model/document';
import { isDecided, linkedIds, type Mention } from '../../model/mention';
import { Offsets } from '../../text/offsets';
import { quote, spansKey, type Span } from '../../text/span';
import type { CountLoss } from '../format';
import { loseLayout, loseMissingText, loseOtherMetadata } from '../losses';
import { parseEntry, type Entry, type Statement } from './entries';
import { extrasOf, NO_CLASS, NOTE_TYPE, STATUS_TYPE, type Reference } from './extras';
import { BLANKS, isBlank, joinAtLineBreaks, onOneLine, splitAtLineBreaks } from './fragments';
import { isAccepted, linkOf, referencesFor } from './references';
import { eventsByTrigger, resolving } from './targets';

interface Written {
  id: string;
  mention: Mention;
  fragments: Span[];
}

/** What is said about one mention, as yet without an id and a target. */
type Remark = Pick<Statement, 'type' | 'value' | 'tail'> & { kind: keyof typeof REMARK_PREFIXES };

const REMARK_PREFIXES = { normalisation: 'N', attribute: 'A', note: '#' };

/** Each span with its links, note and status, and then what the document has kept from brat. */
export function entriesOf(document: Document, lose: CountLoss): Entry[] {
  countDocumentLosses(document, lose);
  const { text } = document;
  const kept = keptStatements(document, lose);
  const ids = new FreshIds(kept.flatMap(({ id, targets }) => [id, ...targets.map((t) => t.id)]));
  const written = writtenMentions(document, ids, lose);
  const statements = resolving(kept, new Set(written.map(({ id }) => id)), ({ kind }) =>
    lose(`brat ${kind}s that refer to something removed`),
  );
  const events = eventsByTrigger(statements);
  const offsets = new Offsets(text ?? '', 'codePoints');
  const types = new Map<string, string>();
  const entries: Entry[] = [];
  for (const { id, mention, fragments } of written) {
    const type = typeOf(mention, events.has(id), lose);
    const words = text === undefined ? '' : quote(text, fragments);
    const spans = fragments.map((fragment) => offsets.toFile(fragment));
    const targets = [{ id: events.get(id) ?? id }];
    types.set(id, type);
    entries.push({ kind: 'span', id, type, spans, tail: words });
    for (const remark of remarksOn(mention, words, lose)) {
      entries.push({ ...remark, id: ids.next(REMARK_PREFIXES[remark.kind]), targets });
    }
  }
  return entries.concat(statements.map((statement) => withTriggerType(statement, types)));
}

/** Hands out ids that no kept line has or refers to. */
class FreshIds {
  private readonly taken: Set<string>;
  private readonly lastNumbers = new Map<string, number>();

  constructor(taken: string[]) {
    this.taken = new Set(taken);
  }

  reserve(id: string): void {
    this.taken.add(id);
  }

  next(prefix: string, atLeast = 1): string {
    let number = Math.max(atLeast, (this.lastNumbers.get(prefix) ?? 0) + 1);
    while (this.taken.has(`${prefix}${number}`)) {
      number++;
    }
    this.lastNumbers.set(prefix, number);
    return `${prefix}${number}`;
  }
}

function keptStatements({ metadata }: Document, lose: CountLoss): Statement[] {
  const statements: Statement[] = [];
  for (const line of extrasOf(metadata).lines ?? []) {
    const entry = parseEntry(onOneLine(line));
    if (typeof entry === 'string' || entry.kind === 'span') {
      lose('unreadable brat lines in metadata');
    } else {
      statements.push(entry);
    }
  }
  return statements;
}

/** A mention keeps the id that it was read with. Its copies get new ones. */
function writtenMentions({ text, mentions }: Document, ids: FreshIds, lose: CountLoss): Written[] {
  const owners = new Map<string, Mention>();
  const writable: Omit<Written, 'id'>[] = [];
  for (const mention of mentions) {
    const fragments = fragmentsOf(mention, text, lose);
    if (!fragments) {
      continue;
    }
    writable.push({ mention, fragments });
    const { id } = extrasOf(mention.metadata);
    if (id !== undefined && !owners.has(id)) {
      owners.set(id, mention);
      ids.reserve(id);
    }
  }
  const ownIds = new Map([...owners].map(([id, mention]) => [mention, id]));
  return writable.map((each, index) => {
    return { ...each, id: ownIds.get(each.mention) ?? ids.next('T', index + 1) };
  });
}

/** None for a mention that is left out. */
function fragmentsOf(
  { spans, status }: Mention,
  text: string | undefined,
  lose: CountLoss,
): Span[] | undefined {
  if (status === 'REJECTED') {
    lose('rejected mentions');
    return undefined;
  }
  if (text === undefined) {
    return spans;
  }
  if (isBlank(quote(text, spans))) {
    lose('mentions of nothing but white space');
    return undefined;
  }
  const fragments = splitAtLineBreaks(text, spans);
  if (spansKey(joinAtLineBreaks(text, fragments)) !== spansKey(spans)) {
    lose('edges of spans at line breaks');
  }
  return fragments;
}

function typeOf({ className }: Mention, isTrigger: boolean, lose: CountLoss): string {
  if (!className) {
    return NO_CLASS;
  }
  const word = className.replace(BLANKS, '_');
  // An event has a colon between its type and its trigger.
  const type = isTrigger ? word.replaceAll(':', '_') : word;
  if (type !== className) {
    lose('spellings of classes, in which "_" replaces what brat does not allow');
  }
  return type;
}

/** brat refuses an event whose type is not its trigger's, and the class may have been changed. */
function withTriggerType(statement: Statement, types: Map<string, string>): Statement {
  const type = statement.kind === 'event' ? types.get(statement.targets[0].id) : undefined;
  return type === undefined ? statement : { ...statement, type };
}

function remarksOn(mention: Mention, words: string, lose: CountLoss): Remark[] {
  countMentionLosses(mention, lose);
  const remarks = referencesOf(mention, words).map(({ type, value, name }): Remark => {
    return { kind: 'normalisation', type, value, tail: onOneLine(name) };
  });
  if (isDecided(mention)) {
    remarks.push({ kind: 'attribute', type: STATUS_TYPE, value: mention.status });
  }
  if (mention.note) {
    const tail = onOneLine(mention.note).trim();
    remarks.push({ kind: 'note', type: NOTE_TYPE, tail });
    if (tail !== mention.note) {
      lose('line breaks in notes, and blanks around them');
    }
  }
  return remarks;
}

/** Those that were read, unless the link has changed since. */
function referencesOf({ link, metadata }: Mention, words: string): Reference[] {
  const { references = [] } = extrasOf(metadata);
  if (!isDeepStrictEqual(linkOf(references), link)) {
    return referencesFor(link, words);
  }
  return references.flatMap((reference) => {
    const respelt = isAccepted(reference.value)
      ? [reference]
      : referencesFor(linkOf([reference]), words);
    return respelt.map(({ value }) => ({ ...reference, value }));
  });
}

function countDocumentLosses(document: Document, lose: CountLoss): void {
  loseMissingText(document, lose);
  loseLayout(document, lose);
  loseOtherMetadata(document, 'brat', lose);
}

function countMentionLosses(mention: Mention, lose: CountLoss): void {
  const linked = linkedIds(mention);
  if (mention.meanings.some(({ id }) => !linked.includes(id))) {
    lose('lists of candidates');
  }
  const { author, ...fromMachine } = mention.provenance ?? {};
  if (author !== undefined) {
    lose('authors of decisions');
  }
  if (Object.keys(fromMachine).length > 0) {
    lose('scores and reasons of links');
  }
}
