// The tables that are keyed by record: the two clusterings, and the records' names.
import type { Input } from '../../io/input';
import { InputError } from '../../util/problems';
import { shorten } from '../../util/strings';
import { type PairTable, readPairs } from './pairTables';
import type { Clustering } from './records';
import { byId, NO_VALUE } from './tableRows';

const RECORD = [/^(record|mention|rec|item)s?(id)?$/, /^uniqueid$/, /^id$/, /^rowid$/, /^index$/];
const CLUSTER_WORD = '(cluster|entity|group|label)s?(id)?';
const TRUE_WORD = '(true|truth|groundtruth|gold|ref|reference|actual|expected)';
const PREDICTED_WORD = '(pred|predicted|prediction|system|sys)';
const ofSide = (word: string) => new RegExp(`^(${word}(${CLUSTER_WORD})?|${CLUSTER_WORD}${word})$`);
const [TRUE_CLUSTER, PREDICTED_CLUSTER] = [TRUE_WORD, PREDICTED_WORD].map(ofSide);
const ANY_CLUSTER = [/^clusters?(id)?$/, /^(entity|group)s?(id)?$/, /^concept(id)?$/, /^label$/];
export const CLUSTER = [...ANY_CLUSTER, TRUE_CLUSTER];
const NAME = [/^names?$/, /^texts?$/, /^labels?$/];

/** As in Splink's own ids of clusters. */
const SOURCE_SEPARATOR = '-__-';
const NOISE = /^(-1(\.0+)?|noise|NIL|outlier|unassigned|unclustered|[-–—?])$/i;

/** One table may hold both clusterings, so the side that it is read as chooses the column. */
export function readClusterTable(input: Input): Promise<PairTable> {
  const [own, other] =
    input.side === 'system' ? [PREDICTED_CLUSTER, TRUE_CLUSTER] : [TRUE_CLUSTER, PREDICTED_CLUSTER];
  const values = [own, ...ANY_CLUSTER];
  return readPairs(input, {
    keys: RECORD,
    values,
    lastResort: other,
    wanted: 'record_id, cluster_id',
  });
}

export function readNameTable(input: Input): Promise<PairTable> {
  return readPairs(input, { keys: RECORD, values: NAME, wanted: 'record_id, name' });
}

/**
 * What each table says of each record. Where linked data sets each number their own records, a record
 * is named by its data set and its id together, in all of the tables.
 */
export function cellsByRecord(tables: PairTable[]): Map<string, string>[] {
  const isSplink = tables.every(({ sourceHeading = '' }) =>
    /^source.?dataset$/i.test(sourceHeading),
  );
  const needsSource = tables.find(hasIdInTwoSources) ?? (isSplink ? tables[0] : undefined);
  return tables.map(({ name, entries, sourceHeading }) => {
    const isJoined = entries.every(({ id }) => id.includes(SOURCE_SEPARATOR));
    if (needsSource && sourceHeading === undefined && !isJoined) {
      const cause = `in ${needsSource.name}, a record is named by "${needsSource.sourceHeading}" and its id`;
      throw new InputError(name, undefined, `${cause}; give this table that column too`);
    }
    const keyed = entries.map((entry) =>
      needsSource && entry.source !== undefined
        ? { ...entry, id: entry.source + SOURCE_SEPARATOR + entry.id }
        : entry,
    );
    const advice = ', or tell two records apart by a column source_dataset';
    const found = byId(name, keyed, sourceHeading === undefined ? advice : '');
    return new Map(Array.from(found, ([id, { content }]) => [id, content]));
  });
}

function hasIdInTwoSources({ entries, sourceHeading }: PairTable): boolean {
  if (sourceHeading === undefined) {
    return false;
  }
  const sources = new Map(entries.map(({ id, source }) => [id, source]));
  return entries.some(({ id, source }) => sources.get(id) !== source);
}

export function withoutEmpty(cells: ReadonlyMap<string, string>): Map<string, string> {
  return new Map([...cells].filter(([, cell]) => !NO_VALUE.test(cell)));
}

/** `noise` gives the cluster of a record that is labelled as belonging to none. */
export function clusteringOf(
  cells: ReadonlyMap<string, string>,
  noise: (record: string, label: string) => string | null,
): Clustering {
  // DBSCAN and its kin label noise -1. Beside -2, that is a number like any other.
  const countsDown = [...cells.values()].some((cell) => /^-\d/.test(cell) && !NOISE.test(cell));
  const clusterOf = (record: string, cell: string) => {
    // Python's None is a word like any other among names and features.
    if (NO_VALUE.test(cell) || cell === 'None') {
      return null;
    }
    return NOISE.test(cell) && !(countsDown && cell.startsWith('-1')) ? noise(record, cell) : cell;
  };
  return new Map(Array.from(cells, ([record, cell]) => [record, clusterOf(record, cell)]));
}

/** A spreadsheet turns 007 into 7. The record would then count as two. */
export function refuseRespeltIds(
  reference: Clustering,
  prediction: Clustering,
  file: string,
): void {
  const looseForm = (id: string) => id.toLowerCase().replace(/^0+(?=\d)|(?<=^\d+)\.0+$/g, '');
  const lacking = [...reference.keys()].filter((id) => !prediction.has(id));
  const byLooseForm = new Map(lacking.map((id) => [looseForm(id), id]));
  for (const id of lacking.length > 0 ? prediction.keys() : []) {
    const other = reference.has(id) ? undefined : byLooseForm.get(looseForm(id));
    if (other !== undefined) {
      const message = `this has the record "${shorten(id)}" where the reference has "${shorten(other)}"`;
      throw new InputError(file, undefined, `${message}; ids are text, so write them alike`);
    }
  }
}
