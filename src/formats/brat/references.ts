// Converts between links and brat normalisations, whose value must be "database:id" without spaces.
import { isDeepStrictEqual } from 'node:util';
import { linkTo, type Link } from '../../model/mention';
import { percentDecode } from '../common/iris';
import { isVariant, parseLink } from '../links';
import type { Reference } from './extras';
import { BLANKS } from './fragments';

/** The database name for ids that brat would reject. Such ids are percent-encoded. */
const OWN_PREFIX = 'Referent:';
const NIL_PREFIX = 'NIL:';

const NO_CONCEPT = /^(NULL|NIL|-1|CUI-less|CONCEPT_LESS)$/;

/** Several concepts form a composite link. A NIL beside a concept is ignored. */
export function linkOf(references: Pick<Reference, 'value'>[]): Link | undefined {
  const links = references.flatMap(({ value }) => partsOf(value).map(parseValue));
  const ids = links.flatMap((link) => (link.kind === 'concepts' ? link.ids : []));
  return ids.length > 0 ? linkTo(...new Set(ids)) : links[0];
}

/** Scripts put a composite into one value, as in "MeSH:D1|MeSH:D2" and "MeSH:D1,MeSH:D2". */
function partsOf(value: string): string[] {
  const link = value.startsWith(OWN_PREFIX) ? undefined : parseLink(value);
  const isList = link?.kind === 'concepts' && link.ids[0] !== value && !value.includes('%');
  return isList ? link.ids : isVariant(value) ? [value] : value.split('|').filter(Boolean);
}

function parseValue(value: string): Link {
  const local = value.slice(value.indexOf(':') + 1);
  if (value.startsWith(OWN_PREFIX) && local !== '') {
    return linkTo(percentDecode(local));
  }
  if (local === '' || NO_CONCEPT.test(local)) {
    return { kind: 'nil' };
  }
  if (value.startsWith(NIL_PREFIX)) {
    return { kind: 'nil', cluster: percentDecode(local) };
  }
  return /^NIL\d+$/.test(local) ? { kind: 'nil', cluster: local } : linkTo(value);
}

/**
 * Builds normalisations. The mention's words replace the concept's name, which documents do not
 * store.
 */
export function referencesFor(link: Link | undefined, words: string): Reference[] {
  const values = link?.kind === 'nil' ? [formatNil(link.cluster)] : (link?.ids ?? []).map(formatId);
  return values.map((value) => ({ type: 'Reference', value, name: words.trim() }));
}

/**
 * Whether brat accepts a value. Other tools write ones that it rejects, such as an id without a
 * database.
 */
export function isAccepted(value: string): boolean {
  return /^[^:]+:./.test(value) && value.search(BLANKS) < 0;
}

function formatId(id: string): string {
  const isPlain = isAccepted(id) && isDeepStrictEqual(linkOf([{ value: id }]), linkTo(id));
  return isPlain ? id : OWN_PREFIX + escape(id);
}

function formatNil(cluster: string | undefined): string {
  if (cluster === undefined) {
    return `${NIL_PREFIX}NULL`;
  }
  // Escape a cluster name that would be read back as a plain NIL.
  const name = NO_CONCEPT.test(cluster)
    ? `%${cluster.charCodeAt(0).toString(16)}${cluster.slice(1)}`
    : escape(cluster);
  return NIL_PREFIX + name;
}

function escape(id: string): string {
  return id.replace(/[%|]/g, encodeURIComponent).replace(BLANKS, encodeURIComponent);
}
