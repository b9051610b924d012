import { addTo, memoize } from '../../util/collections';
import type { Input } from '../../io/input';
import { counted } from '../../util/strings';
import { heldLabelCounter, type CountLabels } from '../capacity';
import type { Concept } from '../concept';
import { compactIri } from '../ids';
import { COMMON_PREFIXES, isStandard } from '../predicates';
import { SUBPROPERTY, TYPE } from '../roles';
import type { Schema } from '../schema';
import { Description, type Value } from './description';
import { UnknownTexts } from './unknownTexts';

const { rdf, rdfs, owl, skos, skosxl, oboInOwl, isothes } = COMMON_PREFIXES;

export const CLASS = `${owl}Class`;
export const PROPERTY = `${rdf}Property`;
const CONCEPT = `${skos}Concept`;
const CLASS_TYPES = [CLASS, `${rdfs}Class`];
const CONCEPT_TYPES = [CONCEPT, ...CLASS_TYPES, `${owl}NamedIndividual`];

/** Resources of these types organise or describe concepts, and are not concepts themselves. */
const OTHER_TYPES = new Set([
  ...['ConceptScheme', 'Collection', 'OrderedCollection'].map((name) => skos + name),
  ...['ConceptGroup', 'ThesaurusArray'].map((name) => isothes + name),
  ...['Ontology', 'Axiom', 'Restriction'].map((name) => owl + name),
  ...['Subset', 'SynonymType'].map((name) => oboInOwl + name),
  `${skosxl}Label`,
  `${rdfs}Datatype`,
]);

/** The parts of an RDF/JS term that are needed here. */
export interface Term {
  termType: string;
  value: string;
  language?: string;
}

interface Statement {
  subject: Description;
  predicate: string;
  object: string;
}

const isBlank = (id: string) => id.startsWith('_:');
const isPropertyType = (type: string) => isStandard(type) && type.endsWith('Property');

function idOf({ termType, value }: Term): string {
  return termType === 'BlankNode' ? `_:${value}` : compactIri(value);
}

/**
 * Builds concepts from a file's triples, which may come in any order. Irrelevant triples are
 * discarded.
 */
export class Triples {
  private readonly subjects = new Map<string, Description>();
  private readonly types = new Map<string, string[]>();
  /** The texts of SKOS-XL labels and of structured notes. */
  private readonly texts = new Map<string, Value[]>();
  private readonly restrictions = new Map<string, { predicate?: string; target?: string }>();
  /**
   * Statements whose object is in `texts` or `restrictions`, and may be defined later in the file.
   */
  private readonly deferred: Statement[] = [];
  private readonly labelledBlanks = new Set<string>();
  private readonly unknownTexts: UnknownTexts;
  private readonly countLabels: CountLabels;

  constructor(
    private readonly input: Input,
    private readonly schema: Schema,
  ) {
    this.unknownTexts = new UnknownTexts(schema);
    this.countLabels = heldLabelCounter(input.name);
  }

  addQuad(subject: Term, predicate: Term, object: Term): void {
    if (subject.termType === 'Quad' || object.termType === 'Quad') {
      this.schema.leaveOut('statements about statements');
      return;
    }
    const value =
      object.termType === 'Literal'
        ? { text: object.value.trim(), language: object.language?.toLowerCase() || undefined }
        : { text: idOf(object), isId: true };
    this.add(idOf(subject), idOf(predicate), value);
  }

  add(id: string, predicate: string, value: Value): void {
    const { kind } = this.schema.roleOf(predicate);
    if (predicate === `${skosxl}literalForm` || predicate === `${rdf}value`) {
      addTo(this.texts, id, value);
    } else if (predicate === `${owl}onProperty`) {
      this.restrictions.set(id, { ...this.restrictions.get(id), predicate: value.text });
    } else if (predicate === `${owl}someValuesFrom` || predicate === `${owl}hasValue`) {
      const target = value.isId ? value.text : undefined;
      this.restrictions.set(id, { ...this.restrictions.get(id), target });
    } else if (isBlank(id)) {
      if (kind === 'label') {
        this.labelledBlanks.add(id);
      }
    } else if (predicate === SUBPROPERTY) {
      this.describe(id);
      (this.schema.declarationOf(id).parents ??= []).push(value.text);
    } else if (predicate === TYPE) {
      this.describe(id);
      addTo(this.types, id, value.text);
    } else if (value.isId && (isBlank(value.text) || kind === 'label' || kind === 'definition')) {
      this.deferred.push({ subject: this.describe(id), predicate, object: value.text });
    } else {
      this.state(this.describe(id), predicate, value);
    }
  }

  /**
   * Adds a statement and counts its labels at once, so that an oversized file is rejected early.
   */
  private state(subject: Description, predicate: string, value: Value): void {
    const { labels } = subject.concept;
    const before = labels.length;
    subject.add(predicate, value);
    this.unknownTexts.note(subject.concept, predicate, value);
    this.countLabels(labels.length - before);
  }

  /** Yields the concepts, sorted by id. */
  *concepts(): Generator<Concept> {
    this.applySubproperties();
    this.resolveDeferred();
    this.labelledBlanks.forEach(() => this.schema.leaveOut('blank nodes with a label'));
    for (const { concept, children } of this.subjects.values()) {
      children.forEach((child) => this.describe(child).concept.parents.push(concept.id));
    }
    const ids = this.chooseConcepts();
    this.unknownTexts.report(this.input, (id) => ids.has(id));
    const readsTypes = this.types.size > 0 && this.schema.roleOf(TYPE).kind !== 'ignored';
    for (const id of [...ids].sort()) {
      const description = this.describe(id);
      const { concept } = description;
      const classes = readsTypes ? this.typesOf(id).filter((type) => ids.has(type)) : [];
      concept.parents = [...concept.parents, ...classes].filter((parent) => !isStandard(parent));
      yield description.finishSorted();
    }
  }

  private describe(id: string): Description {
    const description = this.subjects.get(id) ?? new Description(id, this.schema);
    this.subjects.set(id, description);
    return description;
  }

  private typesOf(id: string): string[] {
    return this.types.get(id) ?? [];
  }

  /**
   * Applies rdfs:subPropertyOf: a statement with a subproperty also holds for its superproperty.
   */
  private applySubproperties(): void {
    const labelsOf = (id: string) =>
      this.subjects.get(id)?.concept.labels.map(({ text }) => text) ?? [];
    for (const { id, predicate, value } of this.unknownTexts.takeLabels(labelsOf)) {
      this.state(this.describe(id), predicate, value);
    }
    const ancestorOf = memoize((id: string) => this.schema.ancestorWithRole(id));
    const isLabel = (id?: string) => id !== undefined && this.schema.roleOf(id).kind === 'label';
    for (const statement of this.deferred) {
      const ancestor = ancestorOf(statement.predicate);
      statement.predicate = ancestor && isLabel(ancestor) ? ancestor : statement.predicate;
    }
    for (const { concept } of [...this.subjects.values()]) {
      for (const { predicate, target } of [...(concept.relations ?? [])]) {
        const ancestor = ancestorOf(predicate);
        if (ancestor !== undefined) {
          this.add(concept.id, ancestor, { text: target, isId: true });
        }
      }
      // The object of a label subproperty is a SKOS-XL label, not a related concept.
      concept.relations &&= concept.relations.filter(
        (edge) => !isLabel(ancestorOf(edge.predicate)),
      );
    }
  }

  private resolveDeferred(): void {
    const textless: string[] = [];
    for (const { subject, predicate, object } of this.deferred) {
      const { kind } = this.schema.roleOf(predicate);
      const texts = this.texts.get(object);
      const { predicate: property, target } = this.restrictions.get(object) ?? {};
      if (texts && (kind === 'label' || kind === 'definition')) {
        texts.forEach((text) => subject.add(predicate, text));
      } else if (kind === 'label') {
        textless.push(subject.concept.id);
      } else if (property && target && !isBlank(property) && !isBlank(target)) {
        subject.add(property, { text: target, isId: true });
      } else if (kind !== 'ignored') {
        this.schema.leaveOut('class expressions and other structured values');
      }
    }
    if (textless.length > 0) {
      const subject = `${counted(textless.length, 'label')} without a text`;
      this.input.warn(undefined, `left out: ${subject}, such as one of ${textless[0]}`);
    }
  }

  private chooseConcepts(): Set<string> {
    const allTypes = new Set([...this.types.values()].flat());
    // In a SKOS thesaurus, OWL classes are record types and not concepts.
    const isThesaurus = allTypes.has(CONCEPT);
    const isPlain = !CONCEPT_TYPES.some((type) => allTypes.has(type));
    const ids = new Set<string>();
    for (const [id, description] of this.subjects) {
      const types = this.typesOf(id);
      if (this.schema.isPredicate(id) || types.some(isPropertyType)) {
        this.declareProperty(description, types);
      } else if (types.includes(CONCEPT)) {
        ids.add(id);
      } else if (this.isAuxiliary(id)) {
        this.schema.leaveOut('schemes, collections and other resources');
      } else if (isThesaurus && types.some((type) => CLASS_TYPES.includes(type))) {
        this.schema.leaveOut('classes in a thesaurus');
      } else if (
        isPlain ||
        description.isLabelled ||
        types.some((type) => CONCEPT_TYPES.includes(type))
      ) {
        ids.add(id);
      }
    }
    return isPlain ? this.withNeighbours(ids) : ids;
  }

  private isAuxiliary(id: string): boolean {
    const isOfOtherType = (type: string) =>
      [type, ...(this.subjects.get(type)?.concept.parents ?? [])].some((each) =>
        OTHER_TYPES.has(each),
      );
    return isStandard(id) || this.texts.has(id) || this.typesOf(id).some(isOfOtherType);
  }

  /** Adds the targets of all edges as concepts, for files that declare no concept types. */
  private withNeighbours(ids: Set<string>): Set<string> {
    const ends = [...ids].flatMap((id) => {
      const { parents, relations = [] } = this.describe(id).concept;
      return [...parents, ...relations.map(({ target }) => target), ...this.typesOf(id)];
    });
    return new Set([...ids, ...ends.filter((id) => !this.subjects.has(id) && !isStandard(id))]);
  }

  private declareProperty(description: Description, types: string[]): void {
    const { id, name, crossReferences } = description.finish();
    const declaration = this.schema.declarationOf(id);
    declaration.label = name || undefined;
    declaration.aliases.push(...crossReferences);
    declaration.transitive ||= types.includes(`${owl}TransitiveProperty`);
    declaration.symmetric ||= types.includes(`${owl}SymmetricProperty`);
    this.schema.leaveOut('properties');
  }
}
