import { unescape } from 'node:querystring';
import { compareText } from '../util/strings';
import type { Concept } from './concept';
import { conceptsWithLocalId } from './idIndex';
import { splitId, type IdParts } from './ids';
import type { KnowledgeBase } from './knowledgeBase';
import { HIT_KINDS, type Searchable, type SearchHit } from './searchHit';

// Search by id. It is more lenient than id comparison (it ignores case), as a person checks the
// results.

/** Finds the concepts that have this id, or that replace an obsolete concept with this id. */
export function hitsById({ knowledgeBase }: Searchable, text: string): SearchHit[] {
  const expanded = knowledgeBase.compiled.ids.prefixes
    .filter(([prefix]) => text.toLowerCase().startsWith(`${prefix.toLowerCase()}:`))
    .map(([prefix, address]) => address + text.slice(prefix.length + 1));
  for (const id of [...possibleIds(text), ...expanded]) {
    const hits = conceptsWithLocalId(knowledgeBase.compiled.ids, id).flatMap((index) =>
      hitsOfConcept(knowledgeBase, knowledgeBase.conceptAt(index), id),
    );
    if (hits.length > 0) {
      const meant = knowledgeBase.find(id)?.id;
      return hits.sort(
        (a, b) =>
          Number(b.concept.id === meant) - Number(a.concept.id === meant) ||
          HIT_KINDS.indexOf(a.kind) - HIT_KINDS.indexOf(b.kind) ||
          compareText(a.concept.id, b.concept.id),
      );
    }
  }
  // Only a mapping leads from the id to a concept now.
  const concept = knowledgeBase.compiled.exactMatches?.length && knowledgeBase.find(text);
  return concept ? [{ concept, label: text, kind: 'crossReference' }] : [];
}

export function* hitsByCrossReference(
  { knowledgeBase }: Searchable,
  text: string,
): Generator<SearchHit> {
  for (const id of possibleIds(text)) {
    for (const index of conceptsWithLocalId(knowledgeBase.compiled.crossReferences, id)) {
      const concept = knowledgeBase.conceptAt(index);
      const label = concept.crossReferences.find((other) => mayMean(id, other));
      if (label !== undefined) {
        yield { concept, label, kind: 'crossReference' };
      }
    }
  }
}

function hitsOfConcept(knowledgeBase: KnowledgeBase, concept: Concept, id: string): SearchHit[] {
  const label = [concept.id, ...concept.alternativeIds].find((other) => mayMean(id, other));
  if (label === undefined) {
    return [];
  }
  if (!concept.obsolete) {
    return [
      label === concept.id ? { concept, kind: 'id' } : { concept, label, kind: 'alternativeId' },
    ];
  }
  const replacements = concept.replacedBy
    .flatMap((replacement) => knowledgeBase.find(replacement) ?? [])
    .filter(({ obsolete }) => !obsolete);
  return replacements.length === 0
    ? [{ concept, kind: 'obsolete' }]
    : replacements.map((replacement) => ({ concept: replacement, label, kind: 'replacement' }));
}

/** The ids that a text may stand for, the most literal first. */
function possibleIds(text: string): string[] {
  const ids = [text];
  if (/^(www\.)?[\w-]+(\.[\w-]+)+\//.test(text)) {
    ids.push(`https://${text}`);
  }
  const address = ids.find((id) => /^<?https?:/i.test(id));
  if (address !== undefined) {
    ids.push(address.replace(/[?#].*/, ''), ...idsInAddress(address));
  }
  const curies = ids.map((id) => id.replace(/^([A-Za-z][A-Za-z.]*)(?:_|:\s+)(?=\w+$)/, '$1:'));
  return [...new Set([...ids, ...curies])];
}

/**
 * Extracts possible ids from the URL of an ontology browser, which may be percent-encoded twice.
 */
function idsInAddress(address: string): string[] {
  if (!splitId(address).isUrl) {
    return [];
  }
  // Plain numbers and words are skipped, since they could be a page number or a language.
  const looksLikeId = (part: string) => /^[A-Za-z][\w.:-]*\d$/.test(part);
  return unescape(unescape(address))
    .split(/[/?#&=<>]/)
    .filter(looksLikeId)
    .reverse();
}

function mayMean(typed: string, id: string): boolean {
  const [a, b] = [splitId(typed), splitId(id)];
  const isBare = a.namespace === '' || b.namespace === '';
  return (
    a.local.toLowerCase() === b.local.toLowerCase() &&
    (isBare || a.namespace === b.namespace || hasPrefixOf(a, b) || hasPrefixOf(b, a))
  );
}

function hasPrefixOf(address: IdParts, curie: IdParts): boolean {
  return address.isUrl && address.namespace.split(/[./#]/).includes(curie.namespace);
}
