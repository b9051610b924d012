import { LABEL_SCOPES, type Concept, type Label } from './concept';

const ID_LISTS = ['parents', 'alternativeIds', 'crossReferences', 'replacedBy'] as const;
/** Up to this many items, comparing all pairs is faster than hashing them. */
const MAX_COMPARED = 24;

/** Merges a concept into an earlier one with its id. The first name, class, definition and prior win. */
export function mergeInto(first: Concept, concept: Concept): void {
  first.name ||= concept.name;
  first.definition ??= concept.definition;
  first.className ??= concept.className;
  first.obsolete ||= concept.obsolete;
  first.rule ??= concept.rule;
  first.prior ??= concept.prior;
  // Pushed one by one, because a spread would overflow the stack on a long list.
  concept.relations?.forEach((relation) => (first.relations ??= []).push(relation));
  concept.labels.forEach((label) => first.labels.push(label));
  for (const list of ID_LISTS) {
    concept[list].forEach((id) => first[list].push(id));
  }
}

/** Removes duplicate and blank labels, ids and relations from a concept. */
export function tidy(concept: Concept): void {
  if (mayNeedTidying(concept.labels)) {
    concept.labels = distinctLabels(concept.labels);
  }
  concept.name ||= concept.labels[0]?.text ?? '';
  for (const list of ID_LISTS) {
    const ids = concept[list];
    if (ids.length > 1 || ids[0] === '') {
      concept[list] = [...new Set(ids)].filter((id) => id !== '');
    }
  }
  if (concept.relations) {
    const byKey = concept.relations.map(
      (edge) => [`${edge.predicate} ${edge.target}`, edge] as const,
    );
    concept.relations = [...new Map(byKey).values()];
  }
}

function mayNeedTidying(labels: readonly Label[]): boolean {
  const isNeedless = ({ text }: Label, place: number) =>
    text.trim() === '' || labels.findIndex((other) => other.text === text) < place;
  return labels.length > MAX_COMPARED || labels.some(isNeedless);
}

function distinctLabels(all: readonly Label[]): Label[] {
  const labels = new Map<string, Label>();
  for (const label of all) {
    const key = label.language === undefined ? label.text : `${label.language}\0${label.text}`;
    const earlier = labels.get(key);
    if (label.text.trim() !== '') {
      labels.set(key, earlier ? joinLabels(earlier, label) : label);
    }
  }
  return [...labels.values()];
}

/** Merges duplicate labels. The result has the closer scope, and is withheld only if both are. */
function joinLabels(a: Label, b: Label): Label {
  const closer = LABEL_SCOPES.indexOf(b.scope) < LABEL_SCOPES.indexOf(a.scope) ? b : a;
  const { withheld, ...joined } = closer;
  return {
    ...joined,
    ...((a.ambiguous ?? b.ambiguous) && { ambiguous: true }),
    ...(a.withheld && b.withheld && { withheld }),
  };
}
