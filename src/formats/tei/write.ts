// Writes mentions into a copy of their XML source, in which nothing else changes.
import { checkWellFormed } from '../../io/xml';
import { idKey } from '../../kb/ids';
import type { Document } from '../../model/document';
import { isDecided, linkedIds, type Mention } from '../../model/mention';
import {
  elementOfClass,
  markedWordsOf,
  MENTION_MARKUP,
  type MarkedWords,
} from '../../model/xmlMentions';
import { LineIndex, withLineFeeds } from '../../text/offsets';
import { runningTextOf, plainWords, type RunningText } from '../../text/runningText';
import { compareSpans, countLeading, spansKey, type Span } from '../../text/span';
import { isXmlText } from '../../text/xml/prolog';
import { groupBy } from '../../util/collections';
import { collapseSpace, shorten } from '../../util/strings';
import type { CountLoss } from '../format';
import { loseLayout, loseOtherMetadata } from '../losses';
import { asTei } from './fromPlainText';
import { placeFor } from './placing';
import { Pointers } from './pointers';
import { setAttribute, tagsFor, type Replacement } from './tags';

export function writeTei(given: Document, lose: CountLoss): string {
  const document = isXmlText(given.text ?? '') ? given : asTei(given);
  const { text = '', source, id } = document;
  checkWellFormed(source?.textPath ?? id, text);
  loseOtherMetadata(document, undefined, lose);
  loseLayout(document, lose);
  const marker = new Marker(runningTextOf(text) as RunningText, id, lose);
  document.mentions.forEach((mention) => marker.add(mention));
  const replacements = marker.finish();
  const { content = '', hasByteOrderMark } = source?.asSaved ?? {};
  return withLineFeeds(content) === text
    ? (hasByteOrderMark ? '\ufeff' : '') +
        replaced(content, withSavedLineBreaks(replacements, content))
    : replaced(text, replacements);
}

/** A new element, around a span of the source. */
interface Wrapping extends Span {
  mention: Mention;
}

/** Collects the changes to a source. */
class Marker {
  private readonly replacements: Replacement[] = [];
  private readonly wrappings: Wrapping[] = [];
  /** The file's own elements that no mention has taken yet, by their words. */
  private readonly marked: Map<string, MarkedWords[]>;
  private readonly pointers: Pointers;
  private lines?: LineIndex;

  constructor(
    private readonly running: RunningText,
    private readonly documentId: string,
    private readonly lose: CountLoss,
  ) {
    const marked = markedWordsOf(running);
    this.marked = groupBy(marked, ({ spans }) => spansKey(spans));
    this.pointers = new Pointers(marked);
  }

  add(mention: Mention): void {
    const { running, lose } = this;
    const words = running.spansToText(mention.spans);
    const existing = words && this.takeElement(running.spansToSource(words), mention);
    if (mention.note) {
      lose('notes');
    }
    if (mention.link?.kind === 'nil') {
      lose('NIL links, whose elements get no link');
    }
    if (existing) {
      this.update(existing, mention);
    } else if (mention.status === 'REJECTED') {
      lose('rejected mentions');
    } else if (words?.length !== 1) {
      this.leaveOut(mention, words ? 'have gaps' : 'lie outside the running text');
    } else {
      const place = placeFor(running, words[0]);
      if (place) {
        this.wrappings.push({ ...place, mention });
      } else {
        this.leaveOut(mention, 'would cross an element');
      }
    }
  }

  /** Returns the changes in the order of the source. */
  finish(): Replacement[] {
    const open: (Span & { endTag: string })[] = [];
    const tags: Replacement[] = [];
    const closeUpTo = (offset: number) => {
      for (let last; (last = open.at(-1)) && last.end <= offset; open.pop()) {
        tags.push({ start: last.end, end: last.end, text: last.endTag });
      }
    };
    for (const { start, end, mention } of this.wrappings.sort(compareSpans)) {
      closeUpTo(start);
      if (end > (open.at(-1)?.end ?? Infinity)) {
        this.leaveOut(mention, 'would cross the element of another');
      } else {
        const [text, endTag] = tagsFor(mention, this.pointers.of(mention), this.running.prolog);
        tags.push({ start, end: start, text });
        open.push({ start, end, endTag });
      }
    }
    closeUpTo(Infinity);
    return [...tags, ...this.replacements].sort((a, b) => a.start - b.start);
  }

  /** Of several elements on the same words, prefers the one that has the link, then the class. */
  private takeElement(spans: Span[], mention: Mention): MarkedWords | undefined {
    const all = this.marked.get(spansKey(spans)) ?? [];
    const tests = [
      ({ ids }: MarkedWords) => this.hasLink(mention, ids),
      ({ className }: MarkedWords) => className === mention.className,
    ];
    const index = tests.map((test) => all.findIndex(test)).find((found) => found >= 0);
    return all.splice(index ?? 0, 1).at(0);
  }

  private hasLink(mention: Mention, ids: string[]): boolean {
    const keyOf = (some: readonly string[]) => some.map(idKey).sort().join(' ');
    return [linkedIds(mention), this.pointers.of(mention)].some((own) => keyOf(own) === keyOf(ids));
  }

  private update({ element, ids, className }: MarkedWords, mention: Mention): void {
    const { source, prolog } = this.running;
    const pointers = this.pointers.of(mention).join(' ');
    const [before, after] = [className, mention.className].map(elementOfClass);
    if (before && after && before !== after) {
      this.leaveOut(mention, `have another class than their <${element.name}>, which stays`);
    }
    if (this.hasLink(mention, ids)) {
      return;
    }
    // The machine never overwrites a person, and nor does a doubt.
    if (ids.length > 0 && (!isDecided(mention) || mention.status === 'NOT_SURE')) {
      this.leaveOut(mention, 'are undecided where the file has a link, which stays');
    } else {
      const { linkAttribute } = MENTION_MARKUP[prolog.tagSet];
      this.replacements.push(setAttribute(source, element, linkAttribute, pointers));
    }
  }

  private leaveOut({ spans }: Mention, cause: string): void {
    const { source } = this.running;
    const { line } = (this.lines ??= new LineIndex(source)).positionAt(spans[0].start);
    const words = shorten(collapseSpace(plainWords(source, spans)));
    this.lose(`mentions that ${cause}: "${words}" in ${this.documentId}, line ${line + 1}`);
  }
}

/** A document's offsets count each line break as one character, and its file may have two. */
function withSavedLineBreaks(replacements: Replacement[], content: string): Replacement[] {
  const breaks = Array.from(content.matchAll(/\r\n/g), ({ index }, before) => index - before);
  const moved = (offset: number) =>
    offset + countLeading(breaks.length, (at) => breaks[at] < offset);
  return replacements.map(({ start, end, text }) => ({
    start: moved(start),
    end: moved(end),
    text,
  }));
}

function replaced(content: string, replacements: Replacement[]): string {
  const parts = replacements.map(
    ({ start, text }, index) => content.slice(replacements[index - 1]?.end ?? 0, start) + text,
  );
  return parts.join('') + content.slice(replacements.at(-1)?.end ?? 0);
}
