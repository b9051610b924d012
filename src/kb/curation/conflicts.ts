import type { ReportProblem } from '../../util/problems';
import { isFoundInTexts } from '../sense';
import type { CurationPlace } from './curation';
import type { Entry, Lexicon } from './lexicon';

export const CONFLICT_KINDS = {
  contradiction: 'Overrides that undo an earlier one',
  obsolete: 'Overrides of labels or ids that are not there',
  superfluous: 'Overrides that change nothing',
  discrepant: "KAZU resources whose synonyms differ from the knowledge base's",
  case: "Symbols that are also another concept's word",
  ambiguous: 'Labels of several concepts',
  heldBack: 'Short or common labels that are held back',
} as const;

export type ConflictKind = keyof typeof CONFLICT_KINDS;

export interface Conflict {
  message: string;
  /** The location of the override, for conflicts that concern one. */
  file?: string;
  line?: number;
}

/** For each kind, the total number of conflicts and the first `MAX_LISTED` of them. */
export type Conflicts = Record<ConflictKind, { count: number; listed: Conflict[] }>;

const MAX_LISTED = 1000;
const MAX_IDS = 6;

/** Collects the conflicts that a curator should review. */
export class ConflictLog {
  readonly conflicts = Object.fromEntries(
    Object.keys(CONFLICT_KINDS).map((kind) => [kind, { count: 0, listed: [] as Conflict[] }]),
  ) as Conflicts;

  constructor(private readonly report: ReportProblem) {}

  add(kind: ConflictKind, message: string, place?: CurationPlace): void {
    const found = this.conflicts[kind];
    if (found.count++ < MAX_LISTED) {
      found.listed.push(place ? { message, file: place.file, line: place.line } : { message });
    }
    // These two kinds mean that an override does not do what its author intended, so they also
    // warn.
    if (place && (kind === 'contradiction' || kind === 'obsolete')) {
      this.report({ severity: 'warning', file: place.file, line: place.line, message });
    }
  }

  /** Logs ambiguity among the final entries of one key. Generated variants are ignored. */
  inspect(all: readonly Entry[], { concepts }: Lexicon): void {
    if (all.length === 1) {
      return;
    }
    const entries = all.filter((entry) => entry.origin !== 'generated' && isFoundInTexts(entry));
    if (entries.every(({ idSet }) => idSet === entries[0].idSet)) {
      return;
    }
    const describe = (some: Entry[]) => {
      const ids = [...new Set(some.map(({ concept }) => concepts.idAt(concept)))];
      return `"${some[0].text}" (${ids.slice(0, MAX_IDS).join(', ')}${ids.length > MAX_IDS ? ', …' : ''})`;
    };
    const symbols = entries.filter(({ caseSensitive }) => caseSensitive);
    const words = entries.filter(({ caseSensitive }) => !caseSensitive);
    const kind = symbols.length > 0 && words.length > 0 ? 'case' : 'ambiguous';
    const parts = kind === 'case' ? [symbols, words] : [entries];
    const isListed = this.conflicts[kind].count < MAX_LISTED;
    this.add(kind, isListed ? parts.map(describe).join(' and ') : '');
  }
}
