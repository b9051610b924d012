// Mentions of texts that need not be open.
import type { AnnotatedFile } from '../../../annotations/annotatedFile';
import type { Mention } from '../../../model/mention';
import { withSuggestions } from '../../../model/withSuggestions';
import { isCorpusFile } from '../../../workspace/tasks/projectIndex';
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
