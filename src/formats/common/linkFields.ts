// Finds links in annotation tools' exports. The tools have no field for a link, so users add one or
// use the id as the label.
import { linkTo, type Link } from '../../model/mention';
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { parseLink } from '../links';
import { sideOfHeading, type Side } from '../mentionTable/headings';
import { firstName, isObject, type Fields } from './fields';
import { looksLikeId } from './toolExports';

/** Snake-case names of keys and controls that hold links, most specific first. */
const LINK_NAMES = [
  /(^|_)(kb|concept|entity|db|norm(ali[sz]ed)?)_?(ids?|ur[il]s?)$/,
  /(^|_)(link(s|ing|ed)?|kb|qid|cui|concepts?|identifiers?|wiki[a-z]*|normali[sz]ation)(_ids?)?$/,
  /^(ur[il]|mesh|umls|omim|chebi|hpo|snomed|geonames?|dbpedia)(_?ids?)?$/,
];

/** Names of keys that say where a span came from, not what it refers to. */
const ORIGIN_NAME = /source|origin|model|pattern|user|annotator|note|comment|remark|^text$/;

export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])|[\s-]/g, '_').toLowerCase();
}

export function isLinkName(name: string): boolean {
  return LINK_NAMES.some((pattern) => pattern.test(snakeCase(name)));
}

/** A label such as "LOC:city" is a class, though it is shaped like a prefixed id. */
export function isIdLabel(label: string): boolean {
  return looksLikeId(label) && /\d|^http/.test(label);
}

/** Several ids form a composite link. A NIL beside a concept is ignored. */
export function linkOfIds(ids: string[]): Link | undefined {
  const links = ids.map(parseLink);
  const concepts = links.flatMap((link) => (link?.kind === 'concepts' ? link.ids : []));
  return concepts.length > 0 ? linkTo(...new Set(concepts)) : links[0];
}

interface LinkField {
  key: string;
  /** The key, prefixed with its parent's key if it is nested. */
  path: string;
  ids: string[];
  /** Gold or system, if the path says so. */
  side?: Side;
}

/** Returns the fields that may hold a link, most likely first. */
function linkFieldsOf(fields: Fields): LinkField[] {
  const entries = Object.entries(fields)
    .flatMap(([outer, held]) =>
      (isObject(held) ? Object.entries(held) : [[outer, held] as const]).map(([key, value]) => ({
        key,
        path: isObject(held) ? `${outer}.${key}` : key,
        ids: [value].flat().flatMap((id) => firstName(id)?.trim() || []),
      })),
    )
    .filter(({ ids }) => ids.length > 0)
    .map((entry) => ({ ...entry, side: sideOfHeading(entry.path) }));
  const named = LINK_NAMES.flatMap((name) =>
    entries.filter(({ key }) => name.test(snakeCase(key))),
  );
  const sided = entries.filter(({ key, side }) => side && /(^|_)ids?$/.test(snakeCase(key)));
  const shaped = entries.filter(
    ({ key, ids }) => !ORIGIN_NAME.test(snakeCase(key)) && ids.every(isIdLabel),
  );
  return [...new Set([...named, ...sided, ...shaped])];
}

/** Keeps the fields of the side being read (gold or system), or else those that name no side. */
function ofSideRead(found: LinkField[], input: Input, line: number | undefined): LinkField[] {
  const other = found.find(({ side }) => side !== found[0].side);
  if (other === undefined) {
    return found;
  }
  if (input.side === undefined) {
    const cause = `"${found[0].path}" and "${other.path}" could each hold the link`;
    throw new InputError(input.name, line, `${cause}. Remove the one that is not to be read`);
  }
  const own = found.filter(({ side }) => side === input.side);
  return own.length > 0 ? own : found.filter(({ side }) => side === undefined);
}

/**
 * Finds the link among a span's extra keys, or one level deeper: first by key name, then by a value
 * that is clearly an id. Warns unless the choice is obvious.
 */
export function linkInFields(fields: Fields, input: Input, line?: number): Link | undefined {
  const [chosen, rival] = ofSideRead(linkFieldsOf(fields), input, line);
  if (rival) {
    const ambiguity = `both "${chosen.path}" and "${rival.path}" may hold the link`;
    input.warnOnce(line, `${ambiguity}; "${chosen.path}" is read`);
  } else if (chosen && !isLinkName(chosen.key)) {
    input.warnOnce(line, `"${chosen.path}" holds ids, and is read as the link`);
  }
  return chosen && linkOfIds(chosen.ids);
}

/** Returns a span's class and link. If there is no link, a label that is an id becomes the link. */
export function classAndLink(
  label: string | null | undefined,
  link: Link | undefined,
  notice: (message: string) => void,
): { className?: string; link?: Link } {
  if (!link && label && isIdLabel(label)) {
    notice('labels that are ids are read as links');
    return { link: parseLink(label) };
  }
  return { className: label || undefined, link };
}
