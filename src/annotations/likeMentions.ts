// The open places of one word in many texts, which one decision settles together.
import { keyOfLink } from '../link/choices';
import { isIdenticalTerm } from '../link/occurrences';
import { isDecided, type Mention } from '../model/mention';
import type { Verdict } from '../model/operations';
import { withSuggestions } from '../model/withSuggestions';
import { asRead, plainWords } from '../text/runningText';
import { extent, spansKey } from '../text/span';
import { groupBy } from '../util/collections';
import type { Steps } from '../util/slices';
import { collapseSpace } from '../util/strings';
import type { AnnotatedFile, FileChange } from './annotatedFile';
import { changeFor, joined, recordsOf } from './deciding';

/** How many characters on each side of a place count as near it. */
const NEAR = 40;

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
    isIdenticalTerm(words, plainWords(file.currentText, spans)),
  );
  const wanted = new Set(intact.map(({ spans }) => spansKey(spans)));
  return withSuggestions(file.mentions(), intact, matching)
    .filter((mention) => !isDecided(mention) && wanted.has(spansKey(mention.spans)))
    .map((mention) => ({ file, mention }));
}

/** Adds the place that the user stands on, if it is open and missing, as words that cut through a suggestion are. */
export function withOwnPlace(places: Place[], own: Place): Place[] {
  const key = spansKey(own.mention.spans);
  const isListed = places.some(
    ({ file, mention }) => file === own.file && spansKey(mention.spans) === key,
  );
  return isListed || isDecided(own.mention) ? places : [own, ...places];
}

/** A key for the suggested link, or else the best candidate, or else the class. */
function likeliestMeaning({ link, meanings, className }: Mention): string | undefined {
  return link ? keyOfLink(link) : (meanings.at(0)?.id ?? className);
}

/** The first of the places whose likeliest meaning is the commonest. Its choices stand for all. */
export function typicalPlace(places: readonly Place[]): Place {
  const groups = groupBy(places, ({ mention }) => likeliestMeaning(mention));
  groups.delete(undefined);
  const commonest = [...groups.values()].sort((a, b) => b.length - a.length).at(0) ?? places;
  return commonest.find(({ mention }) => mention.link) ?? commonest[0];
}

/** Whether the linker suggests something else for a place than for the typical one. An ambiguous place has no suggestion. */
export function differsFrom(typical: Place, { mention }: Place): boolean {
  const isAmbiguous = !mention.link && mention.meanings.length > 0;
  const own = isAmbiguous ? undefined : likeliestMeaning(mention);
  return own !== undefined && own !== likeliestMeaning(typical.mention);
}

/** Whether a place is part of a phrase. A phrase without the place's words need only be near it. */
export function standsIn({ file, mention }: Place, phrase: string): boolean {
  const plain = (words: string) => collapseSpace(words).toLowerCase();
  const { text, spans } = asRead(file.currentText, mention.spans);
  const { start, end } = extent(spans);
  const [wanted, own] = [plain(phrase), plain(text.slice(start, end))];
  const at = wanted.indexOf(own);
  const reach = wanted.length + NEAR;
  const before = plain(text.slice(Math.max(0, start - (at < 0 ? NEAR : reach)), end));
  const after = plain(text.slice(start, end + (at < 0 ? NEAR : reach)));
  return at < 0
    ? before.includes(wanted) || after.includes(wanted)
    : before.endsWith(wanted.slice(0, at + own.length)) && after.startsWith(wanted.slice(at));
}

/** The changes that store a verdict at each place. Words that nobody has marked need no rejection. */
export function* changesFor(
  places: readonly Place[],
  verdictAt: (place: Place) => Verdict,
  author: string | undefined,
): Steps<FileChange[]> {
  const changes: FileChange[] = [];
  for (const [file, inFile] of groupBy(places, (place) => place.file)) {
    const parts: FileChange[] = [];
    for (const place of inFile) {
      const verdict = verdictAt(place);
      if (verdict.status !== 'REJECTED' || isMarked(place)) {
        parts.push(changeFor(file, place.mention, verdict, author));
      }
      yield;
    }
    changes.push(joined(file, parts));
  }
  return changes.filter(({ added }) => added.length > 0);
}

function isMarked({ file, mention }: Place): boolean {
  const { link, meanings, provenance } = mention;
  return Boolean(link ?? provenance) || meanings.length > 0 || recordsOf(file, mention).length > 0;
}
