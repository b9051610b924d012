import type { EditedText } from '../../workspace/tasks/workspaceTexts';
import type { Project } from './project';
import type { Services } from './services';

/** Returns the project's open texts as their editors hold them, for a job to use instead of the files. */
export async function editedTexts({ texts }: Services, project: Project): Promise<EditedText[]> {
  const open = texts.all.filter((text) => text.project === project);
  await Promise.all(open.map(({ opened }) => opened));
  return open.map(({ file }) => {
    return { path: file.textPath, text: file.currentText, stored: file.mentions() };
  });
}
