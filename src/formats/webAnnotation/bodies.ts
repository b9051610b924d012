// Converts between a Web Annotation's bodies and a mention's link, class, note and status.
import { isDeepStrictEqual } from 'node:util';
import { splitId } from '../../kb/ids';
import { isDecided, type Link, type Meaning, type Mention, type Status } from '../../model/mention';
import { isObject, type Fields } from '../common/fields';
import { fromIri, irisOfLink, isAddress, isNilIri, linkOfIris } from '../common/iris';
import { asObject, embeddedText, firstString, idOf, isA, termsOf, valuesOf } from './nodes';

export const NAMESPACE = 'webAnnotation';

/** The part of a mention that bodies, a motivation and a creator can hold. */
interface Claims {
  link: Link | undefined;
  className: string | undefined;
  note: string | undefined;
  status: Status;
  author: string | undefined;
}

interface Body {
  purposes: string[];
  iri?: string;
  text?: string;
  /** For a Choice, all of its options. The first is the default. */
  choices: string[];
}

const NOTE_PURPOSES = ['commenting', 'describing', 'replying', 'questioning'];

/** The known purposes. A body with none of them has an unknown role. */
const PURPOSES = [
  ...NOTE_PURPOSES,
  'identifying',
  'linking',
  'tagging',
  'classifying',
  'assessing',
  'bookmarking',
  'editing',
  'moderating',
];

/**
 * Reads everything but the target. Content that the writer would not reproduce is kept as metadata.
 */
export function readContent(annotation: Fields): Omit<Mention, 'spans'> {
  const { author, ...claims } = claimsOf(annotation);
  const isOurs = (key: string) => key === 'id' && /^urn:referent:/.test(idOf(annotation) ?? '');
  const content = Object.fromEntries(
    Object.entries(annotation).filter(
      ([key]) => !['@context', 'type', '@type', 'target'].includes(key) && !isOurs(key),
    ),
  );
  const isPlain = isDeepStrictEqual(content, serialize({ ...claims, author }));
  return {
    ...claims,
    meanings: candidatesOf(annotation),
    provenance: author === undefined ? undefined : { author },
    metadata: isPlain ? undefined : { [NAMESPACE]: content },
  };
}

/**
 * Builds an annotation without its type and target. Preserved content is reused while it is
 * accurate.
 */
export function writeContent(mention: Mention): Fields {
  const claims: Claims = {
    link: mention.link,
    className: mention.className || undefined,
    note: mention.note || undefined,
    status: mention.status,
    author: mention.provenance?.author,
  };
  const kept = mention.metadata?.[NAMESPACE];
  if (!isObject(kept)) {
    return serialize(claims);
  }
  if (isDeepStrictEqual(claimsOf(kept), claims)) {
    return kept;
  }
  const fresh = serialize(claims);
  const isCompatible = (body: unknown) =>
    isDeepStrictEqual(
      claimsOf({ ...fresh, body: [...valuesOf(fresh.body), body] }),
      claimsOf(fresh),
    );
  const others = unusedBodies(kept).filter(isCompatible);
  const outdated = { bodyValue: undefined, creator: undefined };
  return { ...kept, ...outdated, ...fresh, body: [...valuesOf(fresh.body), ...others] };
}

/** Returns the bodies that supplied neither the link, the class nor the note. */
function unusedBodies(annotation: Fields): unknown[] {
  const { link, className, note } = claimsOf(annotation);
  return valuesOf(annotation.body).filter((body) => {
    const alone = claimsOf({ motivation: annotation.motivation, body });
    const isClass = alone.className !== undefined && alone.className === className;
    return !(alone.link && link) && !isClass && !(alone.note && note);
  });
}

/**
 * Returns the resources that have no purpose. The standard's examples use such bodies as comments.
 */
export function unexplainedResources(annotation: Fields): string[] {
  return bodiesOf(annotation)
    .filter(({ purposes }) => !purposes.some((purpose) => PURPOSES.includes(purpose)))
    .flatMap(addressOf);
}

function claimsOf(annotation: Fields): Claims {
  const bodies = bodiesOf(annotation);
  const having = (...purposes: string[]) =>
    bodies.filter((body) => body.purposes.some((purpose) => purposes.includes(purpose)));
  const identities = having('identifying', 'linking').flatMap(({ iri, text }) => iri ?? text ?? []);
  // A tag that is a resource or a URL is a concept. A plain word is a class.
  const tags = having('tagging');
  const concepts = tags.flatMap(addressOf);
  // A URL in a known vocabulary, such as Wikidata, is a link even without a purpose.
  const entities = unexplainedResources(annotation).filter(
    (iri) => /^http/.test(iri) && !splitId(iri).isUrl,
  );
  const link = linkOfIris([identities, concepts].find(({ length }) => length > 0) ?? entities);
  const className = firstString(
    having('classifying').map(({ iri, text }) => (iri === undefined ? text : fromIri(iri))),
    tags
      .filter((tag) => identities.length > 0 || addressOf(tag).length === 0)
      .map(({ text }) => text),
  );
  const notes = having(...NOTE_PURPOSES).flatMap(({ text }) => text ?? []);
  const person = personOf(annotation);
  const isUnsure = termsOf(annotation.motivation).includes('questioning');
  return {
    link,
    className,
    note: notes.join('\n\n') || undefined,
    status: statusOf(link, person !== undefined, isUnsure),
    author: person && firstString(person.name, person.nickname, idOf(person)),
  };
}

function addressOf({ iri, text = '' }: Body): string[] {
  return iri === undefined ? [text].filter(isAddress) : [iri];
}

function statusOf(link: Link | undefined, isByPerson: boolean, isUnsure: boolean): Status {
  if (link) {
    return isByPerson ? 'REVIEWED' : 'SELECTED';
  }
  return isByPerson && isUnsure ? 'NOT_SURE' : 'TO_DISAMBIGUATE';
}

/** Recogito names a creator for each body, and none for the annotation. */
function personOf(annotation: Fields): Fields | undefined {
  const ofBodies = valuesOf(annotation.body).flatMap((body) => valuesOf(asObject(body).creator));
  const creators = annotation.creator ? valuesOf(annotation.creator) : ofBodies;
  return creators.map(asObject).find((creator) => !isA(creator, 'Software'));
}

function bodiesOf({ body, bodyValue, motivation }: Fields): Body[] {
  const written = [...valuesOf(body), ...valuesOf(bodyValue).map((value) => ({ value }))];
  return written.flatMap((each) => readBody(asObject(each), termsOf(motivation)));
}

function readBody(node: Fields, inherited: string[]): Body[] {
  const purposes = node.purpose === undefined ? inherited : termsOf(node.purpose);
  if (node.items !== undefined) {
    const items = valuesOf(node.items).flatMap((item) => readBody(asObject(item), purposes));
    const choices = items.flatMap(({ iri }) => iri ?? []);
    return isA(node, 'Choice') ? items.slice(0, 1).map((first) => ({ ...first, choices })) : items;
  }
  const text = embeddedText(node) || undefined;
  // Recogito puts a resource's URL in its value.
  const ownName = isA(node, 'SpecificResource') ? text : undefined;
  const isWords = text !== undefined || isA(node, 'TextualBody', 'SpecificResource');
  const iri = idOf(node.source) ?? (isWords ? ownName : idOf(node));
  if (iri !== undefined) {
    return [{ purposes, iri, choices: [] }];
  }
  // Plain text without its own purpose is not a concept, whatever the annotation's motivation.
  const isComment = node.purpose === undefined && !/tagging|classifying/.test(purposes.join());
  const isName = text !== undefined && isAddress(text) && purposes.length > 0;
  return [{ purposes: isComment && !isName ? ['commenting'] : purposes, text, choices: [] }];
}

/** A Choice ranks its items without scores, so all get the same probability. */
function candidatesOf(annotation: Fields): Meaning[] {
  const ids = bodiesOf(annotation)
    .filter(({ purposes }) => purposes.includes('identifying'))
    .flatMap(({ choices }) => choices.filter((iri) => !isNilIri(iri)).map(fromIri));
  return ids.map((id) => ({ id, probability: 1 / ids.length }));
}

function serialize({ link, className, note, status, author }: Claims): Fields {
  const body = irisOfLink(link).map((iri) => resourceBody('identifying', iri));
  if (className !== undefined) {
    const isResource = isAddress(className) && fromIri(className) === className;
    const purpose = isAddress(className) ? 'classifying' : 'tagging';
    body.push((isResource ? resourceBody : textBody)(purpose, className));
  }
  if (note !== undefined) {
    body.push(textBody('commenting', note));
  }
  // A creator beside a link means that the person chose it, so write one only for a decision.
  const hasCreator = isDecided({ status }) || (author !== undefined && !link);
  return {
    motivation: motivationOf(status, link),
    ...(hasCreator && { creator: { type: 'Person', ...(author && { name: author }) } }),
    ...(body.length > 0 && { body }),
  };
}

function motivationOf(status: Status, link: Link | undefined): string {
  if (status === 'NOT_SURE') {
    return 'questioning';
  }
  return link ? 'identifying' : 'highlighting';
}

function resourceBody(purpose: string, source: string): Fields {
  return { type: 'SpecificResource', purpose, source };
}

function textBody(purpose: string, value: string): Fields {
  return { type: 'TextualBody', purpose, value };
}
