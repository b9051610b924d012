// Parses and formats links for formats that store one as a single string with no defined syntax.
import { isDeepStrictEqual } from 'node:util';
import { linkTo, type Link } from '../model/mention';
import { percentDecode } from './common/iris';
import type { CountLoss } from './format';

/**
 * The ways in which corpora and scripts write NIL. "Nil" and "Null" are excluded: they are page
 * titles.
 */
const NO_CONCEPT =
  /^(-1|-|NIL|nil|<NIL>|\[NIL\]|NULL|null|[Nn]one|NaN|nan|N\/A|--NME--|CUI-less|CONCEPT_LESS|NO_CODE)$/;
const NIL_CLUSTER = /^NIL[\d:_-]\S*$/;

/** Matches ids without any possible separator, which is the common case. */
const PLAIN = /^[\w:./-]+$/;

/** Such as 7157, D003920, C50.9, 8041/3, rs334, CVCL_J260 and OMIM:114480. */
const CODE = /^([a-z][\w.-]*:)?(?=[a-z_]*\d)[a-z\d][\w./]*$/i;
const ADDRESS = /^https?:\/\/\S+$/;

/** tmVar writes one variant as "p|SUB|V|600|E". Its first part may be empty. */
const VARIANT_START = String.raw`(?:tmVar:)?[a-z]?\|(?:SUB|DEL|INS|INDEL|DELINS|DUP|FS|Allele)\|`;
const VARIANT = new RegExp(`(?:^|[,;] ?)${VARIANT_START}`);
const NEXT_VARIANT = new RegExp(String.raw`[,;] ?(?=${VARIANT_START}|rs\d)`);
/** PubTator lists several fields for one variant, as in "HGVS:p.V600E;CorrespondingGene:673". */
const VARIANT_FIELD = /(^|;)(tmVar|HGVS|RS#|VariantGroup|Corresponding(Gene|Species)):/;

/** GNormPlus puts a gene's species after its number. */
const SPECIES_OF_GENE = /(?<=\d) ?\((Tax|Species): ?\d+\)/gi;

/** Reads a concept, a composite, NIL or a NIL cluster. An empty cell is no link. */
export function parseLink(cell: string): Link | undefined {
  if (cell === '') {
    return undefined;
  }
  if (NIL_CLUSTER.test(cell)) {
    return { kind: 'nil', cluster: cell };
  }
  if (PLAIN.test(cell)) {
    return NO_CONCEPT.test(cell) ? { kind: 'nil' } : linkTo(cell);
  }
  const ids = partsOf(cell)
    .filter((part) => part !== '' && !NO_CONCEPT.test(part))
    .map(unescapeId);
  return ids.length > 0 ? linkTo(...ids) : { kind: 'nil' };
}

/**
 * Formats a link. A composite uses the same separator as the cell `like`, if that parses back
 * correctly.
 */
export function formatLink(link: Link | undefined, like = ''): string {
  if (link?.kind === 'nil') {
    return formatNil(link.cluster);
  }
  const ids = link?.ids ?? [];
  if (ids.length <= 1) {
    const [id = ''] = ids;
    return id === '' || standsAlone(id) ? id : escapeId(id);
  }
  const joints = [...(/[,;+]/.exec(like) ?? []), '|', ','];
  const cells = joints.map((joint) => ids.join(joint));
  const plain = cells.find((cell) => isDeepStrictEqual(parseLink(cell), link));
  return plain ?? ids.map((id) => (needsEscape(id) ? escapeId(id) : id)).join('|');
}

/** Formats a link for a file that people read too. NIL is spelt out, as "-1" looks like a formula. */
export function linkCellOf(link: Link | undefined, lose: CountLoss): string {
  const isPlainNil = link?.kind === 'nil' && link.cluster === undefined;
  const written = isPlainNil ? 'NIL' : formatLink(link);
  const cell = link?.kind === 'nil' ? written.replace(/\s/g, '_') : written;
  if (JSON.stringify(parseLink(cell)) !== JSON.stringify(link)) {
    lose('exact spellings of unusual ids and NIL clusters');
  }
  return cell;
}

function formatNil(cluster: string | undefined): string {
  if (cluster === undefined) {
    return '-1';
  }
  return /^NIL[\d:_-]/.test(cluster) ? cluster : `NIL:${cluster}`;
}

/** Splits a cell into ids, for formats in which only "|" separates the parts of a composite. */
export function splitAtBars(cell: string): string[] {
  const parts = cell.includes('|') && !isVariant(cell) ? cell.split('|') : [cell];
  return parts.includes('') ? [cell] : parts.map(unescapeBars);
}

/** The reverse of `splitAtBars`. */
export function joinWithBars(ids: string[]): string {
  const isWhole = ids.length === 1 && splitAtBars(ids[0]).length === 1;
  return isWhole ? ids[0] : ids.map((id) => id.replaceAll('|', '%7C')).join('|');
}

function unescapeBars(part: string): string {
  return part.replaceAll('%7C', '|');
}

export function meansNoConcept(cell: string): boolean {
  return NO_CONCEPT.test(cell);
}

export function isVariant(cell: string): boolean {
  return VARIANT.test(cell) || VARIANT_FIELD.test(cell);
}

function partsOf(cell: string): string[] {
  if (isVariant(cell)) {
    return cell.split(NEXT_VARIANT);
  }
  return cell
    .replace(SPECIES_OF_GENE, '')
    .split('|')
    .flatMap((part) => splitCodes(part.trim()));
}

/**
 * Splits at "+", "," and ";", but only if all parts are codes or all are URLs: titles contain them
 * too.
 */
function splitCodes(list: string): string[] {
  const parts = list.split(/[+,;]/).map((part) => part.trim());
  const listed = list.endsWith(',') || list.endsWith(';') ? parts.slice(0, -1) : parts;
  const ids = listed.filter((part) => !NO_CONCEPT.test(part));
  const areCodes = ids.every((id) => CODE.test(id)) && !isTitleOfNumbers(list, ids);
  return areCodes || ids.every((id) => ADDRESS.test(id)) ? listed : [list];
}

/** Such as "2+2", "P5+1" and "10,000". */
function isTitleOfNumbers(list: string, parts: string[]): boolean {
  return list.includes('+')
    ? parts.some((part) => /^\d{1,3}$/.test(part))
    : /^\d{1,3}(,\d{3})+$/.test(list) && list.includes(',0');
}

function standsAlone(id: string): boolean {
  const isWhole = PLAIN.test(id) || isDeepStrictEqual(partsOf(id), [id]);
  return isWhole && !NO_CONCEPT.test(id) && !NIL_CLUSTER.test(id);
}

function needsEscape(id: string): boolean {
  return id.includes('|') || !standsAlone(id);
}

/** Percent-encodes the separators or, in a word for NIL, the first letter. */
function escapeId(id: string): string {
  const encode = (sign: string) => `%${Buffer.from(sign).toString('hex').toUpperCase()}`;
  const escaped = id.replace(/[%|+,;(]/g, encode);
  return standsAlone(escaped) ? escaped : escaped.replace(/^[\w<[-]/, encode);
}

/** Reverses `escapeId` only. Any other percent sign is part of the id. */
function unescapeId(part: string): string {
  const id = part.includes('%') ? percentDecode(part) : part;
  return id !== part && needsEscape(id) && escapeId(id) === part ? id : part;
}
