// Decides which layers are mentions, and which of their features are the link and the class.
import type { Link } from '../../model/mention';
import type { Input } from '../../io/input';
import { compareSpans, spansKey } from '../../text/span';
import { isNumber } from '../columns';
import {
  holdCodes,
  isAboutAnnotation,
  isLinkName,
  isQuantity,
  rankOfLinkName,
} from '../linkFields';
import { parseLink } from '../links';
import type { WrittenMention } from '../placing';
import { annotationsOf, isSlot, type Annotation } from './annotations';
import type { Layer } from './parse';
import { joinWords, type PlacedRow } from './text';

const LINK_FEATURE = /^(wikipedia|(kb|entity|concept|wikidata)link)$/i;
const CLASS_FEATURE = /^(value|label|tag)$|(type|class|category)$/i;
const NOTE_FEATURE = /^(comment|note)s?$/i;
const IRI = /^(https?:\/\/|urn:)\S+$/;

/** The WebAnno data that is preserved in a mention's metadata. */
interface Extras {
  layer: string;
  address?: string;
  features?: Record<string, string>;
  /** The mention's chains, other than the one that is its link. */
  chains?: string[];
}

interface LayerMention extends WrittenMention {
  metadata: { webanno: Extras };
}

/**
 * Whether a layer holds mentions. Built-in layers other than named entities and chains are
 * grammatical.
 */
export function holdsMentions({ kind, name }: Layer): boolean {
  const isBuiltIn = /^(de\.tudarmstadt\.ukp|org)\.dkpro\./.test(name);
  return kind === 'chain' || (kind === 'span' && (!isBuiltIn || isNamedEntity(name)));
}

/**
 * Returns the mentions in text order. With `hasRelations`, each keeps the address that relations
 * use.
 */
export function mentionsOf(
  layers: Layer[],
  rows: PlacedRow[],
  { documentId, hasRelations }: { documentId: string; hasRelations: boolean },
  input: Input,
): WrittenMention[] {
  const keepsAddress = hasRelations || layers.some(({ features }) => features.some(isSlot));
  const mentions = layers
    .filter(({ kind }) => kind === 'span')
    .flatMap((layer) => spanMentions(layer, annotationsOf(layer, rows), keepsAddress, input));
  for (const layer of layers.filter(({ kind }) => kind === 'chain')) {
    addChains(mentions, layer, annotationsOf(layer, rows), documentId);
  }
  return mentions.sort((a, b) => compareSpans(a.spans[0], b.spans[0]));
}

function isNamedEntity(name: string): boolean {
  return shortName(name) === 'NamedEntity';
}

function shortName(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

function spanMentions(
  layer: Layer,
  annotations: Annotation[],
  keepsAddress: boolean,
  input: Input,
) {
  const names = layer.features.filter(
    (name, index) => !isSlot(name) && !isSlot(layer.features[index - 1]),
  );
  const linkFeature = findLinkFeature(names, annotations, (message) =>
    input.warnOnce(layer.line, message),
  );
  const classFeature = names.find((name) => name !== linkFeature && CLASS_FEATURE.test(name));
  const noteFeature = names.find((name) => NOTE_FEATURE.test(name));
  // Many projects have a layer for each class.
  const layerClass = classFeature || isNamedEntity(layer.name) ? undefined : shortName(layer.name);
  return annotations.map((annotation): LayerMention => {
    const features = new Map(annotation.features);
    const take = (name: string | undefined) => {
      const value = name === undefined ? undefined : features.get(name);
      features.delete(name ?? '');
      return value;
    };
    const link = parseLink(take(linkFeature) ?? '');
    const className = take(classFeature) ?? layerClass;
    const note = take(noteFeature);
    const mention = toMention(layer, { ...annotation, features }, link);
    if (keepsAddress) {
      mention.metadata.webanno.address = annotation.address;
    }
    return { ...mention, className, note };
  });
}

/**
 * Finds the feature that holds the link, mainly by its values, because projects name features
 * freely. A feature bound to a knowledge base holds IRIs. `notify` is called for a guess, and for
 * ignored ids.
 */
function findLinkFeature(
  names: string[],
  annotations: Annotation[],
  notify: (message: string) => void,
): string | undefined {
  const valuesOf = (name: string) =>
    annotations.flatMap(({ features }) => features.get(name) ?? []);
  const filled = names.filter((name) => !NOTE_FEATURE.test(name) && valuesOf(name).length > 0);
  const named = filled.filter((name) => LINK_FEATURE.test(name) || isLinkName(name));
  const withIds = filled.filter(
    (name) => holdCodes(valuesOf(name)) && !(isQuantity(name) && valuesOf(name).every(isNumber)),
  );
  const hasEmptyLinks =
    names.some((name) => rankOfLinkName(name) !== undefined) && named.length === 0;
  const unnamed = withIds.filter((name) =>
    CLASS_FEATURE.test(name) ? !hasEmptyLinks : !isAboutAnnotation(name),
  );
  const chosen = named.find((name) => withIds.includes(name)) ?? unnamed.at(0) ?? named.at(0);
  const isBound = chosen !== undefined && valuesOf(chosen).some((value) => IRI.test(value));
  if (chosen !== undefined && !isBound && rankOfLinkName(chosen) === undefined) {
    notify(`the links are read from the feature "${chosen}"`);
  }
  for (const name of withIds.filter((each) => each !== chosen && !CLASS_FEATURE.test(each))) {
    notify(`the feature "${name}" holds ids too; it is kept, but is not read as the link`);
  }
  return chosen;
}

function toMention(layer: Layer, annotation: Annotation, link: Link | undefined): LayerMention {
  const { rows, features } = annotation;
  const extras = features.size > 0 && { features: Object.fromEntries(features) };
  return {
    spans: [{ start: rows[0].start, end: rows[rows.length - 1].end }],
    quoted: joinWords(rows),
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings: [],
    metadata: { webanno: { layer: layer.name, ...extras } },
    sourceLine: rows[0].line,
  };
}

/** Reads each chain as a NIL cluster. A member that is already a mention is not added again. */
function addChains(
  mentions: LayerMention[],
  layer: Layer,
  members: Annotation[],
  documentId: string,
): void {
  const bySpan = new Map(mentions.map((mention) => [spansKey(mention.spans), mention]));
  for (const member of members) {
    const cluster = `${documentId}#${shortName(layer.name)}-${member.chain ?? member.address}`;
    const mention = toMention(layer, member, { kind: 'nil', cluster });
    const known = bySpan.get(spansKey(mention.spans));
    if (!known) {
      mentions.push(mention);
      continue;
    }
    const extras = known.metadata.webanno;
    if (known.link?.kind === 'concepts' || known.link?.cluster !== undefined) {
      extras.chains = [...(extras.chains ?? []), cluster];
    } else {
      known.link = mention.link;
      known.status = mention.status;
    }
    if (member.features.size > 0) {
      extras.features = { ...mention.metadata.webanno.features, ...extras.features };
    }
  }
}
