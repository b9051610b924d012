// Converts relations between concepts, such as BC5CDR's "CID", between PubTator and BioC.
import type { BiocRelation } from './bioc/records';
import { firstName, isObject } from './common/fields';

/** The cells of a PubTator line after the document's id: a type, two concepts and perhaps novelty. */
export type RelationCells = string[];

/** The infon names that each corpus uses for those cells. BC5CDR's apply only to the type "CID". */
const BC5CDR = ['relation', 'Chemical', 'Disease'];
const BIORED = ['type', 'entity1', 'entity2', 'novel'];
const PUBTATOR_3 = ['type', 'role1', 'role2'];

/** Returns undefined if the line has more cells than there are infon names. */
export function relationToBioc(cells: RelationCells): BiocRelation | undefined {
  const keys = cells[0] === 'CID' && cells.length === BC5CDR.length ? BC5CDR : BIORED;
  const infons = Object.fromEntries(cells.map((cell, index) => [keys[index], cell]));
  return cells.length <= keys.length ? { infons, nodes: [] } : undefined;
}

/** Returns undefined unless the relation names two concepts. One between annotations does not. */
export function relationToCells({ infons }: BiocRelation): RelationCells | undefined {
  for (const keys of [BC5CDR, BIORED, PUBTATOR_3]) {
    const cells = keys.map((key) => cellOf(infons[key]));
    if (!cells.slice(0, 3).includes(undefined)) {
      return cells.filter((cell) => cell !== undefined);
    }
  }
  return undefined;
}

/** PubTator 3's JSON describes each concept in an object. */
function cellOf(infon: unknown): string | undefined {
  return firstName(isObject(infon) ? infon.identifier : infon);
}
