import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { checkOverride, type Curation, type Override } from '../../kb/curation/curation';
import { CURATIONS_FORMAT, readCurations } from '../../kb/curation/curationFile';
import type { SourceSettings } from '../../kb/settings';
import { isIdenticalTerm } from '../../link/occurrences';
import { Input } from '../../io/input';
import { collect } from '../../util/collections';
import type { ReportProblem } from '../../util/problems';
import { statIfExists } from '../../io/files';
import { filesBelow } from '../../io/folders';
import { editRecords, type RecordEdit } from '../../io/lineFile';
import { CURATIONS_FILE } from '../config/names';

interface CurationSettings {
  knowledgeBases: SourceSettings[];
  curations?: string[];
}

/** Returns the files of overrides in the order in which they apply, each with the knowledge base it is for. */
export async function curationFiles({ knowledgeBases, curations = [] }: CurationSettings) {
  const named = [
    ...knowledgeBases.flatMap(({ path: source, curations: own = [] }) =>
      own.map((path) => ({ path, source })),
    ),
    ...curations.map((path) => ({ path, source: undefined })),
  ];
  const files: { path: string; source?: string }[] = [];
  for (const { path, source } of named) {
    const found = await statIfExists(path);
    if (found?.isDirectory()) {
      // KAZU cuts a long resource file into a folder of parts.
      files.push(...(await collect(filesBelow(path))).map((part) => ({ path: part, source })));
    } else if (found || basename(path) !== CURATIONS_FILE) {
      files.push({ path, source });
    }
  }
  return files;
}

export async function loadCurations(
  settings: CurationSettings,
  report: ReportProblem,
): Promise<Curation[]> {
  const all: Curation[][] = [];
  for (const { path, source } of await curationFiles(settings)) {
    const curations = await readCurations(await Input.fromFile(path, { report }));
    all.push(curations.map((curation) => ({ ...curation, source })));
  }
  return all.flat();
}

/** Returns the added overrides that were written. An override that is already in force is not written again. */
export async function editCurations(
  file: string,
  { added = [], removed }: RecordEdit<Override>,
): Promise<Override[]> {
  let written: Override[] = [];
  await editRecords(file, CURATIONS_FORMAT, (records) => {
    const present = records
      .map(checkOverride)
      .flatMap((one) => (one.fault === undefined ? [one.value] : []));
    written = added.filter((override) => !isInForce(override, present));
    return { added: written, removed };
  });
  return written;
}

/** Whether a line says the same, and no later line does something else with its text. */
function isInForce(override: Override, present: Override[]): boolean {
  const onSameText = present.filter((other) =>
    'text' in override
      ? 'text' in other && isIdenticalTerm(other.text, override.text)
      : !('text' in other),
  );
  const gistOf = (one: Override) => ({ ...one, text: '', author: '', note: '' });
  const same = onSameText.findLastIndex((other) =>
    isDeepStrictEqual(gistOf(other), gistOf(override)),
  );
  return same >= 0 && onSameText.slice(same).every(({ action }) => action === override.action);
}
