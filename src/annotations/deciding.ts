// What the annotation commands change, apart from the editor that runs them.
import { isDecided, type Mention } from '../model/mention';
import { withVerdict, type Verdict } from '../model/operations';
import type { Scheme } from '../model/scheme';
import { runningTextOf } from '../text/runningText';
import { sentencesOf } from '../text/sentences';
import { extent, spansKey, type Span } from '../text/span';
import type { AnnotatedFile, FileChange } from './annotatedFile';
import type { MarkedWords } from './passage';
import type { StoredMention } from './storedMention';

/** A text without punctuation has no sentences, and one key must not accept all of it. */
const MAX_SENTENCE_LENGTH = 1000;

/** The stored mentions behind a shown mention. A suggestion has none. */
export function recordsOf(file: AnnotatedFile, { spans, className }: Mention): StoredMention[] {
  return file.storedAt(spans).filter(({ data }) => data.className === className);
}

/** The change that stores a verdict on a mention, which may get other spans with it. */
export function changeFor(
  file: AnnotatedFile,
  mention: Mention,
  verdict: Verdict,
  author: string | undefined,
  spans = mention.spans,
): FileChange {
  const removed = recordsOf(file, mention);
  // A suggestion's candidates and metadata can be computed again. Those of an imported mention cannot.
  const { matcher, author: amender } = mention.provenance ?? {};
  const isAmendedSuggestion = matcher !== undefined && amender !== undefined && !isDecided(mention);
  const stored = isAmendedSuggestion ? { ...mention, meanings: [] } : mention;
  const subject = removed.length > 0 ? stored : { ...mention, meanings: [], metadata: undefined };
  return {
    file,
    removed,
    added: [file.track(withVerdict({ ...subject, spans }, verdict, author))],
  };
}

/** Returns the fields of a mention that change when it gets the spans of some marked words. */
export function resized(
  file: AnnotatedFile,
  mention: Mention,
  { mention: found, areKnown }: Required<MarkedWords>,
): Partial<Mention> {
  const { spans } = found;
  if (isDecided(mention)) {
    return { spans };
  }
  // Other words may well mean something else. Where the linker cannot tell, the old link is the best guess.
  const isRelinked =
    found.link !== undefined || (found.meanings.length > 0 && (!mention.link || areKnown));
  const { link, meanings } = isRelinked ? found : mention;
  const isStored = recordsOf(file, mention).length > 0;
  return {
    ...(isRelinked ? found : { spans, provenance: undefined }),
    // A linked mention stores no candidates, as they can be computed again.
    meanings: link && (isRelinked || meanings.length === 1) ? [] : meanings,
    // Our own metadata described the old words. Another tool's metadata is kept.
    metadata: isStored ? mention.metadata : undefined,
  };
}

/** Joins changes to one file. */
export function joined(file: AnnotatedFile, changes: FileChange[]): FileChange {
  const removed = changes.flatMap((change) => change.removed);
  return { file, removed, added: changes.flatMap(({ added }) => added) };
}

/** The verdict that accepts a mention's suggestion. An ambiguous mention has none. */
export function suggestedVerdict(
  { link, className }: Mention,
  scheme?: Scheme,
): Verdict | undefined {
  if (link) {
    return { status: 'REVIEWED', link, className };
  }
  return scheme?.classesOnly && className !== undefined
    ? { status: 'REVIEWED', className }
    : undefined;
}

/** The open terms from some words or a cursor to the end of their sentence, in text order. */
export function restOfSentence(file: AnnotatedFile, spans: readonly Span[]): Mention[] {
  const [{ start }] = spans;
  const last = sentenceEnd(file.currentText, extent(spans));
  const open = file
    .shownNear({ start, end: last })
    .filter((mention) => !isDecided(mention))
    .filter((mention) => mention.spans[0].start >= start && mention.spans[0].start < last);
  // An outer mention that starts at the same word comes before the one in focus.
  const first = open.findIndex((mention) => spansKey(mention.spans) === spansKey(spans));
  return open.slice(Math.max(0, first));
}

/** A span may be a cursor, which in XML may stand in a tag. */
function sentenceEnd(text: string, { start, end }: Span): number {
  const running = runningTextOf(text);
  if (running) {
    const from = running.toText({ start, end: text.length }).start;
    const to = sentenceEnd(running.text, {
      start: from,
      end: Math.max(from, running.toText({ start, end }).end),
    });
    return to > from ? running.toSource({ start: from, end: to }).end : end;
  }
  const ahead = { start, end: Math.min(text.length, end + MAX_SENTENCE_LENGTH) };
  return sentencesOf(text, ahead).find((sentence) => sentence.end >= end)?.end ?? end;
}

/** The change that accepts the suggestions of some mentions. The ambiguous ones stay open. */
export function acceptingAll(
  file: AnnotatedFile,
  mentions: Mention[],
  author: string | undefined,
  scheme?: Scheme,
): FileChange {
  const changes = mentions.flatMap((mention) => {
    const verdict = suggestedVerdict(mention, scheme);
    return verdict ? changeFor(file, mention, verdict, author) : [];
  });
  return joined(file, changes);
}
