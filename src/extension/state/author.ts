import { homedir } from 'node:os';
import type { Project } from './project';
import { userNameIn } from './userName';

/** The name that the user's decisions in a project carry. */
export async function authorIn(project: Project | undefined): Promise<string | undefined> {
  return project?.config?.annotator || userNameIn(project?.folder.uri.fsPath ?? homedir());
}
