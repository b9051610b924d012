// RDF statements that the document model has no field for, preserved in metadata for writing back.
import * as v from 'valibot';
import type { Metadata } from '../../model/mention';
import type { Input } from '../../io/input';
import { isIri } from '../common/iris';
import { PREFIXES, shortName, type Graph, type Resource, type Statement } from './graph';

const iri = v.pipe(v.string(), v.check(isIri));
const language = v.optional(v.pipe(v.string(), v.regex(/^[a-z]+(-[a-z\d]+)*$/i)));

const propertySchema = v.union([
  v.object({ predicate: iri, iri }),
  v.object({ predicate: iri, value: v.string(), datatype: v.optional(iri), language }),
]);
export type Property = v.InferOutput<typeof propertySchema>;

const extrasSchema = v.object({
  /** The language tag of a document's text. */
  language,
  properties: v.optional(v.array(propertySchema)),
});
type Extras = v.InferOutput<typeof extrasSchema>;

export function extrasOf(metadata: Metadata | undefined): Extras {
  return v.is(extrasSchema, metadata?.nif) ? metadata.nif : {};
}

export function toMetadata({ language, properties = [] }: Extras): Metadata | undefined {
  const extras = { ...(language && { language }), ...(properties.length > 0 && { properties }) };
  return Object.keys(extras).length > 0 ? { nif: extras } : undefined;
}

/** Predicates that repeat the offsets and the text. They would be stale after an edit. */
const PLACE =
  /^nif:(isString|anchorOf|before|after|(begin|end)Index|referenceContext|(sub|super)String\w*|\w*([sS]entence|[wW]ord|Paragraph|Section)(Trans)?)$/;

/**
 * Returns the statements to preserve: those that give no position and that `isRead` does not claim.
 */
export function otherProperties(
  resource: Resource,
  isRead: (name: string, value: string) => boolean,
  graph: Graph,
  input: Input,
): Property[] {
  const properties: Property[] = [];
  for (const statement of resource.statements()) {
    const name = shortName(statement.predicate);
    const { value, termType } = statement.object;
    const isNifType = name === 'rdf:type' && shortName(value).startsWith('nif:');
    if (isNifType || PLACE.test(name) || isRead(name, value)) {
      continue;
    }
    const property = toProperty(statement);
    const isPartOfFile = termType !== 'Literal' && graph.get(value)?.has('nif:beginIndex');
    if (!isPartOfFile && v.is(propertySchema, property)) {
      properties.push(property);
    } else {
      input.warnOnce(resource.line, `${name} is left out where it points within the file`);
    }
  }
  return properties;
}

function toProperty({ predicate, object }: Statement): Property {
  if (object.termType !== 'Literal') {
    return { predicate, iri: object.value };
  }
  const { value, language, datatype } = object;
  if (language) {
    return { predicate, value, language };
  }
  const isPlain = datatype.value === `${PREFIXES.xsd}string`;
  return isPlain ? { predicate, value } : { predicate, value, datatype: datatype.value };
}
