// Reads OWL 2's functional-style syntax as the triples that its axioms stand for in RDF.
import { shorten } from '../../../util/strings';
import { compactIri } from '../../ids';
import { COMMON_PREFIXES } from '../../predicates';
import { SUBPROPERTY, TYPE } from '../../roles';
import type { Schema } from '../../schema';
import type { Value } from '../description';
import type { KnowledgeBaseReader } from '../reader';
import { Triples } from '../triples';
import { readExpressions, type Call, type Operand } from './expressions';

const { rdf, rdfs, owl } = COMMON_PREFIXES;
const STANDARD_PREFIXES = new Map(
  Object.entries({ rdf, rdfs, owl, xsd: 'http://www.w3.org/2001/XMLSchema#' }),
);

/** The predicate from an axiom's first operand to each of the others. */
const LINKS = new Map([
  ['SubClassOf', `${rdfs}subClassOf`],
  ['EquivalentClasses', `${owl}equivalentClass`],
  ['SameIndividual', `${owl}sameAs`],
  ['SubAnnotationPropertyOf', SUBPROPERTY],
  ['SubObjectPropertyOf', SUBPROPERTY],
  ['SubDataPropertyOf', SUBPROPERTY],
]);

/** The type that a declaration or an axiom gives to its only operand. */
const TYPES = new Map([
  ...['Class', 'NamedIndividual', 'ObjectProperty', 'AnnotationProperty'].map(
    (name) => [name, owl + name] as const,
  ),
  ['DataProperty', `${owl}DatatypeProperty`],
  ['Datatype', `${rdfs}Datatype`],
  ['TransitiveObjectProperty', `${owl}TransitiveProperty`],
  ['SymmetricObjectProperty', `${owl}SymmetricProperty`],
]);

const ASSERTION = /^(Annotation|ObjectProperty|DataProperty)Assertion$/;
/** They say nothing of labels or edges. Protégé writes SWRL rules among them. */
const OTHER_AXIOM =
  /^(Disjoint|Negative|Different)|Propert(y|ies|yDomain|yRange)$|^(HasKey|DatatypeDefinition|DLSafeRule)$/;
const RESTRICTION = /^Object(SomeValuesFrom|HasValue)$/;

export const owlFunctional: KnowledgeBaseReader = {
  name: 'owlfunctional',
  detect: (head) =>
    /^\s*(Prefix\s*\(\s*[^\s:]*:\s*=|Ontology\s*\()/.test(head.replace(/^[ \t]*#.*/gm, '')),

  async *read(input, _settings, schema) {
    const triples = new Triples(input, schema);
    const axioms = new AxiomReader(triples, schema);
    for await (const call of readExpressions(input)) {
      try {
        axioms.add(call);
      } catch (error) {
        if (!(error instanceof BadAxiom)) {
          throw error;
        }
        input.skip(call.line, error.message);
      }
    }
    yield* triples.concepts();
  },
};

class BadAxiom extends Error {}

class AxiomReader {
  /** The blank nodes that stand for class expressions. */
  private blanks = 0;

  constructor(
    private readonly triples: Triples,
    private readonly schema: Schema,
  ) {}

  add(axiom: Call): void {
    const { name } = axiom;
    const [link, type] = [LINKS.get(name), TYPES.get(name)];
    if (name === 'Prefix') {
      const [prefix, address] = operandsOf(axiom, 2);
      const written = prefix.kind === 'name' ? prefix.text : '';
      this.schema.prefixes.set(written.replace(/:$/, ''), this.addressOf(address));
    } else if (name === 'Declaration') {
      operandsOf(axiom, 1).forEach((entity) => entity.kind === 'call' && this.add(entity));
    } else if (type !== undefined) {
      this.state(operandsOf(axiom, 1)[0], TYPE, { text: type, isId: true });
    } else if (link !== undefined) {
      const [subject, ...objects] = operandsOf(axiom, 2);
      objects.forEach((object) => this.state(subject, link, this.valueOf(object)));
    } else if (name === 'ClassAssertion') {
      const [owlClass, individual] = operandsOf(axiom, 2);
      this.state(individual, TYPE, this.valueOf(owlClass));
    } else if (ASSERTION.test(name)) {
      const [property, subject, value] = operandsOf(axiom, 3);
      this.addAssertion(property, subject, value);
    } else if (OTHER_AXIOM.test(name)) {
      this.schema.leaveOut('other axioms');
    } else if (name !== 'Import' && name !== 'Annotation') {
      throw new BadAxiom(`"${shorten(name)}(" starts no axiom of OWL 2`);
    }
  }

  private addAssertion(property: Operand, subject: Operand, value: Operand): void {
    if (property.kind === 'call' && property.name === 'ObjectInverseOf') {
      this.addAssertion(operandsOf(property, 1)[0], value, subject);
    } else {
      this.state(subject, compactIri(this.addressOf(property)), this.valueOf(value));
    }
  }

  private state(subject: Operand, predicate: string, value: Value): void {
    this.triples.add(this.valueOf(subject).text, predicate, value);
  }

  private valueOf(operand: Operand): Value {
    if (operand.kind === 'literal') {
      return { text: operand.text.trim(), language: operand.language };
    }
    const id = operand.kind === 'call' ? this.blankFor(operand) : this.addressOf(operand);
    return { text: compactIri(id), isId: true };
  }

  private blankFor(expression: Call): string {
    // No name in the file has a space.
    const blank = `_: ${this.blanks++}`;
    if (RESTRICTION.test(expression.name)) {
      const [property, filler] = operandsOf(expression, 2).map((each) => this.valueOf(each));
      this.triples.add(blank, `${owl}onProperty`, property);
      this.triples.add(blank, `${owl}someValuesFrom`, filler);
    }
    return blank;
  }

  private addressOf(operand: Operand): string {
    const written = operand.kind === 'call' ? operand.name : operand.text;
    const colon = written.indexOf(':');
    if (operand.kind !== 'name' || (colon < 0 && !written.startsWith('<'))) {
      throw new BadAxiom(`expected an address or a prefixed name, and found "${shorten(written)}"`);
    }
    if (written.startsWith('<') || written.startsWith('_:')) {
      return written.replace(/^<|>$/g, '');
    }
    const prefix = written.slice(0, colon);
    const start = this.schema.prefixes.get(prefix) ?? STANDARD_PREFIXES.get(prefix);
    if (start === undefined) {
      throw new BadAxiom(`the prefix "${shorten(prefix)}:" is not declared`);
    }
    return start + written.slice(colon + 1);
  }
}

/** The operands without the annotations of the axiom itself. Throws if there are too few. */
function operandsOf({ name, operands }: Call, least: number): Operand[] {
  const own = operands.filter((each) => each.kind !== 'call' || each.name !== 'Annotation');
  if (own.length < least) {
    throw new BadAxiom(`${name} has too few operands`);
  }
  return own;
}
