// Previews changed overrides during the seconds that a large vocabulary takes to recompile. This is
// an approximation: it covers the overrides that the editor writes, but not all variants or
// competing labels.
import type { Block } from '../kb/curation/blocks';
import type { Override } from '../kb/curation/curation';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { rankCandidates } from '../model/candidates';
import { compareMentions, linkedIds, linkTo, type Mention } from '../model/mention';
import { plainWords } from '../text/runningText';
import { contains, extent, overlaps, spansKey, type Span } from '../text/span';
import { wordsOf, type Word } from '../text/words';
import { blocksOn } from './blocks';
import { isCurated, interpretWords } from './candidates';
import { isIdenticalTerm, occurrencesOf } from './occurrences';
import { regionsOf, type LinkedText } from './regions';

/**
 * An override that was added to or removed from the curations file since the vocabulary was
 * compiled.
 */
export interface PendingOverride {
  override: Override;
  isWithdrawn: boolean;
}

/** The blocks that will be in effect once the pending overrides are compiled. */
export function blocksAfter(
  pending: readonly PendingOverride[],
  { compiled }: KnowledgeBase,
): readonly Block[] {
  let blocks: readonly Block[] = compiled.curation.blocks;
  for (const { override, isWithdrawn } of pending) {
    if (override.action === 'linkOnly') {
      const { text, ids } = override;
      blocks = isWithdrawn
        ? blocks.filter((block) => block.text !== text)
        : [...blocks, { text, spellings: [text], ids }];
    } else if (override.action === 'add' && !isWithdrawn) {
      blocks = blocks.filter((block) => !isIdenticalTerm(block.text, override.text));
    }
  }
  return blocks;
}

/**
 * Applies pending overrides to suggestions, which must have been made with the blocks of
 * `blocksAfter`.
 */
export function previewOverrides(
  suggestions: Mention[],
  document: LinkedText,
  pending: readonly PendingOverride[],
  knowledgeBase: KnowledgeBase,
): Mention[] {
  const { text = '' } = document;
  const blocking = { blocks: blocksAfter(pending, knowledgeBase), knowledgeBase };
  const isAllowed = (words: string) => blocksOn(words, blocking).length === 0;
  const words = pending.length > 1 ? wordsOf(text) : undefined;
  let shown = suggestions;
  for (const { override, isWithdrawn } of pending) {
    const label = labelAddedBy(override, knowledgeBase);
    if (override.action === 'newConcept' && isWithdrawn) {
      shown = shown.filter((mention) => !linkedIds(mention).includes(override.id));
    } else if (label && isWithdrawn) {
      shown = shown.filter((mention) => !comesFrom(label, mention, text, knowledgeBase));
    } else if (label && isAllowed(label.text)) {
      const found = placesOf(label.text, document, words).map((place) => mentionOf(label, place));
      shown = withMentions(
        shown,
        override.action === 'add' ? found : besideNamesakes(found, shown),
      );
    } else if (override.action === 'linkOnly' && isWithdrawn && isAllowed(override.text)) {
      const taken = new Set(shown.map(({ spans }) => spansKey(spans)));
      const found = hiddenLabels(override.text, document, knowledgeBase);
      shown = withMentions(
        shown,
        found.filter(({ spans }) => !taken.has(spansKey(spans))),
      );
    }
  }
  return shown;
}

interface Label {
  text: string;
  concept: { id: string; className?: string };
}

function labelAddedBy(override: Override, knowledgeBase: KnowledgeBase): Label | undefined {
  if (override.action === 'add') {
    const [id] = override.ids;
    return { text: override.text, concept: { id, className: knowledgeBase.find(id)?.className } };
  }
  return override.action === 'newConcept'
    ? { text: override.name, concept: { id: override.id, className: override.class } }
    : undefined;
}

function mentionOf({ concept }: Label, place: Span): Mention {
  return {
    spans: [place],
    className: concept.className,
    status: 'SELECTED',
    link: linkTo(concept.id),
    meanings: [{ ...concept, probability: 1 }],
  };
}

/** A new concept does not take words from a concept of the same name: they become ambiguous. */
function besideNamesakes(found: Mention[], suggestions: Mention[]): Mention[] {
  const bySpans = new Map(
    found.length > 0 ? suggestions.map((one) => [spansKey(one.spans), one]) : [],
  );
  return found.map((mention) => {
    const earlier = bySpans.get(spansKey(mention.spans));
    if (!earlier) {
      return mention;
    }
    const [added] = mention.meanings;
    if (
      earlier.provenance?.strategy === 'memory' ||
      earlier.meanings.some(({ id }) => id === added.id)
    ) {
      return earlier;
    }
    const meanings = rankCandidates([...earlier.meanings, added]);
    return {
      ...earlier,
      status: 'TO_DISAMBIGUATE',
      link: undefined,
      meanings,
      provenance: undefined,
    };
  });
}

function comesFrom(label: Label, mention: Mention, text: string, knowledgeBase: KnowledgeBase) {
  return (
    linkedIds(mention).includes(label.concept.id) &&
    isIdenticalTerm(plainWords(text, mention.spans), label.text) &&
    isCurated(knowledgeBase, label.text)
  );
}

/**
 * Finds the labels in a text that the matcher skips because the compiled vocabulary still blocks
 * them.
 */
function hiddenLabels(
  blocked: string,
  document: LinkedText,
  knowledgeBase: KnowledgeBase,
): Mention[] {
  const { text = '' } = document;
  const block = knowledgeBase.compiled.curation.blocks.find((one) => one.text === blocked);
  const places = block?.spellings.flatMap((spelling) => placesOf(spelling, document)) ?? [];
  const distinct = new Map(places.map((place) => [place.start, place]));
  return [...distinct.values()].flatMap((place) => {
    const interpretation = interpretWords(knowledgeBase, plainWords(text, [place]));
    return interpretation ? [{ ...interpretation, spans: [place] }] : [];
  });
}

function placesOf(term: string, document: LinkedText, words?: Word[]): Span[] {
  const places = occurrencesOf(term, document.text ?? '', words);
  const regions = places.length > 0 ? regionsOf(document) : [];
  return places.filter((place) => regions.some((region) => contains(region, place)));
}

/**
 * Adds mentions. Each replaces the suggestions inside it, but is dropped if one extends beyond it.
 */
function withMentions(suggestions: Mention[], found: Mention[]): Mention[] {
  if (found.length === 0) {
    return suggestions;
  }
  const added = found.filter(({ spans: [place] }) =>
    suggestions.every(
      ({ spans }) => !overlaps(extent(spans), place) || contains(place, extent(spans)),
    ),
  );
  const kept = suggestions.filter(({ spans }) =>
    added.every(({ spans: [place] }) => !overlaps(extent(spans), place)),
  );
  return [...kept, ...added].sort(compareMentions);
}
