// Mentions of texts that need not be open.
import pLimit from 'p-limit';
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import { stillOpen, type Place } from '../../../annotations/likeMentions';
import { FILES_AT_ONCE } from '../../../annotations/sidecarSync';
import { deserializeValue } from '../../../io/serialized';
import type { Mention } from '../../../model/mention';
import { withSuggestions } from '../../../model/withSuggestions';
import { sum } from '../../../util/collections';
import { QUIET } from '../../../util/jobContext';
import type { OpenWord } from '../../../workspace/tasks/openWords';
import { isCorpusFile, type WordsRequest } from '../../../workspace/tasks/projectIndex';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';

/** Links a whole text. Returns nothing if the text changes meanwhile. */
export async function suggestionsFor(file: AnnotatedFile, project: Project): Promise<Mention[]> {
  const { textPath: path, currentText: text, version } = file;
  const suggestions = await project.linking.suggest({ path, text });
  return (file.version === version && suggestions) || [];
}

/** Yields texts with the mentions that their editors would show. Skips unreadable ones. */
export async function* readTexts(
  { texts }: Services,
  project: Project,
  paths: string[],
): AsyncGenerator<{ file: AnnotatedFile; mentions: readonly Mention[] }> {
  for (const path of paths) {
    const file = await texts.fileAt(path).catch(() => undefined);
    if (!file || isCorpusFile(file.currentText)) {
      continue;
    }
    const open = texts.at(path);
    if (open) {
      await open.whenReady();
      yield { file, mentions: file.shown };
    } else {
      const suggestions = await suggestionsFor(file, project);
      yield { file, mentions: withSuggestions(file.mentions(), suggestions, project.matching) };
    }
  }
}

/** Has a job count the open terms of the project. The open texts count as their editors show them. */
export async function findOpenWords(
  { jobs, saver, texts }: Services,
  project: Project,
  wanted: Pick<WordsRequest, 'like' | 'skipped'>,
): Promise<OpenWord[]> {
  const paths = await project.textPaths();
  const open = paths.flatMap((path) => texts.at(path) ?? []);
  await Promise.all([saver.flush(), ...open.map((text) => text.whenReady())]);
  const shown = open.map(({ file }) => {
    return {
      path: file.textPath,
      text: file.currentText,
      mentions: file.shown,
      isDone: file.isDone,
    };
  });
  const request = { ...project.request, paths, shown, ...wanted };
  // The project index reports the texts that cannot be read.
  return jobs.run('words', request, { title: 'Looking for open terms', report: QUIET.report });
}

/** Loads the texts of a word, and returns its places that are still open. */
export async function placesOf(
  { texts }: Services,
  { matching }: Project,
  word: OpenWord,
): Promise<{ places: Place[]; total?: number }> {
  const byPath = [...deserializeValue(word.places)];
  const inTurn = pLimit(FILES_AT_ONCE);
  const load = async (path: string, found: Mention[]) => {
    const file = await texts.fileAt(path).catch(() => undefined);
    return file ? stillOpen(file, word.words, found, matching) : [];
  };
  const loaded = await Promise.all(byPath.map(([path, found]) => inTurn(load, path, found)));
  const isCutShort = word.count > sum(byPath.map(([, found]) => found.length));
  return { places: loaded.flat(), total: isCutShort ? word.count : undefined };
}
