import { basename } from 'node:path';
import type { Curation, Override } from '../kb/curation/curation';
import { CURATIONS_HEADER, isHeader, readCurations } from '../kb/curation/curationFile';
import type { SourceSettings } from '../kb/settings';
import { Input, splitLines } from '../text/input';
import type { ReportProblem } from '../text/problems';
import { filesBelow, readTextIfExists, statIfExists, writeAtomically } from './files';

/** The project's own overrides, beside referent.json. It need not exist. */
export const CURATIONS_FILE = 'referent.curations.jsonl';

interface CurationSettings {
  knowledgeBases: SourceSettings[];
  curations?: string[];
}

/** The files of overrides in the order in which they apply, each with the knowledge base it is for. */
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
      for await (const part of filesBelow(path)) {
        files.push({ path: part, source });
      }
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

/** Adds lines to a curations file, making it if need be, and takes lines out. All others stay as they are. */
export async function editCurations(
  file: string,
  { added = [], removed = [] }: { added?: Override[]; removed?: Override[] },
): Promise<void> {
  const content = (await readTextIfExists(file, { report: () => undefined })) ?? '';
  const lines = splitLines(content).filter((line) => line.trim() !== '');
  if (!lines.some((line, index) => isHeader(line, file, index + 1))) {
    lines.unshift(CURATIONS_HEADER);
  }
  for (const override of removed) {
    const index = lines.lastIndexOf(JSON.stringify(override));
    lines.splice(index, index < 0 ? 0 : 1);
  }
  lines.push(...added.map((override) => JSON.stringify(override)));
  await writeAtomically(file, `${lines.join('\n')}\n`);
}
