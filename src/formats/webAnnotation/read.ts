import type { Document } from '../../model/document';
import { compareMentions, type Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import type { Span } from '../../text/span';
import { shorten } from '../../util/strings';
import { placeMentions, type WrittenMention } from '../placing';
import { readAnnotations, type Found } from './annotations';
import { readContent, unexplainedResources } from './bodies';
import { Locator, writtenSpan } from './locate';
import { valuesOf } from './nodes';
import { openSource } from './sources';
import { readTargets, type Source, type Step, type Target } from './targets';

/** A mention that has not been located in its text yet. */
interface Pending {
  content: Omit<Mention, 'spans'>;
  /** The selector steps for each of the mention's spans. */
  parts: Step[][];
}

interface PendingDocument {
  source: Source;
  line: number;
  pending: Pending[];
}

/** Collects the mentions of each text. They may be anywhere in the file, so all are read first. */
class Texts {
  readonly all: PendingDocument[] = [];
  private readonly byName = new Map<string, PendingDocument>();

  /** A different text under a known name starts a new document, to which the name then refers. */
  of(source: Source, line: number): PendingDocument {
    const known = this.byName.get(source.name);
    const text = known?.source.text ?? source.text;
    if (known && (source.text === undefined || source.text === text)) {
      known.source.text = text;
      return known;
    }
    const document = { source, line, pending: [] };
    this.byName.set(source.name, document);
    this.all.push(document);
    return document;
  }
}

export async function* read(input: Input): AsyncGenerator<Document> {
  const texts = new Texts();
  for await (const found of readAnnotations(input)) {
    const targets = readTargets(found.annotation.target);
    if (targets.length === 0) {
      input.skip(found.line, 'the annotation has no target');
    }
    targets.forEach((parts) => addAnnotation(found, parts, texts, input));
  }
  for (const { source, line, pending } of texts.all) {
    const document = await openSource(source, line, input);
    const mentions = place(pending, document, input);
    if (document.text !== undefined || mentions.length > 0 || pending.length === 0) {
      yield { ...document, mentions };
    }
  }
}

function addAnnotation(
  { annotation, line }: Found,
  parts: Target[],
  texts: Texts,
  input: Input,
): void {
  const { source, isWholeText } = parts.find((part) => part.source.text !== undefined) ?? parts[0];
  const fault = faultOf(parts);
  if (fault === undefined) {
    const content = readContent(annotation);
    if (!content.link && unexplainedResources(annotation).length > 0) {
      input.warnOnce(
        line,
        'a body without a purpose is no link; give it the purpose "identifying"',
      );
    }
    texts.of(source, line).pending.push({
      content: { ...content, sourceLine: line },
      parts: parts.map(({ steps }) => steps).filter((steps) => typeof steps !== 'string'),
    });
    return;
  }
  // An annotation on a whole text without a body only declares it, as for a text with no mentions.
  const isDeclaration =
    isWholeText && valuesOf(annotation.body ?? annotation.bodyValue).length === 0;
  if (isDeclaration || source.text !== undefined) {
    texts.of(source, line);
  }
  if (!isDeclaration) {
    input.skip(line, `the annotation marks no words: ${fault}`);
  }
}

function faultOf(parts: Target[]): string | undefined {
  const fault = parts.map(({ steps }) => steps).find((steps) => typeof steps === 'string');
  const isSpread = parts.some(({ source }) => source.name !== parts[0].source.name);
  return fault ?? (isSpread ? 'its parts are in different sources' : undefined);
}

/** Uses the offsets if they cover the quote, and otherwise searches for the quote. */
function place(pending: Pending[], { id, text }: Document, input: Input): Mention[] {
  const locator = text === undefined ? undefined : new Locator(text);
  const byOffsets: WrittenMention[] = [];
  const byQuote: WrittenMention[] = [];
  for (const { content, parts } of pending) {
    const line = content.sourceLine;
    const written = parts.flatMap((steps) => writtenSpan(steps) ?? []);
    const quotes = parts.flatMap((steps) => steps.at(-1)?.quote?.exact ?? []);
    const hasOffsets = written.length === parts.length;
    const quoted = quotes.length === parts.length ? quotes.join(' ') : undefined;
    if (!locator && (quoted !== undefined || !hasOffsets)) {
      const cause = `the text of ${shorten(id, 100)} is neither in the file nor beside it`;
      if (!hasOffsets) {
        input.skip(line, `${cause}, and a quote without offsets needs it`);
        continue;
      }
      input.warnOnce(line, `${cause}, so its quotes are not checked`);
    }
    const fits = (span: Span, index: number) => locator?.covers(span, quotes[index]);
    const isTrusted = hasOffsets && (quoted === undefined || written.every(fits));
    const spans = locator && !isTrusted ? findAll(parts, locator) : undefined;
    if (typeof spans === 'object') {
      byQuote.push({ ...content, spans });
      if (hasOffsets) {
        input.warnOnce(line, 'some offsets do not cover their quotes; the quotes are used');
      }
    } else if (hasOffsets || spans === undefined) {
      byOffsets.push({ ...content, spans: written, quoted });
    } else {
      input.skip(line, spans);
    }
  }
  return [
    ...placeMentions(text, byOffsets, { unit: 'codePoints' }, input),
    ...placeMentions(text, byQuote, { unit: 'utf16' }, input),
  ].sort(compareMentions);
}

function findAll(parts: Step[][], locator: Locator): Span[] | string {
  const found = parts.map((steps) => locator.find(steps));
  const fault = found.find((each) => typeof each === 'string');
  return fault ?? found.filter((each) => typeof each === 'object');
}
