import type { Override } from '../kb/curation/curation';
import { previewOverrides } from '../link/previewOverrides';
import { markupOfFile } from '../model/document';
import type { Mention } from '../model/mention';
import { compareMoving, MovingMention, type Reading } from '../model/movingMention';
import type { EditRun } from '../text/editRun';
import { changes, mapSpan } from '../text/edits';
import { compareSpans, overlaps, spansKey, touches, type Span } from '../text/span';
import type { JobContext } from './jobContext';
import { suggestFully, teach, type Learnt } from './learning';
import { withEmbeddingsInJob } from './learningTrust';
import { loadVocabulary, type VocabularySettings } from './vocabulary';

/** One of the machine's mentions in an open text. */
export class Suggestion extends MovingMention {
  readonly isDecided = false;
  readonly isRejected = false;
  private parsed: Reading | undefined = undefined;

  /** The reading may come as JSON, which is parsed only if someone looks at it. */
  constructor(
    spans: Span[],
    private readonly source: Reading | string,
  ) {
    super();
    this.spans = spans;
  }

  get reading(): Reading {
    const { source } = this;
    return typeof source === 'string' ? (this.parsed ??= JSON.parse(source) as Reading) : source;
  }

  private get json(): string {
    return typeof this.source === 'string' ? this.source : JSON.stringify(this.source);
  }

  equals(other: Suggestion): boolean {
    const isSingle = this.parts === 1 && other.parts === 1;
    const hasSameSpans = isSingle
      ? compareSpans(this, other) === 0
      : spansKey(this.spans ?? []) === spansKey(other.spans ?? []);
    return hasSameSpans && this.json === other.json;
  }
}

/** Moves suggestions through a run of edits, and gives those whose words it leaves alone. */
export function moveSuggestions(suggestions: Suggestion[], run: EditRun): Suggestion[] {
  return suggestions.filter((suggestion) => {
    const distance = run.shiftAt(suggestion.start);
    if (run.touches(suggestion)) {
      const edits = run.touching(suggestion);
      if (edits.some((edit) => changes(edit, suggestion))) {
        return false;
      }
      suggestion.spans = suggestion.spans?.map((span) => edits.reduce(mapSpan, span));
    }
    suggestion.shift(distance);
    return true;
  });
}

/** Puts those that were found at a span in the place of the old ones. The same list if there are neither. */
export function replaceSuggestions(
  all: Suggestion[],
  span: Span,
  found: Suggestion[],
): Suggestion[] {
  const kept = all.filter((old) => !touches(old, span) && !found.some((one) => overlaps(one, old)));
  const isSame = kept.length === all.length && found.length === 0;
  return isSame ? all : kept.concat(found).sort(compareMoving);
}

/** All that the editor's own linker goes by. */
export interface SuggestRequest {
  path: string;
  text: string;
  settings: VocabularySettings;
  learnt: Learnt;
  /** Those that the editor's vocabulary does not have yet. */
  overrides: Override[];
}

/** Thousands of mentions as objects would hold up the thread that receives them. */
export interface PackedSuggestions {
  /** As JSON, each different one once. */
  readings: string[];
  /** For each mention: the index of its reading, its number of spans, and the two ends of each. */
  places: Int32Array;
}

/** The job that links a text that is too long for the editor's thread. It reports failed steps. */
export async function suggestInText(
  { path, text, settings, learnt, overrides }: SuggestRequest,
  context: JobContext,
): Promise<PackedSuggestions> {
  // The editor tells of a faulty vocabulary, and of an endpoint that fails.
  const vocabulary = await loadVocabulary(settings, { ...context, report: () => undefined });
  const linker = withEmbeddingsInJob(teach(vocabulary.linker, learnt), () => undefined);
  const document = { id: path, text, markup: markupOfFile(path), sections: [], mentions: [] };
  const found = await suggestFully(linker, document, { report: context.report, file: path });
  return packSuggestions(previewOverrides(found, text, overrides, vocabulary.knowledgeBase));
}

export function packSuggestions(mentions: readonly Mention[]): PackedSuggestions {
  const indexes = new Map<string, number>();
  const places = mentions.flatMap(({ spans, ...reading }) => {
    const json = JSON.stringify(reading);
    const index = indexes.get(json) ?? indexes.size;
    indexes.set(json, index);
    return [index, spans.length, ...spans.flatMap(({ start, end }) => [start, end])];
  });
  return { readings: [...indexes.keys()], places: Int32Array.from(places) };
}

export function unpackSuggestions({ readings, places }: PackedSuggestions): Suggestion[] {
  const suggestions: Suggestion[] = [];
  for (let at = 0; at < places.length;) {
    const reading = readings[places[at++]];
    const spans = new Array<Span>(places[at++]);
    for (let part = 0; part < spans.length; part++) {
      spans[part] = { start: places[at++], end: places[at++] };
    }
    suggestions.push(new Suggestion(spans, reading));
  }
  return suggestions;
}
