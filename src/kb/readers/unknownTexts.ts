import { addTo } from '../../util/collections';
import type { Input } from '../../io/input';
import { counted, shorten } from '../../util/strings';
import type { Concept } from '../concept';
import { COMMON_PREFIXES, isStandard, nameKey, shortNameOf } from '../predicates';
import { SYNONYMS } from '../roles';
import type { Schema } from '../schema';
import type { Value } from './description';

interface Statement {
  subject: Concept;
  value: Value;
}

/** A longer literal cannot be a label, so it is not kept. */
const MAX_LABEL_LENGTH = 500;
const LABEL_WORD =
  /(label|name|synonym|term|alias|acronym|abbreviation|symbol|title)s?$|name(?=for)/;
/** Names that leave no doubt, as EFO's alternative_term and "ISA alternative term" in OBI. */
const SYNONYM_NAME = /^(has)?(exact)?synonyms?$|alternative(term|label)$|^alternat(iv)?ename$/;
/** Words in predicates that name people or tools rather than concepts, as in "creator name". */
const BOOKKEEPING_WORD = /creat|author(?!it)|contribut|editor(?!pref)|curator|user|file|source/;

/**
 * Holds the literals of predicates that have no role. They are kept until the end of the file,
 * because a predicate may later be declared a subproperty of a label predicate.
 */
export class UnknownTexts {
  private readonly byPredicate = new Map<string, Statement[]>();

  constructor(private readonly schema: Schema) {}

  note(subject: Concept, predicate: string, value: Value): void {
    if (
      !value.isId &&
      value.text.length <= MAX_LABEL_LENGTH &&
      this.schema.roleOf(predicate).kind === 'relation' &&
      !isBookkeeping(predicate)
    ) {
      addTo(this.byPredicate, predicate, { subject, value });
    }
  }

  /**
   * Removes and yields the literals that turned out to be labels, each with its standard predicate.
   * `labelsOf` gives the labels of a predicate that is not yet declared.
   */
  *takeLabels(
    labelsOf?: (id: string) => string[],
  ): Generator<{ id: string; predicate: string; value: Value }> {
    for (const [own, statements] of this.byPredicate) {
      const names = [...this.schema.namesOf(own), ...(labelsOf?.(own) ?? []).map(nameKey)];
      const byName = names.some((name) => SYNONYM_NAME.test(name)) ? SYNONYMS.exact : undefined;
      const predicate = this.schema.ancestorWithRole(own) ?? byName;
      if (predicate !== undefined && this.schema.roleOf(predicate).kind === 'label') {
        this.byPredicate.delete(own);
        for (const { subject, value } of statements) {
          yield { id: subject.id, predicate, value };
        }
      }
    }
  }

  /** Records the remaining predicates as unread, and warns about those that seem to hold labels. */
  report(input: Input, isConcept: (id: string) => boolean): void {
    const { schema } = this;
    for (const [predicate, all] of this.byPredicate) {
      const statements = all.filter(({ subject }) => isConcept(subject.id));
      if (statements.length === 0) {
        continue;
      }
      const name = shortNameOf(predicate, schema.prefixes);
      schema.unread.push(name);
      if (schema.namesOf(predicate).some(suggestsLabels)) {
        const texts = counted(statements.length, 'text');
        const example = shorten(statements[0].value.text);
        input.warn(
          undefined,
          `${name} may hold labels and is not read (${texts}, such as "${example}"); ` +
            'list it in "predicates" under "distinct" to read it, or under "ignore"',
        );
      }
    }
  }
}

/** Standard predicates without a role hold notes and dates. The exception is skos:notation. */
function isBookkeeping(predicate: string): boolean {
  const { oboInOwl, skos } = COMMON_PREFIXES;
  return (
    (isStandard(predicate) || predicate.startsWith(oboInOwl)) && predicate !== `${skos}notation`
  );
}

function suggestsLabels(name: string): boolean {
  return !name.includes('/') && LABEL_WORD.test(name) && !BOOKKEEPING_WORD.test(name);
}
