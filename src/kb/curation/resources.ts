import { groupBy, memoize } from '../../util/collections';
import type { CurationPlace, Resource } from './curation';
import type { Entry, Lexicon } from './lexicon';
import { normOf, type Normalizer } from './normalize';
import { isInScope, type Curating } from './overrides';

type PlacedResource = Resource & CurationPlace;

/** As in KAZU, drops are applied last, so they win over additions. */
const ORDER: Resource['behaviour'][] = [
  'ADD_FOR_NER_AND_LINKING',
  'ADD_FOR_LINKING_ONLY',
  'DROP_FOR_LINKING',
];

/** Applies KAZU resources: each replaces the labels that have the same normalised form. */
export function applyResources(resources: readonly PlacedResource[], curating: Curating): void {
  if (resources.length === 0) {
    return;
  }
  const { lexicon, log } = curating;
  const labelsOf = labelFinder(lexicon, resources);
  const applied = new Map<Entry, { resource: PlacedResource; added: Entry[] }>();
  const inOrder = resources.toSorted(
    (a, b) => ORDER.indexOf(a.behaviour) - ORDER.indexOf(b.behaviour),
  );

  for (const resource of inOrder) {
    const [{ text }] = resource.originals;
    const labels = labelsOf(resource);
    const idSets = resource.idSets?.map((ids) => curating.conceptsOf(ids, resource));
    if (labels.length === 0 && !idSets) {
      log.add('obsolete', `"${text}" is not a label, and the resource names no ids`, resource);
      continue;
    }
    const earlier = labels.map((label) => applied.get(label)).find(Boolean);
    if (earlier && conflict(earlier.resource, resource)) {
      log.add(
        'contradiction',
        `this undoes the resource for "${text}" on line ${earlier.resource.line}`,
        resource,
      );
      lexicon.remove(earlier.added);
    }
    compare(resource, labels, curating);

    const added =
      resource.behaviour === 'DROP_FOR_LINKING' ? [] : entriesOf(resource, labels, idSets, lexicon);
    lexicon.remove(labels);
    added.forEach((entry) => lexicon.add(entry));
    labels.forEach((label) => applied.set(label, { resource, added }));
  }
}

/** Returns a lookup of the labels that a resource replaces. A symbol never equals a non-symbol. */
function labelFinder(
  lexicon: Lexicon,
  resources: readonly Resource[],
): (resource: PlacedResource) => Entry[] {
  const identity = (text: string, normalizer: Normalizer) =>
    `${normalizer.isSymbol(text)} ${normOf(text, normalizer)}`;
  const originals = resources.flatMap((resource) => resource.originals);
  const wantedBy = memoize(
    (normalizer: Normalizer) => new Set(originals.map(({ text }) => identity(text, normalizer))),
  );
  const labels = lexicon.entriesWhere(({ concept, text }) => {
    const normalizer = lexicon.normalizerOf(concept);
    return wantedBy(normalizer).has(identity(text, normalizer));
  });
  const byNormalizer = groupBy(labels, ({ concept }) => lexicon.normalizerOf(concept));
  const finders = [...byNormalizer].map(([normalizer, entries]) => {
    const byNorm = groupBy(entries, ({ text }) => identity(text, normalizer));
    return (text: string) => byNorm.get(identity(text, normalizer)) ?? [];
  });
  return (resource) => {
    const found = resource.originals.flatMap(({ text }) => finders.flatMap((find) => find(text)));
    return [...new Set(found)].filter((entry) => isInScope(entry, resource, lexicon));
  };
}

function conflict(a: Resource, b: Resource): boolean {
  return a.behaviour !== b.behaviour || JSON.stringify(a.idSets) !== JSON.stringify(b.idSets);
}

function compare(resource: PlacedResource, labels: Entry[], { log }: Curating): void {
  const { originals, alternatives, behaviour, idSets } = resource;
  const textsOf = (some: { text: string }[]) =>
    [...new Set(some.map(({ text }) => text))].sort().join('", "');
  const isAsItWas = (label: Entry) =>
    originals.some(
      ({ text, caseSensitive, confidence }) =>
        text === label.text &&
        caseSensitive === label.caseSensitive &&
        confidence === label.confidence,
    ) && !label.linkOnly;
  if (labels.length > 0 && textsOf(labels) !== textsOf(originals)) {
    log.add('discrepant', `"${textsOf(originals)}" stands for "${textsOf(labels)}"`, resource);
  } else if (
    behaviour === ORDER[0] &&
    !idSets &&
    alternatives.length === 0 &&
    labels.every(isAsItWas)
  ) {
    log.add('superfluous', `"${originals[0].text}" is like this already`, resource);
  }
}

function entriesOf(
  resource: Resource,
  labels: Entry[],
  idSets: number[][] | undefined,
  lexicon: Lexicon,
): Entry[] {
  const sets =
    idSets ?? [...new Set(labels.map(({ concept }) => concept))].map((concept) => [concept]);
  return sets.flatMap((concepts, idSet) =>
    concepts.flatMap((concept) =>
      [...resource.originals, ...resource.alternatives].map((synonym) => ({
        ...lexicon.entryFor(concept, synonym.text, 'curated'),
        ...synonym,
        scope: labels.find((label) => label.concept === concept)?.scope ?? 'exact',
        linkOnly: resource.behaviour === 'ADD_FOR_LINKING_ONLY',
        isFinal: true,
        ...(idSets && { idSet, aggregation: 'MODIFIED_BY_CURATION' as const }),
      })),
    ),
  );
}
