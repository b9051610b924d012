import { isDeepStrictEqual } from 'node:util';
import type { Document } from '../../model/document';
import { isClassDecision, isDecided, type Mention } from '../../model/mention';
import { Offsets } from '../../text/offsets';
import { quote, spansKey, type Span } from '../../text/span';
import { quoteToWrite } from '../asWritten';
import type { CountLoss } from '../format';
import { ATTRIBUTES, loseLayout, loseMissingText, loseOtherMetadata, loseRanking } from '../losses';
import { attributeRemarks } from './attributes';
import { linkAt, formatCode } from './codes';
import { parseEntry, type Entry, type Statement } from './entries';
import {
  extrasOf,
  NO_CLASS,
  NOTE_TYPE,
  REVIEWED_CLASS,
  STATUS_TYPE,
  type LinkPlace,
  type Reference,
} from './extras';
import { BLANKS, isBlank, joinAtLineBreaks, onOneLine, splitAtLineBreaks } from './fragments';
import { KeptOrder } from './order';
import { isAccepted, linkOf, referencesFor } from './references';
import { eventsByTrigger, resolving } from './targets';

interface Written {
  id: string;
  mention: Mention;
  fragments: Span[];
}

/** A normalisation, attribute or note about a mention, before it has an id and a target. */
type Remark = Pick<Statement, 'type' | 'value' | 'tail'> & { kind: keyof typeof REMARK_PREFIXES };

const REMARK_PREFIXES = { normalisation: 'N', attribute: 'A', note: '#' };

/**
 * Builds a document's entries: each span with the remarks on it, plus the preserved lines.
 */
export function entriesOf(document: Document, lose: CountLoss): Entry[] {
  countDocumentLosses(document, lose);
  const { text } = document;
  const { linkPlace, order: keptOrder } = extrasOf(document.metadata);
  const order = new KeptOrder(keptOrder);
  const kept = keptStatements(document, lose);
  const keptIds = kept.flatMap(({ id, targets }) => [id, ...targets.map((target) => target.id)]);
  const ids = new FreshIds([...keptIds, ...order.ids]);
  const written = writtenMentions(document, ids, lose);
  const place = written.every(({ mention }) => fitsPlace(mention, linkPlace))
    ? linkPlace
    : undefined;
  const statements = resolving(kept, new Set(written.map(({ id }) => id)), ({ kind }) =>
    lose(`brat ${kind}s that refer to something removed`),
  );
  const events = eventsByTrigger(statements);
  const offsets = new Offsets(text ?? '', 'codePoints');
  const types = new Map<string, string>();
  const entries: Entry[] = [];
  for (const { id, mention, fragments } of written) {
    const code = place && codeOf(mention, place);
    const type = code?.kind === 'span' ? code.text : typeOf(mention, events.has(id), lose);
    const words = text === undefined ? (mention.quoted ?? '') : quote(text, fragments);
    const tail = onOneLine(quoteToWrite(words, extrasOf(mention.metadata)));
    const spans = fragments.map((fragment) => offsets.toFile(fragment));
    const targets = [{ id: events.get(id) ?? id }];
    types.set(id, type);
    entries.push({ kind: 'span', id, type, spans, tail });
    const remarks = [
      ...linkRemarks(mention, onOneLine(words), code),
      ...attributeRemarks(mention, { id, target: targets[0].id }, lose),
      ...decisionRemarks(mention, lose),
    ];
    for (const each of remarks) {
      const remark = { targets, ...each };
      if (!isReviewedAsImported(mention, remark) || order.hasRemark(remark)) {
        entries.push({
          ...remark,
          id: order.takeId(remark) ?? ids.next(REMARK_PREFIXES[each.kind]),
        });
      }
    }
  }
  const current = withoutReplacedAttributes(statements, entries);
  return order.sort(entries.concat(current.map((each) => withTriggerType(each, types))));
}

/** A mention's attribute replaces any preserved lines of the same name. */
function withoutReplacedAttributes(statements: Statement[], entries: Entry[]): Statement[] {
  const keyOf = (entry: Entry) =>
    entry.kind === 'attribute' ? `${entry.targets[0].id} ${entry.type}` : undefined;
  const written = new Set(entries.flatMap((entry) => keyOf(entry) ?? []));
  return statements.filter((statement) => !written.has(keyOf(statement) ?? ''));
}

/**
 * Importing a corpus as gold marks every link as reviewed. An export should not show that as a
 * change.
 */
function isReviewedAsImported({ provenance, metadata }: Mention, { type, value }: Remark): boolean {
  const wasRead = extrasOf(metadata).id !== undefined;
  return type === STATUS_TYPE && value !== 'NOT_SURE' && wasRead && !provenance?.author;
}

/** A link as it is written in a document that has no normalisations. */
interface Code extends LinkPlace {
  text: string;
}

/** Codes are read only from a file without normalisations, so all links must be codes, or none. */
function fitsPlace(mention: Mention, place: LinkPlace | undefined): boolean {
  return !mention.link || (place !== undefined && codeOf(mention, place) !== undefined);
}

/** Returns undefined if the link could not be read back from that place. */
function codeOf({ link, className, metadata }: Mention, place: LinkPlace): Code | undefined {
  if (!link || (place.kind === 'span' && className !== undefined)) {
    return undefined;
  }
  const { code = '' } = extrasOf(metadata);
  const spellings = [onOneLine(code).replaceAll('\t', ' '), formatCode(place, link, code)];
  const text = spellings.find((each) => isDeepStrictEqual(linkAt(place, each), link));
  return text === undefined ? undefined : { ...place, text };
}

/** Generates ids that no preserved line has or refers to. */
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

/**
 * A mention keeps the id that it was read with. If several have the same id, the first keeps it.
 */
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

/** Returns undefined for a mention that cannot be written. */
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

/**
 * Updates an event's type: brat requires it to equal the trigger's, whose class may have changed.
 */
function withTriggerType(statement: Statement, types: Map<string, string>): Statement {
  const type = statement.kind === 'event' ? types.get(statement.targets[0].id) : undefined;
  return type === undefined ? statement : { ...statement, type };
}

function decisionRemarks(mention: Mention, lose: CountLoss): Remark[] {
  countMentionLosses(mention, lose);
  const remarks: Remark[] = [];
  if (isDecided(mention)) {
    const value = isClassDecision(mention) ? REVIEWED_CLASS : mention.status;
    remarks.push({ kind: 'attribute', type: STATUS_TYPE, value });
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

function linkRemarks(mention: Mention, words: string, code: Code | undefined): Remark[] {
  if (!code) {
    return referencesOf(mention, words).map(({ type, value, name }) => {
      return { kind: 'normalisation', type, value, tail: onOneLine(name) };
    });
  }
  const { kind, type, text } = code;
  return kind === 'span' ? [] : [{ kind, type, [kind === 'note' ? 'tail' : 'value']: text }];
}

/** Returns the original normalisations, or new ones if the link has changed. */
function referencesOf({ link, metadata }: Mention, words: string): Reference[] {
  const { references = [] } = extrasOf(metadata);
  if (!isDeepStrictEqual(linkOf(references), link)) {
    return referencesFor(link, words);
  }
  return references.flatMap((reference) => {
    const rewritten = isAccepted(reference.value)
      ? [reference]
      : referencesFor(linkOf([reference]), words);
    return rewritten.map(({ value }) => ({ ...reference, value }));
  });
}

function countDocumentLosses(document: Document, lose: CountLoss): void {
  loseMissingText(document, lose);
  loseLayout(document, lose);
  loseOtherMetadata(document, 'brat', lose, [ATTRIBUTES]);
}

function countMentionLosses(mention: Mention, lose: CountLoss): void {
  loseRanking(mention, lose);
  if (mention.provenance?.author !== undefined) {
    lose('authors of decisions');
  }
}
