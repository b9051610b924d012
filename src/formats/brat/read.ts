import { isDeepStrictEqual } from 'node:util';
import { asWholeFile, type Document, type Section } from '../../model/document';
import type { Mention, Status } from '../../model/mention';
import { groupBy } from '../../util/collections';
import type { Input } from '../../io/input';
import { extent, quote } from '../../text/span';
import { keptQuote, usesCrlf } from '../asWritten';
import { idOfInput } from '../format';
import { placeMentions, type WrittenMention } from '../placing';
import { applyAttributes } from './attributes';
import {
  describePlace,
  IN_SPAN,
  isAt,
  isCadecSpan,
  linkAt,
  linkInRemark,
  linkInType,
  placesWithCodes,
  remarkOf,
} from './codes';
import { isSpanEntry, formatEntry, type Entry, type SpanEntry, type Statement } from './entries';
import {
  asMetadata,
  extrasOf,
  NO_CLASS,
  NOTE_TYPE,
  REVIEWED_CLASS,
  STATUS_TYPE,
  type LinkPlace,
} from './extras';
import {
  annotationFiles,
  findText,
  isTaskFile,
  quoteLength,
  readEntries,
  type Numbered,
} from './files';
import { joinAtLineBreaks, onOneLine, splitAtLineBreaks } from './fragments';
import { orderOf } from './order';
import { linkOf, referencesFor } from './references';
import { eventsByTrigger, resolving } from './targets';

/** The types with which a shared task's .a1 marks the parts of its text. */
const SECTION_TYPES = ['Title', 'Paragraph'];

export async function* read(input: Input): AsyncGenerator<Document> {
  const entries = await readEntries(await annotationFiles(input));
  const textInput = await findText(input);
  const text = await textInput?.text();
  const spans = entries.filter((entry): entry is Numbered<SpanEntry> => isSpanEntry(entry));
  const mentions = placeSpans(spans, text);
  const sections = isTaskFile(input) ? takeSections(mentions) : [];
  const statements = resolving(
    entries.filter((entry): entry is Numbered<Statement> => !isSpanEntry(entry)),
    new Set(mentions.keys()),
    (each, id) =>
      each.input.skip(each.line, `this refers to ${id}, which is missing or was skipped`),
  );
  const mentionSpans = spans.filter(({ id }) => mentions.has(id));
  const linkPlace = findLinkPlace(mentionSpans, statements, input);
  const remarks = applyStatements(mentions, statements, linkPlace, text);
  applyAttributes(mentions.values(), statements, linkPlace).forEach((each) => remarks.add(each));
  const lines = statements
    .filter((each) => !remarks.has(each))
    .map((each) => formatEntry(each).slice(0, -1));
  const stretches = text ? asWholeFile(text) : [];
  const annotationPath = keepLinesOfOneFile(mentions, mentionSpans) ?? input.path;
  yield {
    id: idOfInput(input),
    text,
    sections,
    mentions: [...mentions.values()],
    metadata: asMetadata({
      lines,
      linkPlace,
      order: orderOf(entries, remarks),
      crlf: usesCrlf(input),
    }),
    source: { annotationPath, textPath: textInput?.path, stretches },
  };
}

/** Returns the mentions by brat id, without links yet. */
function placeSpans(spans: Numbered<SpanEntry>[], text: string | undefined): Map<string, Mention> {
  const mentions = new Map<string, Mention>();
  for (const [input, entries] of groupBy(spans, (entry) => entry.input)) {
    const written = entries.map((entry): WrittenMention => ({
      spans: entry.spans,
      quoted: quoteOf(entry),
      className: entry.type === NO_CLASS ? undefined : entry.type,
      status: 'TO_DISAMBIGUATE',
      meanings: [],
      sourceLine: entry.line,
    }));
    const placed = placeMentions(text, written, { unit: 'codePoints' }, input);
    const byLine = new Map(placed.map((mention) => [mention.sourceLine, mention]));
    entries.forEach(({ id, line }, index) => {
      const mention = byLine.get(line);
      if (mention) {
        mention.spans = joinAtLineBreaks(text ?? '', mention.spans);
        mention.metadata = asMetadata({
          id,
          quote: oddQuote(written[index].quoted, text, mention),
        });
        mentions.set(id, mention);
      }
    });
  }
  return mentions;
}

/**
 * Returns a span's quoted text. It may contain tabs, so only its length shows where extra cells
 * start.
 */
function quoteOf(entry: Numbered<SpanEntry>): string | undefined {
  const characters = Array.from(entry.tail ?? '');
  const length = quoteLength(entry);
  if (characters[length] === '\t' && characters.splice(length).join('').trim() !== '') {
    entry.input.warnOnce(entry.line, 'cells after the words of a span are left out');
  }
  const quoted = characters.join('');
  return quoted.trim() === '' ? undefined : quoted;
}

/**
 * Returns the quote to preserve. One that differs only in white space is not kept, but rewritten.
 */
function oddQuote(quoted: string | undefined, text: string | undefined, { spans }: Mention) {
  const kept = keptQuote(quoted?.trim(), text, { spans: splitAtLineBreaks(text ?? '', spans) });
  return kept?.[0].replace(/\s/g, '') === kept?.[1].replace(/\s/g, '') ? undefined : kept;
}

function takeSections(mentions: Map<string, Mention>): Section[] {
  const sections: Section[] = [];
  for (const [id, { className = '', spans }] of mentions) {
    if (SECTION_TYPES.includes(className)) {
      sections.push({ ...extent(spans), name: className.toLowerCase() });
      mentions.delete(id);
    }
  }
  return sections.sort((a, b) => a.start - b.start);
}

/**
 * A document has one annotation path: that of its first mention. Returns that path, and removes the
 * line numbers of mentions from the other file.
 */
function keepLinesOfOneFile(mentions: Map<string, Mention>, spans: Numbered<SpanEntry>[]) {
  const first = spans.at(0)?.input;
  for (const { id } of spans.filter(({ input }) => input !== first)) {
    delete mentions.get(id)?.sourceLine;
  }
  return first?.path;
}

/**
 * Finds where the links are if there are no normalisations. Warns about that, and about ignored
 * codes.
 */
function findLinkPlace(spans: SpanEntry[], statements: Statement[], input: Input) {
  const open = new Set(spans.map(({ id }) => id));
  const normalisations = statements.filter(({ kind }) => kind === 'normalisation');
  // A mention marked "not sure" has no link, even if its note holds a code.
  const unsure = statements.filter(
    ({ type, value }) => type === STATUS_TYPE && value === 'NOT_SURE',
  );
  [...normalisations, ...unsure].forEach(({ targets }) => open.delete(targets[0].id));
  const { full, sparse } = placesWithCodes(
    spans.filter(({ id }) => open.has(id)),
    statements.filter(({ targets }) => open.has(targets[0].id)),
  );
  const isCadec = spans.some((span) => isCadecSpan(span) && linkInType(span.type));
  const chosen = isCadec ? IN_SPAN : normalisations.length === 0 ? full.at(0) : undefined;
  if (chosen && !isCadec) {
    input.warn(
      undefined,
      `there are no N lines, so the ids in ${describePlace(chosen)} are the links`,
    );
  }
  for (const place of [...full, ...sparse].filter((each) => each !== chosen)) {
    input.warn(undefined, `${describePlace(place)} hold ids too; they are kept, but are not links`);
  }
  return chosen;
}

/** Gives the mentions their links, notes and statuses, and returns the statements that did so. */
function applyStatements(
  mentions: Map<string, Mention>,
  statements: Numbered<Statement>[],
  linkPlace: LinkPlace | undefined,
  text: string | undefined,
): Set<Entry> {
  const byTarget = groupBy(statements, ({ targets }) => targets[0].id);
  const events = eventsByTrigger(statements);
  const applied = new Set<Entry>();
  for (const [id, mention] of mentions) {
    const own = [id, events.get(id)].flatMap((target) => byTarget.get(target ?? '') ?? []);
    const normalisations = own.filter(({ kind }) => kind === 'normalisation');
    const decision = own.find(({ kind, type }) => kind === 'attribute' && type === STATUS_TYPE);
    setLink(mention, normalisations, text ? onOneLine(quote(text, mention.spans)) : '');
    const isOpen = linkPlace && !mention.link && decision?.value !== 'NOT_SURE';
    const code = isOpen ? setLinkFromCode(mention, own, linkPlace) : undefined;
    const note = own.find(
      (each) => each.kind === 'note' && each.type === NOTE_TYPE && each !== code,
    );
    mention.note = note?.tail || undefined;
    mention.status = statusOf(mention, decision);
    [...normalisations, code, note, decision].forEach((each) => each && applied.add(each));
  }
  return applied;
}

function setLink(mention: Mention, normalisations: Statement[], words: string): void {
  const references = normalisations.map(({ type, value = '', tail = '' }) => {
    return { type, value, name: tail };
  });
  mention.link = linkOf(references);
  if (!isDeepStrictEqual(references, referencesFor(mention.link, words))) {
    mention.metadata = asMetadata({ ...extrasOf(mention.metadata), references });
  }
}

/** Sets the link from a code, and returns the statement that held it, if any. */
function setLinkFromCode(mention: Mention, own: Statement[], place: LinkPlace) {
  const remark = own.find((each) => isAt(place, each) && linkInRemark(remarkOf(each)));
  const code = place.kind === 'span' ? mention.className : remark && remarkOf(remark);
  mention.link = code === undefined ? undefined : linkAt(place, code);
  if (mention.link) {
    mention.className = place.kind === 'span' ? undefined : mention.className;
    mention.metadata = asMetadata({ ...extrasOf(mention.metadata), code });
  }
  return remark;
}

/** Ignores a stored status that contradicts the link, which someone may have changed in brat. */
function statusOf({ link, className }: Mention, decision: Numbered<Statement> | undefined): Status {
  if (decision?.value === REVIEWED_CLASS && className && !link) {
    return 'REVIEWED';
  }
  const decided = link ? 'REVIEWED' : 'NOT_SURE';
  if (decision?.value === decided) {
    return decided;
  }
  if (decision) {
    const mention = `a mention ${link ? 'with' : 'without'} a link`;
    decision.input.warn(
      decision.line,
      `the status of ${mention} can only be ${decided}; it is left out`,
    );
  }
  return link ? 'SELECTED' : 'TO_DISAMBIGUATE';
}
