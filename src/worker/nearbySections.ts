// Chooses the parts of a text that must be linked to get the suggestions at one place.
import type { StemIndex } from '../link/approximate/stemIndex';
import { findDefinitions, type Definition } from '../link/definitions';
import { regionsOf, type LinkedText } from '../link/regions';
import { tokenize } from '../link/tokens';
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
}

export class NearbySections {
  /** Decisions do not change the text, so a series of them needs one analysis. */
  private last?: Analysis;

  constructor(private readonly labelStems: StemIndex) {}

  /** Returns the prose around a place and around the definitions of the abbreviations there, without markup. */
  around(place: Span, document: LinkedText): Section[] {
    const running = runningTextOf(document.text ?? '');
    if (running) {
      return this.around(running.toText(place), { text: running.text, sections: [] }).map(
        (section) => ({ ...section, ...running.toSource(section) }),
      );
    }
    const { regions, definitions } = this.analyse(document);
    const passage = widened(place, PLACE_CONTEXT);
    const defining = definitions
      .filter(({ uses }) => uses.some((use) => overlaps(use, passage)))
      .map(({ long }) => widened(long, DEFINITION_CONTEXT));
    return union([passage, ...defining]).flatMap((wanted) =>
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
      const definitions = findDefinitions(text, tokenize(text, regions, this.labelStems));
      this.last = { document, regions, definitions };
    }
    return this.last;
  }
}

function widened({ start, end }: Span, margin: number): Span {
  return { start: start - margin, end: end + margin };
}
