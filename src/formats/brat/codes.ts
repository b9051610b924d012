// Finds links in brat files that have no normalisation lines. CADEC and CRAFT use the span's type,
// CANTEMIST and QUAERO a note, and other corpora an attribute.
import { linkTo, type Link } from '../../model/mention';
import { groupBy } from '../../util/collections';
import {
  holdCodes,
  isCodeInPlaceOfClass,
  isLinkName,
  isQuantity,
  looksLikeCode,
  mayBeCode,
} from '../linkFields';
import { parseLink, formatLink } from '../links';
import type { SpanEntry, Statement } from './entries';
import { STATUS_TYPE, type LinkPlace } from './extras';

export const IN_SPAN: LinkPlace = { kind: 'span', type: '' };

const NO_CONCEPT = 'CONCEPT_LESS';

/** SNOMED CT's "271782001 | Drowsy |". Several are joined by "+" or "or". */
const NAMED_CODE = /(?<=^|\|\s?(?:\+|or\b|and\b)?\s?)\d{6,18}(?=\s?(?:[|+]|$))/g;

/** Matches codes such as the taxon 9606 and ICD-10's J45, but not years or span ids. */
const SHORT_CODE = /^(?!(1[5-9]|20)\d\d$)(\d{4}|[A-SU-Z]\d\d|NO_CODE)$/;

/** Returns the link if a span's type is really a concept id. */
export function linkInType(type: string): Link | undefined {
  if (/^concept[_-]?less[ |]*$/i.test(type)) {
    return { kind: 'nil' };
  }
  const named = /^\d+ ?\|.*\p{L}/u.test(type) && type.match(NAMED_CODE);
  if (named) {
    return linkTo(...named);
  }
  const cell = /^[\d/ ]{11,}$/.test(type) ? type.replaceAll('/', '+') : type.replace(/ or /g, '+');
  return isCodeInPlaceOfClass(cell) ? parseLink(cell) : undefined;
}

/** Converts the space-separated ids of a QUAERO note to a comma-separated list. */
function cellOf(remark: string): string {
  return remark.trim().replace(/(?<=\d) +(?=[A-Z]*\d)/g, ',');
}

/** Parses the link in a note or attribute whose type is known to hold codes. */
export function linkInRemark(remark: string): Link | undefined {
  return mayBeCode(cellOf(remark)) ? parseLink(cellOf(remark)) : undefined;
}

export function linkAt({ kind }: LinkPlace, code: string): Link | undefined {
  return kind === 'span' ? linkInType(code) : linkInRemark(code);
}

export function formatCode({ kind }: LinkPlace, link: Link, like?: string): string {
  if (kind !== 'span') {
    return formatLink(link, like);
  }
  return link.kind === 'nil' ? NO_CONCEPT : formatLink(link, '+');
}

export function remarkOf({ kind, tail, value }: Statement): string {
  return (kind === 'note' ? tail : value) ?? '';
}

export function isAt(place: LinkPlace | undefined, { kind, type }: Statement): boolean {
  return place?.kind === kind && place.type === type;
}

/** CADEC numbers the spans that have codes TT1, TT2 and so on. */
export function isCadecSpan({ id }: SpanEntry): boolean {
  return id.startsWith('TT');
}

/**
 * Finds where the codes are: `full` lists the places that mostly hold codes, most likely first, and
 * `sparse` those with only a few. `statements` are the statements about `spans`.
 */
export function placesWithCodes(spans: SpanEntry[], statements: Statement[]) {
  const remarks = statements.filter(
    ({ kind, type }) => kind === 'note' || (kind === 'attribute' && type !== STATUS_TYPE),
  );
  const groups = [...groupBy(remarks, ({ kind, type }) => `${kind} ${type}`).values()];
  const found: Record<'full' | 'sparse', LinkPlace[]> = { full: [], sparse: [] };
  for (const group of groups.sort((a, b) => b.length - a.length)) {
    const [{ kind, type }] = group;
    const cells = group.map((each) => cellOf(remarkOf(each)));
    const place: LinkPlace = { kind: kind === 'note' ? kind : 'attribute', type };
    if (areCodes(place, cells)) {
      found.full.push(place);
    } else if (!isQuantity(type) && cells.some(looksLikeCode)) {
      found.sparse.push(place);
    }
  }
  const coded = spans.filter(({ type }) => linkInType(type));
  if (coded.length > 0) {
    found[coded.length > spans.length / 2 ? 'full' : 'sparse'].push(IN_SPAN);
  }
  return found;
}

function areCodes({ kind, type }: LinkPlace, cells: string[]): boolean {
  if (isLinkName(type) && cells.every(mayBeCode)) {
    return true;
  }
  const areShortCodes = kind === 'note' && cells.every((cell) => SHORT_CODE.test(cell));
  return !isQuantity(type) && (areShortCodes || holdCodes(cells));
}

export function describePlace({ kind, type }: LinkPlace): string {
  return kind === 'span' ? "the spans' types" : `the ${kind}s "${type}"`;
}
