// Links in formats that have one cell or string for them, and no rule of their own.
import { linkTo, type Link } from '../model/mention';

const NO_CONCEPT = /^(-1|-|NIL|NULL)$/;

/** Reads a concept, a composite, NIL or a NIL cluster. An empty cell is no link. */
export function parseLink(cell: string): Link | undefined {
  if (cell === '') {
    return undefined;
  }
  if (/^NIL[\d:_-]\S*$/.test(cell)) {
    return { kind: 'nil', cluster: cell };
  }
  // "+" joins the ids of one mention too, and PubTator Central joins gene numbers with ";" or ",".
  const separator = /^[\w:. ]+([+|][\w:. -]+)+$|^\d+([;,]\d+)+$/.test(cell) ? /[|+;,]/ : '|';
  const parts = cell.split(separator).map((part) => part.trim());
  const ids = parts.filter((part) => part !== '' && !NO_CONCEPT.test(part));
  return ids.length > 0 ? linkTo(...ids) : { kind: 'nil' };
}

export function spellLink(link: Link | undefined): string {
  if (link?.kind !== 'nil') {
    return link?.ids.join('|') ?? '';
  }
  if (link.cluster === undefined) {
    return '-1';
  }
  return /^NIL[\d:_-]/.test(link.cluster) ? link.cluster : `NIL:${link.cluster}`;
}
