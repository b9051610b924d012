import { addTo, groupBy } from '../util/collections';
import { InputError } from '../util/problems';
import { compareText, counted } from '../util/strings';
import { keyOf } from '../text/words';
import { createConcept, isUsable, type Concept, type Label } from './concept';
import type { Graph } from './graph';
import { IS_A } from './predicates';
import type { SourceSettings } from './settings';
import { isSymbol } from './symbols';

type Edge = ReturnType<Graph['edgesFrom']>[number];

interface Use {
  concept: number;
  label: Label;
}

/** A label that is shared by several concepts. */
interface Collision {
  /** The distinct indexes of those concepts, sorted by id. */
  members: number[];
  /** The label as each of the concepts spells it. */
  labels: Label[];
}

/** Finds the label collisions among the concepts with the given indexes. */
export function findCollisions(concepts: readonly Concept[], among: Iterable<number>): Collision[] {
  const byKey = new Map<string, Use[]>();
  for (const concept of among) {
    for (const label of isUsable(concepts[concept]) ? concepts[concept].labels : []) {
      addTo(byKey, label.withheld ? '' : keyOf(label.text), { concept, label });
    }
  }
  byKey.delete('');
  const byId = (a: Use, b: Use) => compareText(concepts[a.concept].id, concepts[b.concept].id);
  return [...byKey.values()]
    .filter((uses) => uses.length > 1)
    .flatMap((uses) => separateSymbols(uses.sort(byId)))
    .map((uses) => ({
      members: [...new Set(uses.map(({ concept }) => concept))],
      labels: uses.map(({ label }) => label),
    }))
    .filter(({ members }) => members.length > 1);
}

/**
 * Splits labels with one key into groups: phrases collide in any case, symbols only in the same
 * case.
 */
function separateSymbols(uses: Use[]): Use[][] {
  const isPhrase = ({ label }: Use) => !isSymbol(label.text);
  const byCase = groupBy(uses, ({ label }) =>
    label.text.normalize('NFKD').replace(/[^\p{L}\p{N}]/gu, ''),
  );
  return [uses.filter(isPhrase), ...[...byCase.values()].filter((same) => !same.every(isPhrase))];
}

/**
 * Builds a unique id for a set of concepts. Member ids are escaped, so that different sets get
 * different ids and no annotation format parses the result as a list.
 */
export function combineIds(
  kind: 'merged' | 'split',
  members: readonly string[],
  isTaken: (id: string) => boolean,
): string {
  // The round trip through UTF-8 replaces lone surrogates, which `encodeURIComponent` rejects.
  const escaped = members.map((member) => encodeURIComponent(Buffer.from(member).toString()));
  let id = `${kind}:${escaped.join('&')}`;
  while (isTaken(id)) {
    id += '&';
  }
  return id;
}

/** The edges that all the concepts share in the transitive closure. */
function intersectEdges(graph: Graph, concepts: readonly number[]): Edge[] {
  const keyOfEdge = ({ predicate, target }: Edge) => `${target} ${predicate}`;
  const [first = [], ...rest] = concepts.map((concept) => graph.edgesFrom(concept));
  const others = rest.map((edges) => new Set(edges.map(keyOfEdge)));
  return first.filter((edge) => others.every((keys) => keys.has(keyOfEdge(edge))));
}

interface CollisionInput {
  /** By index. It need only hold those of `among`. */
  concepts: readonly Concept[];
  /** The indexes of one source's concepts. */
  among: number[];
  settings: SourceSettings;
  graph: Graph;
  isTaken: (id: string) => boolean;
  idOf: (index: number) => string;
}

/**
 * Marks colliding labels as withheld according to the source's policy. Returns the merged concepts.
 */
export function resolveCollisions(input: CollisionInput): Concept[] {
  const { concepts, among, settings, graph } = input;
  const collisions = findCollisions(concepts, among);
  const policy = settings.collisions;
  if (policy === 'fail' && collisions.length > 0) {
    throw new InputError(settings.path, undefined, describeFailure(collisions, concepts));
  }
  const merged: Concept[] = [];
  for (const same of groupBy(collisions, ({ members }) => members.join()).values()) {
    const { members } = same[0];
    const labels = same.flatMap((collision) => collision.labels);
    if (typeof policy === 'number' && !shareEnough(graph, members, policy)) {
      continue;
    }
    if (policy !== 'discard') {
      merged.push(merge(members, labels, input));
    }
    labels.forEach((label) => (label.withheld = true));
  }
  return merged;
}

function describeFailure(collisions: Collision[], concepts: readonly Concept[]): string {
  const [{ members, labels }] = collisions;
  const ids = members.map((member) => concepts[member].id).join(', ');
  const total = counted(collisions.length, 'colliding label');
  return `the label "${labels[0].text}" belongs to ${ids}, and "collisions" is "fail" (${total} in all)`;
}

function shareEnough(graph: Graph, members: number[], threshold: number): boolean {
  const shared = intersectEdges(graph, members).length;
  const fewest = members.reduce(
    (least, member) => Math.min(least, graph.edgesFrom(member).length),
    Infinity,
  );
  return shared > 0 && shared / fewest >= threshold;
}

function merge(members: number[], labels: Label[], input: CollisionInput): Concept {
  const { concepts, graph, isTaken, idOf } = input;
  const edges = intersectEdges(graph, members);
  const ancestors = edges.filter((edge) => edge.predicate === IS_A).map(({ target }) => target);
  const classes = new Set(members.map((member) => concepts[member].className));
  return createConcept(combineIds('merged', members.map(idOf), isTaken), {
    name: labels[0].text,
    labels: labels.map(({ withheld, ...label }) => label),
    className: classes.size === 1 ? [...classes][0] : undefined,
    members: members.map(idOf),
    parents: lowest(graph, ancestors).map(idOf),
    relations: edges
      .filter(({ predicate }) => predicate !== IS_A)
      .map(({ predicate, target }) => ({ predicate, target: idOf(target) })),
  });
}

/** The most specific of the concepts: those that are not an ancestor of another one. */
function lowest(graph: Graph, concepts: number[]): number[] {
  const kept = new Set(concepts);
  for (const concept of kept) {
    for (const { predicate, target } of graph.edgesFrom(concept)) {
      if (predicate === IS_A && target !== concept) {
        kept.delete(target);
      }
    }
  }
  return [...kept];
}
