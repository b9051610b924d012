// Converts between a BioC annotation's infons (key-value pairs) and a mention's class, link,
// attributes, status and provenance.
import { isDeepStrictEqual } from 'node:util';
import {
  isDecided,
  linkedIds,
  type Link,
  type Mention,
  type Provenance,
  type Status,
} from '../../model/mention';
import { withKeyOrder } from '../asWritten';
import { isMarked, markedName } from '../attributeFields';
import { isNumber } from '../columns';
import { isEmpty, omit } from '../common/fields';
import type { CountLoss } from '../format';
import { isCodeInPlaceOfClass, rankOfLinkName } from '../linkFields';
import { formatLink } from '../links';
import { infonOf, takeAttributes } from './attributes';
import { findLinkKey, linkIn } from './linkInfon';
import { extrasOf, textOf, type Extras, type Infons } from './records';

export const LINK_KEY = 'identifier';
const CLASS_KEY = 'type';

/**
 * INCEpTION puts the layer, such as "webanno.custom.Entity", in `type`, and the class in `value`.
 */
const LAYER_NAME = /^[a-z]\w*(\.\w+)+$/;

const PROVENANCE_KEYS = [
  ['author', 'annotator'],
  ['matcher', 'matcher'],
  ['strategy', 'strategy'],
  ['reason', 'reason'],
] as const;

type Described = Pick<Mention, 'className' | 'link' | 'status' | 'note' | 'provenance'>;

const OWN_KEYS = ['status', 'note', 'confidence', ...PROVENANCE_KEYS.map(([, key]) => key)];

/** Reads an annotation's infons. `notify` is called if the choice of link infon is a guess. */
export function readInfons(
  infons: Infons,
  notify: (message: string) => void,
): Described & Pick<Mention, 'attributes'> & { extras: Extras } {
  const marked = Object.keys(infons).filter(isMarked);
  const { classKey, linkKey } = findKeys(
    marked.length > 0 ? omit(infons, ...marked) : infons,
    notify,
  );
  const link = linkKey === undefined ? undefined : linkIn(linkKey, infons[linkKey]);
  const className = linkKey === classKey ? undefined : textOf(infons[classKey]).trim() || undefined;
  const described: Described = {
    className,
    link,
    status: statusOf(infons.status, link, className),
    note: typeof infons.note === 'string' ? infons.note : undefined,
    provenance: provenanceOf(infons),
  };
  const givenBack = ownInfons(described, classKey, linkKey ?? LINK_KEY);
  const rest = Object.entries(infons).filter(
    ([key, value]) => key !== linkKey && givenBack[key] !== value,
  );
  const keys = Object.keys(infons);
  const usualKeys = [classKey, linkKey].filter((key) => keys.includes(key ?? ''));
  const linkCell = linkKey === undefined ? undefined : infons[linkKey];
  const extras = {
    linkKey: linkKey === LINK_KEY ? undefined : linkKey,
    classKey: classKey === CLASS_KEY ? undefined : classKey,
    keys: isDeepStrictEqual(keys, usualKeys) ? undefined : keys,
    linkCell: linkCell === formatLink(link) ? undefined : linkCell,
    annotator: described.provenance?.author,
    describedLink: rest.some(describesLink) ? formatLink(link) : undefined,
    infons: Object.fromEntries(rest),
  };
  const taken = rest.length > 0 ? takeAttributes(extras) : undefined;
  return { ...described, ...(taken?.attributes ? taken : { extras }) };
}

function findKeys(infons: Infons, notify: (message: string) => void) {
  const isLayer = LAYER_NAME.test(textOf(infons.type)) && textOf(infons.value) !== '';
  const otherCase = Object.keys(infons).find((key) => /^(type|class|label)$/i.test(key));
  const classKey = isLayer ? 'value' : CLASS_KEY in infons ? CLASS_KEY : (otherCase ?? CLASS_KEY);
  const className = textOf(infons[classKey]).trim();
  const others = omit(infons, classKey, ...OWN_KEYS);
  const linkKey = findLinkKey(others, className, notify);
  if (isEmpty(omit(infons, classKey, CLASS_KEY)) && isCodeInPlaceOfClass(className)) {
    notify(`the infon "${classKey}" holds ids, and is read as the link`);
    return { classKey, linkKey: classKey };
  }
  return { classKey, linkKey };
}

/** `usualLinkKey` is the infon that holds the links of the document's other mentions. */
export function writeInfons(mention: Mention, usualLinkKey: string, lose: CountLoss): Infons {
  const extras = extrasOf(mention.metadata);
  const { classKey = CLASS_KEY } = extras;
  const linkKey = linkKeyOf(mention, extras, usualLinkKey);
  const kept = keptInfons(mention, extras, lose);
  const own = ownInfons(mention, classKey, linkKey);
  if (isReviewedAsImported(mention, extras)) {
    delete own.status;
  }
  const infons = { ...own, ...omit(kept, linkKey, classKey, ...Object.keys(own)) };
  // Reuse the link's original spelling only if the link is unchanged.
  const asRead = extras.linkCell ?? kept[linkKey];
  if (asRead !== undefined && isDeepStrictEqual(linkIn(linkKey, asRead), mention.link)) {
    infons[linkKey] = asRead;
  } else if (mention.link) {
    infons[linkKey] = formatLink(mention.link, textOf(asRead));
  } else if (isCodeInPlaceOfClass(mention.className ?? '')) {
    // Write an empty link, or the reader would take this id-like class for the link.
    infons[linkKey] = '';
  }
  if (mention.link && !isDeepStrictEqual(linkIn(linkKey, infons[linkKey]), mention.link)) {
    lose('exact spellings of unusual ids and NIL clusters');
  }
  return withKeyOrder({ ...infons, ...attributeInfons(mention, infons, extras) }, extras.keys);
}

/** An attribute is marked as one if its plain name is taken, or would be read as something else. */
function attributeInfons({ attributes = {} }: Mention, others: Infons, extras: Extras): Infons {
  const entries = Object.entries(attributes).map(([name, value]) => {
    const isFree = !Object.hasOwn(others, name) && !extras.keys?.includes(markedName(name));
    const isPlain =
      isFree && readInfons({ ...others, [name]: value }, () => {}).attributes?.[name] === value;
    return isPlain ? [name, infonOf(name, value, extras)] : [markedName(name), value];
  });
  return Object.fromEntries(entries) as Infons;
}

function linkKeyOf(mention: Mention, extras: Extras, usualLinkKey: string): string {
  const { classKey = CLASS_KEY, keys = [] } = extras;
  const key = extras.linkKey ?? (keys.includes(LINK_KEY) ? LINK_KEY : usualLinkKey);
  const isTaken = key === classKey && mention.className !== undefined;
  // Under an infon such as OMIM, a bare number from another database would get the wrong prefix.
  const misleads = !isDeepStrictEqual(linkIn(key, formatLink(mention.link)), mention.link);
  return isTaken || misleads ? LINK_KEY : key;
}

function keptInfons(mention: Mention, extras: Extras, lose: CountLoss): Infons {
  const { infons = {}, describedLink } = extras;
  if (describedLink === undefined || describedLink === formatLink(mention.link)) {
    return infons;
  }
  const outdated = Object.entries(infons).filter(
    (infon) => describesLink(infon) && !(isCompositeMark(infon) && linkedIds(mention).length > 1),
  );
  if (!outdated.every(isCompositeMark)) {
    lose('infons about links that have changed');
  }
  return omit(infons, ...outdated.map(([key]) => key));
}

/**
 * Importing a corpus as gold marks every link as reviewed. An export should not show that as a
 * change.
 */
function isReviewedAsImported({ status, provenance }: Mention, extras: Extras): boolean {
  const wasRead = extras.id !== undefined && !extras.keys?.includes('status');
  return status === 'REVIEWED' && wasRead && provenance?.author === extras.annotator;
}

function ownInfons(mention: Described, classKey: string, linkKey: string): Infons {
  const { className, link, status, note, provenance = {} } = mention;
  const entries: [string, string | undefined][] = [
    [classKey, className],
    [linkKey, link && formatLink(link)],
    ['status', isDecided(mention) ? status : undefined],
    ['note', note],
    ['confidence', provenance.confidence?.toString()],
  ];
  for (const [field, key] of PROVENANCE_KEYS) {
    entries.push([key, provenance[field]]);
  }
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/**
 * Whether an infon depends on the link: another id, PubTator 3's concept details, or BC5CDR's
 * composite marker.
 */
function describesLink(infon: [string, unknown]): boolean {
  const [key, value] = infon;
  const isAboutConcept =
    rankOfLinkName(key) !== undefined || /^(normalized|accession|name|database)$/.test(key);
  return (isAboutConcept && !isEmpty(value)) || isCompositeMark(infon);
}

function isCompositeMark([key, value]: [string, unknown]): boolean {
  return key === 'CompositeRole' && value === 'CompositeMention';
}

/** A status that contradicts the link is assumed to be another tool's, and is ignored. */
function statusOf(status: unknown, link: Link | undefined, className?: string): Status {
  if (link ?? (className && status === 'REVIEWED')) {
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
