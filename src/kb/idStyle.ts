import { currentId, type ConceptLookup } from './idRules';
import { splitId, type IdParts } from './ids';
import { leadingLetters } from './idUses';
import { hasTitles } from './namespaces';

/** Formats a local id in the way that a corpus writes the ids of one vocabulary. */
type Form = (local: string) => string;

/**
 * Returns a function that formats ids in a corpus's style, so that corrections do not mix D1 and
 * MESH:D2. An id that occurs in the corpus keeps that spelling; others follow the corpus's form for
 * their vocabulary.
 */
export function idStyleOf(
  corpusIds: Iterable<string>,
  knowledgeBase?: ConceptLookup,
): (id: string) => string {
  const written = new Set(corpusIds);
  const spellings = new Map<string, string>();
  const byNamespace = new Map<string, Form>();
  const bareLetters = new Set<string | undefined>();
  for (const id of written) {
    const parts = withNamespace(id, knowledgeBase);
    const key = keyOf(parts);
    const form = formOf(id, parts);
    spellings.set(key, spellings.get(key) ?? id);
    if (parts.namespace === '') {
      bareLetters.add(leadingLetters(parts.local));
    } else if (form && !byNamespace.has(parts.namespace)) {
      byNamespace.set(parts.namespace, form);
    }
  }
  const isBareHere = ({ namespace, local }: IdParts) => {
    const letters = leadingLetters(local);
    if (namespace === 'mesh') {
      return bareLetters.has('C') || bareLetters.has('D');
    }
    // A purely numeric id does not reveal which vocabulary the corpus writes without a prefix.
    return hasTitles(namespace)
      ? bareLetters.has(undefined)
      : !!letters && bareLetters.has(letters);
  };
  return (id) => {
    const parts = withNamespace(id, knowledgeBase);
    const known = written.has(id) ? id : spellings.get(keyOf(parts));
    const formed = known ?? byNamespace.get(parts.namespace)?.(parts.local);
    const styled = formed ?? (isBareHere(parts) ? parts.local : id);
    // Keeps the original id if the restyled one would resolve to another concept or to none.
    const meant = knowledgeBase?.find(id);
    return meant && knowledgeBase?.find(styled) !== meant ? id : styled;
  };
}

function keyOf({ namespace, local }: IdParts): string {
  return `${namespace} ${local}`;
}

/** Splits an id. An unprefixed id gets the namespace that it has in the knowledge base. */
function withNamespace(id: string, knowledgeBase: ConceptLookup | undefined): IdParts {
  const parts = splitId(id);
  const concept = parts.namespace === '' ? knowledgeBase?.find(id) : undefined;
  const listed = [currentId(id, knowledgeBase), ...(concept?.alternativeIds ?? [])].map(splitId);
  return (concept && listed.find(({ local }) => local === parts.local)) ?? parts;
}

/**
 * Infers the form from the text around the local id. Undefined if that text is specific to this id.
 */
function formOf(id: string, { local }: IdParts): Form | undefined {
  const at = id.lastIndexOf(local);
  const [before, after] = [id.slice(0, at), id.slice(at + local.length)];
  return at >= 0 && /^\/?>?$/.test(after) ? (other) => before + other + after : undefined;
}
