// Counts the open terms of many texts by word, for Review by Word and Apply to Like Mentions.
import { serializeValue, type Serialized } from '../../io/serialized';
import { keyOfTerm } from '../../link/occurrences';
import { isDecided, type Mention, type MentionData } from '../../model/mention';
import { plainWords } from '../../text/runningText';
import type { Span } from '../../text/span';
import { detached, groupBy, memoize } from '../../util/collections';
import { collapseSpace, compareText } from '../../util/strings';

/** A longer list is slow to show. Its further places come up when the texts are read again. */
const MAX_PLACES = 5000;
/** After so many words the texts are read again, with all that the linker has learnt by then. */
const MAX_WORDS = 200;

export interface OpenWord {
  words: string;
  /** How many places there are, including those past the limit. */
  count: number;
  /** By path. The editor unpacks only the word that it shows. */
  places: Serialized<Map<string, Mention[]>>;
}

interface Tally {
  words: string;
  count: number;
  weight: number;
  places: { path: string; spans: Span[]; data: MentionData }[];
}

export class OpenWords {
  private readonly byTerm = new Map<string, Tally>();
  /** Equal suggestions share their data, since a project may have millions. */
  private readonly parse = memoize((json: string) => JSON.parse(json) as MentionData);

  /** `skipped` are words that the user has passed over. */
  constructor(private readonly skipped: readonly string[] = []) {}

  add(path: string, text: string, mentions: readonly Mention[]): void {
    for (const mention of mentions.filter((one) => !isDecided(one))) {
      const words = detached(collapseSpace(plainWords(text, mention.spans)));
      const key = keyOfTerm(words);
      const tally = this.byTerm.get(key) ?? { words, count: 0, weight: 0, places: [] };
      this.byTerm.set(key, tally);
      tally.weight += weightOf(mention);
      if (++tally.count <= MAX_PLACES) {
        tally.places.push({ path, spans: mention.spans, data: this.parse(jsonOf(mention)) });
      }
    }
  }

  /** The most frequent and doubtful words first. */
  ranked(): OpenWord[] {
    const skipped = new Set(this.skipped.map(keyOfTerm));
    return [...this.byTerm]
      .flatMap(([key, tally]) => (skipped.has(key) ? [] : tally))
      .sort((a, b) => b.weight - a.weight || compareText(a.words, b.words))
      .slice(0, MAX_WORDS)
      .map(({ words, count, places }) => ({ words, count, places: packed(places) }));
  }
}

/** A place counts once if the linker is certain of its link, and twice if it has none. */
function weightOf({ link, provenance }: Mention): number {
  const confidence = link ? (provenance?.confidence ?? 1) : 0;
  // Another system's score need not be a probability.
  return 2 - Math.min(1, Math.max(0, confidence));
}

/** Leaves out the reason and the confidence, which a decision does not keep. */
function jsonOf({ status, link, className, attributes, meanings, provenance }: Mention): string {
  const origin = provenance && { matcher: provenance.matcher };
  return JSON.stringify({ status, link, className, attributes, meanings, provenance: origin });
}

function packed(places: Tally['places']): OpenWord['places'] {
  const byPath = [...groupBy(places, ({ path }) => path)];
  return serializeValue(
    new Map(
      byPath.map(([path, own]) => [path, own.map(({ spans, data }) => ({ ...data, spans }))]),
    ),
  );
}
