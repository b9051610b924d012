// Decides which of INCEpTION's layers are mentions, and which of their features are the link and
// the class. WebAnno TSV and UIMA CAS share this.
import type { Link } from '../../model/mention';
import type { Input } from '../../io/input';
import { compareSpans, spansKey, type Span } from '../../text/span';
import { splitFeatures } from '../attributeFields';
import { isNumber } from '../columns';
import { asMetadata } from '../common/toolExports';
import {
  holdCodes,
  isAboutAnnotation,
  isLinkName,
  isQuantity,
  rankOfLinkName,
} from '../linkFields';
import { parseLink } from '../links';
import type { WrittenMention } from '../placing';

const LINK_FEATURE = /^(wikipedia|(kb|entity|concept|wikidata)link)$/i;
const CLASS_FEATURE = /^(value|label|tag)$|(type|class|category)$/i;
const NOTE_FEATURE = /^(comment|note)s?$/i;
const IRI = /^(https?:\/\/|urn:)\S+$/;

export interface LayerAnnotation {
  span: Span;
  quoted?: string;
  line: number;
  /** How relations and slots refer to the annotation. */
  address: string;
  /** The features that have a value. */
  features: Map<string, string>;
  /** The number of its coreference chain. */
  chain?: string;
}

export interface MentionLayer {
  kind: 'span' | 'chain';
  /** The full name of its type, such as webanno.custom.Gene. */
  name: string;
  line: number;
  /** The names of the features that do not refer to other annotations. */
  features: string[];
  annotations: LayerAnnotation[];
}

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

/** Whether a span layer is one of DKPro's, such as parts of speech, other than named entities. */
export function isGrammarLayer(name: string): boolean {
  return /^(de\.tudarmstadt\.ukp|org)\.dkpro\./.test(name) && !name.includes('.ner.type.');
}

/** Returns the mentions in text order. With `keepsAddress`, each keeps what others refer to it by. */
export function mentionsOf(
  layers: MentionLayer[],
  { documentId, keepsAddress }: { documentId: string; keepsAddress: boolean },
  input: Input,
): WrittenMention[] {
  const mentions = layers
    .filter(({ kind }) => kind === 'span')
    .flatMap((layer) => spanMentions(layer, keepsAddress, input));
  for (const layer of layers.filter(({ kind }) => kind === 'chain')) {
    addChains(mentions, layer, documentId);
  }
  return mentions.map(withAttributes).sort((a, b) => compareSpans(a.spans[0], b.spans[0]));
}

function withAttributes(mention: LayerMention): WrittenMention {
  const { features = {}, ...extras } = mention.metadata.webanno;
  const { attributes, others } = splitFeatures(features);
  const metadata = asMetadata('webanno', { ...extras, features: others });
  return attributes ? { ...mention, attributes, metadata } : mention;
}

function isNamedEntity(name: string): boolean {
  return shortName(name) === 'NamedEntity';
}

export function shortName(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

function spanMentions(layer: MentionLayer, keepsAddress: boolean, input: Input) {
  const { features: names, annotations } = layer;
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
  annotations: LayerAnnotation[],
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

function toMention(
  layer: MentionLayer,
  annotation: LayerAnnotation,
  link: Link | undefined,
): LayerMention {
  const { span, quoted, line, features } = annotation;
  const extras = features.size > 0 && { features: Object.fromEntries(features) };
  return {
    spans: [span],
    quoted,
    status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
    link,
    meanings: [],
    metadata: { webanno: { layer: layer.name, ...extras } },
    sourceLine: line,
  };
}

/** Reads each chain as a NIL cluster. A member that is already a mention is not added again. */
function addChains(mentions: LayerMention[], layer: MentionLayer, documentId: string): void {
  const bySpan = new Map(mentions.map((mention) => [spansKey(mention.spans), mention]));
  for (const member of layer.annotations) {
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
