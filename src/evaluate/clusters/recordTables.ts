// Reads the tables that are keyed by record: the two clusterings, and the record names.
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

/** Joins a data set's name to a record id, as Splink does. */
const SOURCE_SEPARATOR = '-__-';
const NOISE = /^(-1(\.0+)?|noise|NIL|outlier|unassigned|unclustered|[-–—?])$/i;

/** Reads one clustering. A table may hold both clusterings, so `input.side` selects the column. */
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
 * Maps record ids to cell values for each table. If linked data sets reuse each other's record ids,
 * the ids in all tables are prefixed with the data set's name.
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

/** Parses cluster ids. `noise` returns the cluster for a record with a noise label such as -1. */
export function clusteringOf(
  cells: ReadonlyMap<string, string>,
  noise: (record: string, label: string) => string | null,
): Clustering {
  // DBSCAN and similar tools label noise as -1. If -2 occurs too, -1 is an ordinary cluster id.
  const countsDown = [...cells.values()].some((cell) => /^-\d/.test(cell) && !NOISE.test(cell));
  const clusterOf = (record: string, cell: string) => {
    // "None" is a missing value only here: as a name or a feature it is an ordinary word.
    if (NO_VALUE.test(cell) || cell === 'None') {
      return null;
    }
    return NOISE.test(cell) && !(countsDown && cell.startsWith('-1')) ? noise(record, cell) : cell;
  };
  return new Map(Array.from(cells, ([record, cell]) => [record, clusterOf(record, cell)]));
}

/**
 * Throws if the two sides write a record id differently, as when a spreadsheet turns 007 into 7.
 * The record would otherwise count as two.
 */
export function requireSameIdFormat(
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
