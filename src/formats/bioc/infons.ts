// BioC names no infon for a class or a link. These are the ones that tools and corpora use.
import { isDeepStrictEqual } from 'node:util';
import {
  isDecided,
  linkTo,
  type Link,
  type Mention,
  type Provenance,
  type Status,
} from '../../model/mention';
import { isNumber } from '../columns';
import { isEmpty, omit } from '../common/fields';
import type { CountLoss } from '../format';
import { parseLink, spellLink } from '../links';
import { extrasOf, type Extras, type Infons } from './records';

const LINK_KEY = 'identifier';
const CLASS_KEY = 'type';

/** Best first, and spelt as by `plainKey`. General names come before those of databases. */
const LINK_KEYS = [
  'identifier identifiers conceptid concept cui kbid dbid entityid normalizedid nativeid',
  'mesh meshid omim chebi ncbigene geneid entrez ncbitaxonomy taxonomyid uniprot umls hpo',
].flatMap((row) => row.split(' '));

/** The databases whose numbers get a prefix in PubTator's files, but not under their own infon. */
const PREFIXED_KEYS = /^(OMIM|CHEBI)$/i;
const URI_OR_CURIE = /^(https?:\/\/\S+|[a-z][\w.]*:[a-z_]*\d[\w.]*)$/i;

/** tmVar writes one variant as "p|SUB|V|600|E". */
const VARIANT = /\|(SUB|DEL|INS|INDEL|DUP|FS|Allele)\|/;

/** INCEpTION's type is the layer, such as "webanno.custom.Entity", and its `value` the class. */
const LAYER_NAME = /^[a-z]\w*(\.\w+)+$/;

const PROVENANCE_KEYS = [
  ['author', 'annotator'],
  ['matcher', 'matcher'],
  ['strategy', 'strategy'],
  ['reason', 'reason'],
] as const;

type Described = Pick<Mention, 'className' | 'link' | 'status' | 'note' | 'provenance'>;

/** What an annotation's infons say. `notify` hears of a link that rests on a guess. */
export function readInfons(
  infons: Infons,
  notify: (message: string) => void,
): Described & { extras: Extras } {
  const isLayer = LAYER_NAME.test(textOf(infons.type)) && textOf(infons.value) !== '';
  const classKey = isLayer ? 'value' : CLASS_KEY;
  const linkKey = knownLinkKey(infons) ?? guessedLinkKey(omit(infons, classKey), notify);
  const link = linkKey === undefined ? undefined : linkIn(linkKey, infons[linkKey]);
  const described: Described = {
    className: textOf(infons[classKey]).trim() || undefined,
    link,
    status: statusOf(infons.status, link),
    note: typeof infons.note === 'string' ? infons.note : undefined,
    provenance: provenanceOf(infons),
  };
  const keys = {
    linkKey: linkKey === LINK_KEY ? undefined : linkKey,
    classKey: isLayer ? classKey : undefined,
  };
  const givenBack = ownInfons(described, keys);
  const rest = Object.entries(infons).filter(([key, value]) => givenBack[key] !== value);
  const isDescribed = rest.some(([key]) => key !== linkKey && describesLink(key));
  const describedLink = isDescribed ? spellLink(link) : undefined;
  return { ...described, extras: { ...keys, describedLink, infons: Object.fromEntries(rest) } };
}

export function writeInfons(mention: Mention, lose: CountLoss): Infons {
  const extras = extrasOf(mention.metadata);
  const { linkKey = LINK_KEY, classKey = CLASS_KEY, describedLink } = extras;
  let kept = extras.infons ?? {};
  if (describedLink !== undefined && describedLink !== spellLink(mention.link)) {
    kept = omit(kept, ...Object.keys(kept).filter(describesLink));
    lose('infons about links that have changed');
  }
  const own = ownInfons(mention, extras);
  // A kept spelling of the link holds only as long as the link is unchanged.
  const infons = { ...own, ...omit(kept, linkKey, classKey, ...Object.keys(own)) };
  if (linkKey in kept && isDeepStrictEqual(linkIn(linkKey, kept[linkKey]), mention.link)) {
    infons[linkKey] = kept[linkKey];
  }
  if (!isDeepStrictEqual(linkIn(linkKey, infons[linkKey]), mention.link)) {
    lose('exact spellings of unusual ids and NIL clusters');
  }
  return infons;
}

function ownInfons(mention: Described, keys: Extras): Infons {
  const { className, link, status, note, provenance = {} } = mention;
  const entries: [string, string | undefined][] = [
    [keys.classKey ?? CLASS_KEY, className],
    [keys.linkKey ?? LINK_KEY, link && spellLink(link)],
    ['status', isDecided(mention) ? status : undefined],
    ['note', note],
    ['confidence', provenance.confidence?.toString()],
  ];
  for (const [field, key] of PROVENANCE_KEYS) {
    entries.push([key, provenance[field]]);
  }
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function knownLinkKey(infons: Infons): string | undefined {
  const rankOf = (key: string) => LINK_KEYS.indexOf(plainKey(key));
  return Object.keys(infons)
    .filter((key) => rankOf(key) >= 0 && textOf(infons[key]).trim() !== '')
    .sort((a, b) => rankOf(a) - rankOf(b))
    .at(0);
}

/** Further ids, and what PubTator 3 says about the concept. */
function describesLink(key: string): boolean {
  return LINK_KEYS.includes(plainKey(key)) || /^(normalized|accession|name|database)$/.test(key);
}

function plainKey(key: string): string {
  return key.toLowerCase().replace(/[ _-]/g, '');
}

/** In INCEpTION, each project names the feature for links as it likes. */
function guessedLinkKey(infons: Infons, notify: (message: string) => void): string | undefined {
  const others = omit(infons, 'note', ...PROVENANCE_KEYS.map(([, key]) => key));
  const key = Object.keys(others).find((each) => URI_OR_CURIE.test(textOf(others[each]).trim()));
  if (key !== undefined) {
    notify(`the links are read from the infon "${key}"`);
  }
  return key;
}

function linkIn(key: string, value: unknown): Link | undefined {
  const cell = textOf(value).trim();
  if (VARIANT.test(cell)) {
    return linkTo(cell);
  }
  // BioRED and NLM-Chem put commas between the ids of a composite. PubTator Central has "None".
  const parts = cell.split(/[,;]/).map((part) => part.trim());
  const isList = parts.every((part) => /^([\w:]*\d|-|None)$/.test(part));
  const link = parseLink(isList ? parts.join('|').replace(/\bNone\b/g, '-') : cell);
  if (link?.kind !== 'concepts' || !PREFIXED_KEYS.test(key)) {
    return link;
  }
  return linkTo(...link.ids.map((id) => (/^\d+$/.test(id) ? `${key.toUpperCase()}:${id}` : id)));
}

/** A status that contradicts the link is some other tool's word. */
function statusOf(status: unknown, link: Link | undefined): Status {
  if (link) {
    return status === 'REVIEWED' ? status : 'SELECTED';
  }
  return status === 'NOT_SURE' ? status : 'TO_DISAMBIGUATE';
}

function provenanceOf(infons: Infons): Provenance | undefined {
  const provenance: Provenance = {};
  for (const [field, key] of PROVENANCE_KEYS) {
    if (textOf(infons[key]) !== '') {
      provenance[field] = textOf(infons[key]);
    }
  }
  if (isNumber(textOf(infons.confidence))) {
    provenance.confidence = Number(infons.confidence);
  }
  return isEmpty(provenance) ? undefined : provenance;
}

/** A list, as JSON may have, reads as a composite. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) {
    return value.map(textOf).join('|');
  }
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}
