// Sorts a graph's resources into texts, which NIF calls contexts, and the stretches (mentions,
// sentences and sections) of each.
import { groupBy } from '../../util/collections';
import type { Input } from '../../io/input';
import type { Span } from '../../text/span';
import { parseOffsets } from '../columns';
import { fromIri } from '../common/iris';
import { idOfInput } from '../format';
import { shortName, type Graph, type Resource } from './graph';

export interface Context {
  id: string;
  /** Absent where the file refers to a context without describing it. */
  resource?: Resource;
  stretches: Resource[];
}

/** How NIF 2.0 and NIF 2.1 put offsets into an IRI. */
const OFFSETS_IN_IRI = /[#_&?]?(?:char=(\d+),(\d*)|offset_(\d+)_(\d+))$/;

function withoutOffsets(iri: string): string {
  return iri.replace(OFFSETS_IN_IRI, '');
}

/** Returns a stretch's offsets in the file's unit, or an error message. */
export function offsetsOf(stretch: Resource): Span | string {
  const starts = stretch.values('nif:beginIndex');
  const ends = stretch.values('nif:endIndex');
  if (starts.length > 1 || ends.length > 1) {
    return `<${stretch.iri}> has several beginIndex or endIndex values`;
  }
  const inIri = OFFSETS_IN_IRI.exec(stretch.iri);
  const start = starts.at(0) ?? inIri?.[1] ?? inIri?.[3];
  const end = ends.at(0) ?? inIri?.[2] ?? inIri?.[4];
  if (start === undefined || end === undefined) {
    return `<${stretch.iri}> lacks a beginIndex or an endIndex`;
  }
  return parseOffsets(start.trim(), end.trim());
}

export function findContexts(graph: Graph, input: Input): Context[] {
  const resources = [...graph.values()];
  const referred = new Set(resources.flatMap((each) => each.values('nif:referenceContext')));
  const units = new Set(resources.flatMap((each) => each.values('nif:annotationUnit')));
  const described = resources.filter((resource) => isContext(resource, referred));
  const byBase = groupBy(described, ({ iri }) => withoutOffsets(iri));
  const idOf = (iri: string) => {
    const base = withoutOffsets(iri);
    const isShared = (byBase.get(base)?.length ?? 0) > 1;
    return fromIri(isShared ? iri : base) || idOfInput(input);
  };
  const contexts = new Map<string, Context>(
    described.map((resource) => [
      resource.iri,
      { id: idOf(resource.iri), resource, stretches: [] },
    ]),
  );
  const contextNamed = (iri: string): Context => {
    const key = keyOfContext(iri, byBase);
    const context = contexts.get(key) ?? { id: idOf(iri), stretches: [] };
    contexts.set(key, context);
    return context;
  };

  for (const resource of resources) {
    const own = contexts.get(resource.iri);
    const named = resource.values('nif:referenceContext');
    if (own?.resource) {
      // A sentence or mention that covers the whole text has the context's IRI.
      own.stretches.push(resource);
    } else if (!isStretch(resource, units)) {
      warnIfLeftOut(resource, units, input);
    } else if (named.length > 1) {
      input.skip(resource.line, `<${resource.iri}> has several referenceContext values`);
    } else if (named.length === 0 && !OFFSETS_IN_IRI.test(resource.iri)) {
      input.skip(resource.line, `<${resource.iri}> has no referenceContext`);
    } else {
      contextNamed(named[0] ?? resource.iri).stretches.push(resource);
    }
  }
  return [...contexts.values()];
}

/**
 * Some tools write a context's IRI one way in its description and another way in references to it.
 */
function keyOfContext(iri: string, describedByBase: Map<string, Resource[]>): string {
  const base = withoutOffsets(iri);
  const alike = describedByBase.get(base);
  if (!alike) {
    return base;
  }
  return alike.length === 1 ? alike[0].iri : iri;
}

/** `isString` alone does not identify a context, because some tools put it on every stretch. */
function isContext(resource: Resource, referred: Set<string>): boolean {
  const isPart = resource.values('nif:referenceContext').some((iri) => iri !== resource.iri);
  const hasText = resource.has('nif:isString') || resource.isA('nif:Context');
  return hasText && (!isPart || referred.has(resource.iri));
}

function isStretch(resource: Resource, units: Set<string>): boolean {
  if (resource.has('nif:beginIndex', 'nif:endIndex', 'nif:anchorOf')) {
    return true;
  }
  const isTopicOrUnit = resource.isA('nif:Annotation') || units.has(resource.iri);
  return !isTopicOrUnit && resource.has('nif:referenceContext', 'itsrdf:taIdentRef');
}

function warnIfLeftOut(resource: Resource, units: Set<string>, input: Input): void {
  const isVocabulary = shortName(resource.iri) !== resource.iri;
  if (!isVocabulary && !units.has(resource.iri) && !resource.isA('nif:ContextCollection')) {
    input.warnOnce(resource.line, 'statements that are not about a stretch of text are left out');
  }
}
