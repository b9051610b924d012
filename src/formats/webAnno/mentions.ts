// Decides which layers are mentions, and which of their features are the link and the class.
import type { Link } from '../../model/mention';
import { compareSpans, spansKey } from '../../text/span';
import { parseLink } from '../links';
import type { WrittenMention } from '../placing';
import { annotationsOf, isSlot, type Annotation } from './annotations';
import type { Layer } from './parse';
import { joinWords, type PlacedRow } from './text';

const LINK_FEATURE =
  /^(identifier|id|link|concept|uri|iri|url|cui|qid|wikidata|wikipedia)$|^(kb|entity|concept|wikidata)_?(id|link)$/i;
const CLASS_FEATURE = /^(value|label|tag)$|(type|class|category)$/i;
const NOTE_FEATURE = /^(comment|note)s?$/i;
const IRI = /^(https?:\/\/|urn:)\S+$/;

/** What is kept beside a mention. */
interface Extras {
  layer: string;
  address?: string;
  features?: Record<string, string>;
  /** The chains that it is in, apart from the one that is its link. */
  chains?: string[];
}

interface LayerMention extends WrittenMention {
  metadata: { webanno: Extras };
}

/** The tool's own layers, other than named entities and chains, hold grammar. */
export function holdsMentions({ kind, name }: Layer): boolean {
  const isBuiltIn = /^(de\.tudarmstadt\.ukp|org)\.dkpro\./.test(name);
  return kind === 'chain' || (kind === 'span' && (!isBuiltIn || isNamedEntity(name)));
}

/** In text order. `hasRelations` keeps the addresses that relations refer to. */
export function mentionsOf(
  layers: Layer[],
  rows: PlacedRow[],
  { documentId, hasRelations }: { documentId: string; hasRelations: boolean },
): WrittenMention[] {
  const keepsAddress = hasRelations || layers.some(({ features }) => features.some(isSlot));
  const mentions = layers
    .filter(({ kind }) => kind === 'span')
    .flatMap((layer) => spanMentions(layer, annotationsOf(layer, rows), keepsAddress));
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

function spanMentions(layer: Layer, annotations: Annotation[], keepsAddress: boolean) {
  const names = layer.features.filter(
    (name, index) => !isSlot(name) && !isSlot(layer.features[index - 1]),
  );
  const linkFeature = findLinkFeature(names, annotations);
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

/** Projects name features freely, but a feature that is bound to a knowledge base holds IRIs. */
function findLinkFeature(names: string[], annotations: Annotation[]): string | undefined {
  const hasIris = (name: string) => {
    const values = annotations.flatMap(({ features }) => features.get(name) ?? []);
    return values.filter((value) => IRI.test(value)).length > values.length / 2;
  };
  const named = names.filter((name) => LINK_FEATURE.test(name));
  const withIris = names.filter((name) => !NOTE_FEATURE.test(name) && hasIris(name));
  return named.find(hasIris) ?? withIris.at(0) ?? named.at(0);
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

/** A chain is a NIL cluster. A member that is a mention already is not made a second one. */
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
