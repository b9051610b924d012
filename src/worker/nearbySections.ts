// Chooses the parts of a text that must be linked to get the suggestions at one place.
import { findDefinitions, type Definition } from '../link/definitions';
import type { PrescanIndexes } from '../link/prescan';
import { regionsOf, type LinkedText } from '../link/regions';
import type { Place } from '../link/shortForms/place';
import { findPlaces } from '../link/shortForms/places';
import { tokenize } from '../link/tokens';
import { Scanner } from '../match/automaton';
import type { Section } from '../model/document';
import { overlaps, union, type Span } from '../text/span';
import { runningTextOf } from '../text/runningText';

/** How many characters on each side of the place are linked with it, as evidence for disambiguation. */
const PLACE_CONTEXT = 1000;
/** So many on each side of a long form take in its abbreviation, and a longer mention that ends in it. */
const DEFINITION_CONTEXT = 100;

interface Analysis {
  document: LinkedText;
  regions: Span[];
  definitions: Definition[];
  shortForms: Place[];
}

export class NearbySections {
  /** Decisions do not change the text, so a series of them needs one analysis. */
  private last?: Analysis;

  private readonly scanner: Scanner;

  constructor(private readonly indexes: PrescanIndexes) {
    this.scanner = new Scanner(indexes.automaton);
  }

  /** Returns the prose around a place and around the full forms of the short forms there, without markup. */
  around(place: Span, document: LinkedText): Section[] {
    const running = runningTextOf(document.text ?? '');
    if (running) {
      return this.around(running.toText(place), { text: running.text, sections: [] }).map(
        (section) => ({ ...section, ...running.toSource(section) }),
      );
    }
    const { regions, definitions, shortForms } = this.analyse(document);
    const passage = widened(place, PLACE_CONTEXT);
    const defining = definitions
      .filter(({ uses }) => uses.some((use) => overlaps(use, passage)))
      .map(({ long }) => widened(long, DEFINITION_CONTEXT));
    const completing = shortForms
      .filter(({ span }) => overlaps(span, widened(place, DEFINITION_CONTEXT)))
      .flatMap(({ evidence }) => evidence.map((span) => widened(span, DEFINITION_CONTEXT)));
    return union([passage, ...defining, ...completing]).flatMap((wanted) =>
      regions
        .filter((region) => overlaps(region, wanted))
        .map(({ start, end }) => ({
          name: '',
          start: Math.max(start, wanted.start),
          end: Math.min(end, wanted.end),
        })),
    );
  }

  private analyse(document: LinkedText): Analysis {
    const { text = '', markup } = document;
    if (this.last?.document.text !== text || this.last.document.markup !== markup) {
      const regions = regionsOf(document);
      const { labelStems } = this.indexes;
      const tokens = tokenize(text, regions, labelStems);
      const definitions = findDefinitions(text, tokens);
      const terms = regions.flatMap((region) => this.labelsIn(text, region));
      const shortForms = findPlaces({ text, tokens, definitions, terms }, labelStems);
      this.last = { document, regions, definitions, shortForms };
    }
    return this.last;
  }

  private labelsIn(text: string, region: Span): Span[] {
    const hits = this.scanner.scan(text, region);
    return Array.from({ length: hits.count }, (_, hit) => ({
      start: hits.startOf(hit),
      end: hits.endOf(hit),
    }));
  }
}

function widened({ start, end }: Span, margin: number): Span {
  return { start: start - margin, end: end + margin };
}
