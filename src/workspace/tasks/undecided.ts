// Mentions that no person has decided, but that other tools would take for gold once exported.
import { isOpenDisagreement, adjudicatedPlaces } from '../../agreement/adjudicationRecords';
import type { Corpus } from '../../evaluate/corpus';
import { isSuggestion } from '../../evaluate/judged';
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { InputError } from '../../util/problems';
import { counted } from '../../util/strings';

export const UNDECIDED = ['disagreements', 'suggestions', 'not-sure'] as const;
export type Undecided = (typeof UNDECIDED)[number];

const NAMES: Record<Undecided, (count: number) => string> = {
  disagreements: (count) => counted(count, 'open disagreement'),
  suggestions: (count) => `${counted(count, 'suggestion')} that nobody has reviewed`,
  'not-sure': (count) => `${counted(count, 'mention')} marked Not Sure`,
};

export class OpenDisagreementsError extends InputError {
  constructor(
    input: string,
    readonly count: number,
  ) {
    const cause = `${NAMES.disagreements(count)} would be written as ordinary mentions`;
    super(input, undefined, `${cause}, so the export is refused`);
  }
}

/**
 * A note to the user about an export. `kept` names the kind of mention that could still be left
 * out.
 */
export interface Remark {
  message: string;
  kept?: Undecided;
}

/** Counts the undecided mentions of an export, and removes the kinds in `leaveOut`. */
export class UndecidedFilter {
  private readonly counts = { disagreements: 0, suggestions: 0, 'not-sure': 0 };
  private unjudgedDocuments = 0;

  constructor(private readonly leaveOut: readonly Undecided[]) {}

  /**
   * The number of open disagreements that block the export, until the user chooses to leave them
   * out.
   */
  get blocking(): number {
    return this.leaveOut.includes('disagreements') ? 0 : this.counts.disagreements;
  }

  /** Only the whole `corpus` of these documents shows which mentions are suggestions. */
  filterAll(documents: Document[], corpus: Corpus): Document[] {
    return documents.flatMap((document) => {
      const isOpen = (mention: Mention) => isSuggestion(mention, corpus);
      const filtered = this.filter(document, isOpen);
      const isUnjudged = document.mentions.length > 0 && document.mentions.every(isOpen);
      if (isUnjudged && this.leaveOut.includes('suggestions')) {
        // Without its suggestions, the document would claim that the text has no mentions.
        this.unjudgedDocuments++;
        return [];
      }
      return filtered;
    });
  }

  filter(document: Document, isOpen?: (mention: Mention) => boolean): Document {
    const questions = new Set<string>();
    const mentions = document.mentions.filter((mention) => {
      const kind = kindOf(mention, isOpen);
      if (kind === 'disagreements') {
        questions.add(questionOf(mention));
      } else if (kind) {
        this.counts[kind]++;
      }
      return !kind || !this.leaveOut.includes(kind);
    });
    this.counts.disagreements += questions.size;
    return { ...document, mentions };
  }

  remarks(): Remark[] {
    const remarks = UNDECIDED.filter((kind) => this.counts[kind] > 0).map((kind): Remark => {
      const name = NAMES[kind](this.counts[kind]);
      return this.leaveOut.includes(kind)
        ? { message: `left out: ${name}` }
        : { message: `written, and may be taken for gold: ${name}`, kept: kind };
    });
    const documents = `${counted(this.unjudgedDocuments, 'document')} with nothing but suggestions`;
    return this.unjudgedDocuments > 0
      ? [...remarks, { message: `left out: ${documents}` }]
      : remarks;
  }
}

function kindOf(mention: Mention, isOpen?: (mention: Mention) => boolean): Undecided | undefined {
  if (mention.status === 'NOT_SURE') {
    return isOpenDisagreement(mention) ? 'disagreements' : 'not-sure';
  }
  return isOpen?.(mention) ? 'suggestions' : undefined;
}

/** A disagreement about boundaries has a mention for each proposed span, and counts once. */
function questionOf(mention: Mention): string {
  return adjudicatedPlaces(mention).join(' ');
}
