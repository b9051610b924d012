// What the annotation commands change, apart from the editor that runs them.
import { isDecided, type Mention } from '../model/mention';
import { withVerdict, type Verdict } from '../model/operations';
import type { Span } from '../text/span';
import type { AnnotatedFile, FileChange } from './annotatedFile';
import type { StoredMention } from './storedMention';

/** The stored mentions behind a shown mention. A suggestion has none. */
export function recordsOf(file: AnnotatedFile, { spans, className }: Mention): StoredMention[] {
  return file.storedAt(spans).filter(({ data }) => data.className === className);
}

/** The change that stores a verdict on a mention. */
export function changeFor(
  file: AnnotatedFile,
  mention: Mention,
  verdict: Verdict,
  author: string | undefined,
): FileChange {
  const removed = recordsOf(file, mention);
  // A suggestion's candidates and metadata can be computed again. Those of an imported mention cannot.
  const { matcher, author: amender } = mention.provenance ?? {};
  const isAmendedSuggestion = matcher !== undefined && amender !== undefined && !isDecided(mention);
  const stored = isAmendedSuggestion ? { ...mention, meanings: [] } : mention;
  const subject = removed.length > 0 ? stored : { ...mention, meanings: [], metadata: undefined };
  return { file, removed, added: [file.track(withVerdict(subject, verdict, author))] };
}

/** Returns the fields of a mention that change when it gets new spans. `read` links the new words. */
export async function resized(
  file: AnnotatedFile,
  mention: Mention,
  spans: Span[],
  read: () => Promise<{ mention: Mention; areKnown: boolean }>,
): Promise<Partial<Mention>> {
  if (isDecided(mention)) {
    return { spans };
  }
  // Other words may well mean something else. Where the linker cannot tell, the old link is the best guess.
  const { mention: found, areKnown } = await read();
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
