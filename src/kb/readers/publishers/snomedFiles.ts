// Release Format 2, as in the SNOMED CT Release File Specifications. Every row is one version of
// something, and starts with id, effectiveTime, active and moduleId.
import { basename, dirname, join, resolve } from 'node:path';
import { detached } from '../../../util/collections';
import type { Part, Release } from './release';
import type { Rows } from './rows';

const UUID = String.raw`[\da-f-]{36}`;

function part(title: string, name: string, cells: string[], id = String.raw`\d+`): Part {
  return {
    title: `a file of SNOMED CT's ${title}`,
    // Previews start with x, and some editions add to the name, as in sct2_Concept_UKCLSnapshot.
    fileName: new RegExp(String.raw`^[xz]?${name}\w*(Snapshot|Full|Delta).*\.txt(\.gz)?$`, 'i'),
    separator: '\t',
    width: [4 + cells.length, 4 + cells.length],
    row: new RegExp(`^${[id, String.raw`(\d{8})?`, '[01]', '\\d+', ...cells].join('\t')}$`, 'i'),
    header: /^id\teffectiveTime\t/i,
  };
}

const SCTID = String.raw`\d{6,}`;
const LANGUAGE_CODE = '[a-z-]{2,}';
const ANY = '[^\t]*';

export const FULLY_SPECIFIED_NAME = '900000000000003001';
export const DEFINITION = '900000000000550004';

/** conceptId languageCode typeId term caseSignificanceId */
export const DESCRIPTIONS = part('descriptions', 'sct2_Description_', [
  SCTID,
  LANGUAGE_CODE,
  `(?!${DEFINITION})${SCTID}`,
  ANY,
  ANY,
]);
export const DEFINITIONS = part('text definitions', 'sct2_TextDefinition_', [
  SCTID,
  LANGUAGE_CODE,
  DEFINITION,
  ANY,
  ANY,
]);
/** definitionStatusId */
export const CONCEPTS = part('concepts', 'sct2_Concept_', [SCTID]);
/** sourceId destinationId relationshipGroup typeId characteristicTypeId modifierId */
export const RELATIONSHIPS = part('relationships', 'sct2_Relationship_', [
  ...[SCTID, SCTID, '\\d+'],
  ...[SCTID, SCTID, SCTID],
]);
/** refsetId referencedComponentId acceptabilityId */
export const ACCEPTABILITY = part(
  'language reference sets',
  'der2_cRefset_\\w*Language',
  [SCTID, SCTID, '90000000000054(8007|9004)'],
  UUID,
);
/** refsetId referencedComponentId targetComponentId */
export const ASSOCIATIONS = part(
  'association reference sets',
  'der2_cRefset_\\w*Association',
  [SCTID, SCTID, SCTID],
  UUID,
);

/** A snapshot has the last version of each row, a full release all, and a delta the new ones. */
const RELEASE_TYPES = ['snapshot', 'full', 'delta'];

export function releaseTypeOf(file: string): string | undefined {
  return RELEASE_TYPES.find((type) => basename(file).toLowerCase().includes(type));
}

/** The files of the most useful release type among these, each name once. */
export function ofBestType(files: string[]): string[] {
  const best = RELEASE_TYPES.find((type) => files.some((file) => releaseTypeOf(file) === type));
  const ofType = files.filter((file) => releaseTypeOf(file) === best);
  return [...new Map(ofType.map((file) => [basename(file, '.gz'), file])).values()];
}

/** Descriptions lie in Terminology, and the reference sets in folders beside that. */
export function refsetFolders(file: string): string[] {
  const folders = basename(resolve(dirname(file))) === 'Terminology' ? ['Language', 'Content'] : [];
  return folders.map((name) => join(dirname(file), '..', 'Refset', name));
}

/** A release has a folder for each release type, with Terminology and Refset in that. */
export function releaseFolderOf(file: string): string | undefined {
  return /^(.+)[\\/](Snapshot|Full|Delta)[\\/]Terminology$/.exec(dirname(file))?.[1];
}

/** The latest version of each row of a part, whether it is active or not. */
export function currentRows(release: Release, part: Part): Rows {
  const { input, isWhole } = release;
  const isMainAlone = part === DESCRIPTIONS && !isWhole;
  const files = isMainAlone
    ? [input.name]
    : release.filesOf(part, (all) => ofBestType(isWhole ? all : ofSameDate(all, input.name)));
  const rows = isMainAlone ? release.mainRows(part) : release.rowsOf(part, files);
  const hasOneVersion = files.length === 1 && releaseTypeOf(files[0]) === 'snapshot';
  return hasOneVersion ? rows : latestVersions(rows);
}

/** Several releases may lie in one folder. A translation alone goes with whichever is there. */
function ofSameDate(files: string[], main: string): string[] {
  const date = /\d{8}/.exec(basename(main))?.[0];
  const same = files.filter((file) => date !== undefined && basename(file).includes(date));
  return same.length > 0 ? same : files;
}

/** A row without a date is being edited, and so is the newest. */
const UNPUBLISHED = '99999999';
const BATCH_SIZE = 1000;

async function* latestVersions(rows: Rows): Rows {
  // Each is one string that starts with its date, as millions of arrays would take gigabytes.
  const latest = new Map<string, string>();
  for await (const batch of rows) {
    for (const [id, date, ...rest] of batch) {
      const version = [date || UNPUBLISHED, ...rest].join('\t');
      const known = latest.get(id);
      if (known === undefined || known < version) {
        latest.set(known === undefined ? detached(id) : id, version);
      }
    }
  }
  let batch: string[][] = [];
  for (const [id, version] of latest) {
    if (batch.push([id, ...version.split('\t')]) === BATCH_SIZE) {
      yield batch;
      batch = [];
    }
  }
  yield batch;
}
