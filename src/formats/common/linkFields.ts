// Annotation tools have no key for a link, so people add one, or use the id as the label.
import { linkTo, type Link } from '../../model/mention';
import { parseLink } from '../links';
import { firstName, isObject, type Fields } from './fields';
import { looksLikeId } from './toolExports';

/** Names of keys and controls, in snake case. The more telling come first. */
const LINK_NAMES = [
  /(^|_)(kb|concept|entity|db|norm(ali[sz]ed)?)_?(ids?|ur[il]s?)$/,
  /(^|_)(link(s|ing|ed)?|kb|qid|cui|concepts?|identifiers?|wiki[a-z]*|normali[sz]ation)(_ids?)?$/,
  /^(ur[il]|mesh|umls|omim|chebi|hpo|snomed|geonames?|dbpedia)(_?ids?)?$/,
];

/** What says where a span came from, and not what it means. */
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

/** Several ids are a composite. A concept wins over a NIL beside it. */
export function linkOfIds(ids: string[]): Link | undefined {
  const links = ids.map(parseLink);
  const concepts = links.flatMap((link) => (link?.kind === 'concepts' ? link.ids : []));
  return concepts.length > 0 ? linkTo(...new Set(concepts)) : links[0];
}

/**
 * The link among a span's further keys, or those of an object within it: under a key named for one,
 * or else a value that is plainly an id. `notice` hears of the choice unless it is obvious.
 */
export function linkInFields(fields: Fields, notice: (message: string) => void): Link | undefined {
  const entries = Object.entries(fields)
    .flatMap(([key, value]) => (isObject(value) ? Object.entries(value) : [[key, value] as const]))
    .map(([key, value]) => ({
      key,
      ids: [value].flat().flatMap((id) => firstName(id)?.trim() || []),
    }))
    .filter(({ ids }) => ids.length > 0);
  const named = LINK_NAMES.flatMap((name) =>
    entries.filter(({ key }) => name.test(snakeCase(key))),
  );
  const shaped = entries.filter(
    ({ key, ids }) => !ORIGIN_NAME.test(snakeCase(key)) && ids.every(isIdLabel),
  );
  const [chosen, rival] = new Set([...named, ...shaped]);
  if (rival) {
    notice(`both "${chosen.key}" and "${rival.key}" may hold the link; "${chosen.key}" is read`);
  } else if (chosen && named.length === 0) {
    notice(`"${chosen.key}" holds ids, and is read as the link`);
  }
  return chosen && linkOfIds(chosen.ids);
}

/** A span's class and link. A label that is an id is the link, if the span has no other. */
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
