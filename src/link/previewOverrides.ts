// Shows the effect of a change to the overrides in the seconds that a large vocabulary takes to be
// compiled again. It knows those that the editor writes, and not all of their variants or rivals.
import type { Block } from '../kb/curation/blocks';
import type { Override } from '../kb/curation/curation';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { compareMentions, linkedIds, linkTo, type Mention } from '../model/mention';
import { contains, extent, overlaps, quote, spansKey, type Span } from '../text/span';
import { blocksOn } from './blocks';
import { isCurated, interpretWords } from './candidates';
import { isIdenticalTerm, occurrencesOf } from './occurrences';
import { regionsOf, type LinkedText } from './regions';

/** An override that the curations file has gained or lost since the vocabulary was compiled. */
export interface PendingOverride {
  override: Override;
  isWithdrawn: boolean;
}

/** The blocks as they will be compiled. */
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

/** For suggestions that were made with the blocks of `blocksAfter`. */
export function previewOverrides(
  suggestions: Mention[],
  document: LinkedText,
  pending: readonly PendingOverride[],
  knowledgeBase: KnowledgeBase,
): Mention[] {
  const { text = '' } = document;
  const blocking = { blocks: blocksAfter(pending, knowledgeBase), knowledgeBase };
  const isAllowed = (words: string) => blocksOn(words, blocking).length === 0;
  let shown = suggestions;
  for (const { override, isWithdrawn } of pending) {
    const label = labelAddedBy(override, knowledgeBase);
    if (label && isWithdrawn) {
      shown = shown.filter((mention) => !comesFrom(label, mention, text, knowledgeBase));
    } else if (label && isAllowed(label.text)) {
      const found = placesOf(label.text, document).map((place) => mentionOf(label, place));
      shown = withMentions(shown, found);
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

function comesFrom(label: Label, mention: Mention, text: string, knowledgeBase: KnowledgeBase) {
  return (
    linkedIds(mention).includes(label.concept.id) &&
    isIdenticalTerm(quote(text, mention.spans), label.text) &&
    isCurated(knowledgeBase, label.text)
  );
}

/** The labels in a text that the matcher passes over because the compiled vocabulary blocks them. */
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
    const reading = interpretWords(knowledgeBase, text.slice(place.start, place.end));
    return reading ? [{ ...reading, spans: [place] }] : [];
  });
}

function placesOf(term: string, document: LinkedText): Span[] {
  const places = occurrencesOf(term, document.text ?? '');
  const regions = places.length > 0 ? regionsOf(document) : [];
  return places.filter((place) => regions.some((region) => contains(region, place)));
}

/** Each new mention takes the place of those within it, and gives way to one that reaches further. */
function withMentions(suggestions: Mention[], found: Mention[]): Mention[] {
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
