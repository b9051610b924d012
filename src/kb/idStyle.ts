import { currentId, type ConceptLookup } from './idRules';
import { splitId, type IdParts } from './ids';
import { leadingLetters } from './idUses';
import { hasTitles } from './namespaces';

/** Writes a local id in the form that a corpus has for one vocabulary. */
type Form = (local: string) => string;

/**
 * Writes ids as a corpus does, so that a corrected one does not mix D1 and MESH:D2. An id that the
 * corpus has keeps that spelling. Another takes the corpus's form for its vocabulary, if it has one.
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
    // A number alone does not tell which vocabulary the corpus leaves unnamed.
    return hasTitles(namespace)
      ? bareLetters.has(undefined)
      : !!letters && bareLetters.has(letters);
  };
  return (id) => {
    const parts = withNamespace(id, knowledgeBase);
    const known = written.has(id) ? id : spellings.get(keyOf(parts));
    const formed = known ?? byNamespace.get(parts.namespace)?.(parts.local);
    const styled = formed ?? (isBareHere(parts) ? parts.local : id);
    // Without its prefix it might be another concept, or none.
    const meant = knowledgeBase?.find(id);
    return meant && knowledgeBase?.find(styled) !== meant ? id : styled;
  };
}

function keyOf({ namespace, local }: IdParts): string {
  return `${namespace} ${local}`;
}

/** A bare id is given the namespace that the knowledge base has for it. */
function withNamespace(id: string, knowledgeBase: ConceptLookup | undefined): IdParts {
  const parts = splitId(id);
  const concept = parts.namespace === '' ? knowledgeBase?.find(id) : undefined;
  const listed = [currentId(id, knowledgeBase), ...(concept?.alternativeIds ?? [])].map(splitId);
  return (concept && listed.find(({ local }) => local === parts.local)) ?? parts;
}

/** What stands around the local id, unless that would not do for another id, as a page's name does not. */
function formOf(id: string, { local }: IdParts): Form | undefined {
  const at = id.lastIndexOf(local);
  const [before, after] = [id.slice(0, at), id.slice(at + local.length)];
  return at >= 0 && /^\/?>?$/.test(after) ? (other) => before + other + after : undefined;
}
