// The open places of one word in many texts, which one decision settles together.
import { keyOfLink } from '../link/choices';
import { isIdenticalTerm } from '../link/occurrences';
import { isDecided, linkTo, type Link, type Mention } from '../model/mention';
import type { Verdict } from '../model/operations';
import { withSuggestions } from '../model/withSuggestions';
import { quote, spansKey } from '../text/span';
import { groupBy } from '../util/collections';
import type { Steps } from '../util/slices';
import type { AnnotatedFile, FileChange } from './annotatedFile';
import { changeFor, joined, recordsOf } from './deciding';

export interface Place {
  file: AnnotatedFile;
  mention: Mention;
}

/**
 * Returns those of some mentions that still have their words and are still open. They were found
 * earlier, and the text or its decisions may have changed since.
 */
export function stillOpen(
  file: AnnotatedFile,
  words: string,
  found: readonly Mention[],
  matching: { nested?: boolean },
): Place[] {
  const intact = found.filter(({ spans }) =>
    isIdenticalTerm(words, quote(file.currentText, spans)),
  );
  const wanted = new Set(intact.map(({ spans }) => spansKey(spans)));
  return withSuggestions(file.mentions(), intact, matching)
    .filter((mention) => !isDecided(mention) && wanted.has(spansKey(mention.spans)))
    .map((mention) => ({ file, mention }));
}

/** The suggested link, or else the best candidate. */
export function likeliestLink({ link, meanings }: Mention): Link | undefined {
  return link ?? (meanings.length > 0 ? linkTo(meanings[0].id) : undefined);
}

/** The first of the places whose likeliest link is the commonest. Its choices stand for all. */
export function typicalPlace<Item extends Place>(places: readonly Item[]): Item {
  const groups = groupBy(places, ({ mention }) => {
    const link = likeliestLink(mention);
    return link && keyOfLink(link);
  });
  groups.delete(undefined);
  return [...groups.values()].sort((a, b) => b.length - a.length).at(0)?.[0] ?? places[0];
}

/** Whether the linker suggests another link for a place than for the typical one. */
export function differsFrom(typical: Place, { mention: { link } }: Place): boolean {
  const usual = likeliestLink(typical.mention);
  return link !== undefined && usual !== undefined && keyOfLink(link) !== keyOfLink(usual);
}

/** The changes that store one verdict at all places. Words that nobody has marked need no rejection. */
export function* changesFor(
  places: readonly Place[],
  verdict: Verdict,
  author: string | undefined,
): Steps<FileChange[]> {
  const wanted = places.filter((place) => verdict.status !== 'REJECTED' || isMarked(place));
  const changes: FileChange[] = [];
  for (const [file, inFile] of groupBy(wanted, (place) => place.file)) {
    const parts: FileChange[] = [];
    for (const { mention } of inFile) {
      parts.push(changeFor(file, mention, verdict, author));
      yield;
    }
    changes.push(joined(file, parts));
  }
  return changes;
}

function isMarked({ file, mention }: Place): boolean {
  const { link, meanings, provenance } = mention;
  return Boolean(link ?? provenance) || meanings.length > 0 || recordsOf(file, mention).length > 0;
}
