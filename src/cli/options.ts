import { FORMAT_NAMES } from '../formats/registry';
import { settingsOfFiles } from '../workspace/config/config';
import { CONFIG_FILE } from '../workspace/config/names';
import { PLAIN_TEXT } from '../workspace/corpus/corpus';
import { statIfExists } from '../io/files';
import type { JobContext } from '../util/jobContext';
import type { VocabularySettings } from '../workspace/config/linkerSettings';
import { UsageError } from './command';

// Options that several commands have.

export const INPUT_OPTIONS = {
  from: { type: 'string' },
  encoding: { type: 'string' },
} as const;

const INPUT_FORMATS = [...FORMAT_NAMES, PLAIN_TEXT];

export const INPUT_HELP = [
  `--from FORMAT    ${INPUT_FORMATS.join(', ')}; detected from the content if left out`,
  '--encoding NAME  for input that is not in UTF-8, such as windows-1252',
];

export function corpusOptions(
  values: { from?: string; encoding?: string },
  { report }: JobContext,
) {
  if (values.from !== undefined && !INPUT_FORMATS.includes(values.from)) {
    throw new UsageError(`--from must be one of ${INPUT_FORMATS.join(', ')}, not "${values.from}"`);
  }
  return { report, format: values.from, encoding: values.encoding };
}

export function requireInputs(paths: string[], what = 'INPUT'): void {
  if (paths.length === 0) {
    throw new UsageError(`name at least one ${what}`);
  }
}

/** With no file at all, the referent.json in the current folder names the knowledge bases. */
export async function vocabularySettings(
  files: string[],
  { report }: JobContext,
): Promise<VocabularySettings> {
  if (files.length === 0 && !(await statIfExists(CONFIG_FILE))) {
    throw new UsageError(`name a knowledge base, or run this in a folder with a ${CONFIG_FILE}`);
  }
  return settingsOfFiles(files.length === 0 ? [CONFIG_FILE] : files, report);
}

/** The same for a command that can do without a knowledge base. */
export async function optionalVocabularySettings(
  files: string[] | undefined,
  context: JobContext,
): Promise<VocabularySettings | undefined> {
  const isThere = files !== undefined || (await statIfExists(CONFIG_FILE));
  return isThere ? vocabularySettings(files ?? [], context) : undefined;
}
