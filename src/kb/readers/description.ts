import { memoizeWeakly } from '../../util/collections';
import { compareText } from '../../util/strings';
import { createConcept, LABEL_SCOPES, type Concept, type Label } from '../concept';
import { compactIri } from '../ids';
import { COMMENT, type LabelRole } from '../roles';
import type { Schema } from '../schema';
import { preferredLanguages } from '../settings';

/** The object of an RDF-style statement. */
export interface Value {
  text: string;
  /** A language tag in lower case. */
  language?: string;
  /** Whether the value is a resource's id rather than a literal. */
  isId?: boolean;
}

interface Ranked {
  text: string;
  language?: string;
  rank: number;
}

function labelOf({ text, language }: Value, { scope, ambiguous, withheld }: LabelRole): Label {
  const label: Label = { text, scope };
  if (ambiguous) {
    label.ambiguous = true;
  }
  if (withheld) {
    label.withheld = true;
  }
  if (language) {
    label.language = language;
  }
  return label;
}

const languagesOf = memoizeWeakly(preferredLanguages);

/** Builds a concept from the statements about one subject, which may come in any order. */
export class Description {
  readonly concept: Concept;
  /** The ids that were declared narrower than the subject. */
  readonly children: string[] = [];
  /** Whether the subject has any label, including labels in languages that are skipped. */
  isLabelled = false;
  private name?: Ranked;
  private definition?: Ranked;

  constructor(
    id: string,
    private readonly schema: Schema,
  ) {
    this.concept = createConcept(id);
  }

  add(predicate: string, value: Value): void {
    const { concept } = this;
    const { text, language } = value;
    const role = this.schema.roleOf(predicate);
    if (role.kind === 'label') {
      this.addLabel(labelOf(value, role), role.rank);
    } else if (role.kind === 'definition') {
      // In OBO ontologies, whose ids are CURIEs, rdfs:comment is an editor's note and not a
      // definition.
      const isNote = predicate === COMMENT && !concept.id.includes('/');
      if (!isNote && this.isWanted(language)) {
        this.definition = this.better(this.definition, { text, language, rank: role.rank });
      }
    } else if (role.kind === 'ids') {
      concept[role.list].push(compactIri(text));
    } else if (role.kind === 'child') {
      this.children.push(text);
    } else if (role.kind === 'obsolete') {
      concept.obsolete ||= /^(true|1$)/i.test(text);
    } else if (role.kind === 'rule') {
      concept.rule = text;
    } else if (role.kind === 'relation' && value.isId) {
      (concept.relations ??= []).push({ predicate, target: text });
    }
  }

  finish(): Concept {
    this.concept.name = this.name?.text ?? '';
    this.concept.definition = this.definition?.text;
    return this.concept;
  }

  /**
   * Like `finish`, but sorts all lists, for formats in which the order of statements is arbitrary.
   */
  finishSorted(): Concept {
    const { labels, parents, alternativeIds, crossReferences, replacedBy, relations } =
      this.concept;
    labels.sort(
      (a, b) =>
        LABEL_SCOPES.indexOf(a.scope) - LABEL_SCOPES.indexOf(b.scope) ||
        this.languageRank(a.language) - this.languageRank(b.language) ||
        compareText(a.language ?? '', b.language ?? '') ||
        compareText(a.text, b.text),
    );
    [parents, alternativeIds, crossReferences, replacedBy].forEach((ids) => ids.sort());
    relations?.sort(
      (a, b) => compareText(a.predicate, b.predicate) || compareText(a.target, b.target),
    );
    return this.finish();
  }

  private addLabel(label: Label, rank: number): void {
    this.isLabelled = true;
    if (!this.isWanted(label.language)) {
      this.schema.leaveOut('labels in other languages');
      return;
    }
    this.concept.labels.push(label);
    if (label.scope === 'name') {
      this.name = this.better(this.name, { text: label.text, language: label.language, rank });
    }
  }

  private better(best: Ranked | undefined, other: Ranked): Ranked | undefined {
    if (other.text.trim() === '') {
      return best;
    }
    if (!best) {
      return other;
    }
    const order =
      this.languageRank(best.language) - this.languageRank(other.language) ||
      best.rank - other.rank ||
      compareText(best.language ?? '', other.language ?? '') ||
      compareText(best.text, other.text);
    return order <= 0 ? best : other;
  }

  private isWanted(language: string | undefined): boolean {
    const { languages = [] } = this.schema.settings;
    return languages.length === 0 || this.languageRank(language) <= languages.length;
  }

  /**
   * Ranks the configured languages in order, then untagged text, then the rest. "en" covers
   * "en-GB".
   */
  private languageRank(language: string | undefined): number {
    const languages = languagesOf(this.schema.settings);
    if (language === undefined) {
      return languages.length;
    }
    const rank = languages.findIndex((tag) => `${language}-`.startsWith(`${tag.toLowerCase()}-`));
    return rank < 0 ? languages.length + 1 : rank;
  }
}
