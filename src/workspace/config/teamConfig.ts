// What a project is to each member of its team. Everything that lists, counts, searches or learns
// from texts goes by `covers`, so narrowing that hides the other annotators' decisions.
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isWithin } from '../../io/files';
import { isXmlFile } from '../../text/xml/prolog';
import type { LinkerSettings } from './linkerSettings';
import { CURATIONS_FILE } from './names';
import { annotatorAt, folderOf, type Team } from './team';

/** The part of a project's configuration that depends on the user. */
interface ProjectView {
  vocabulary: LinkerSettings;
  files: string[];
  covers(file: string): boolean;
}

/** Stands for a user who has not yet said which annotator they are. They see no text. */
export const UNKNOWN_ANNOTATOR = '';

/** Whether a file is a text without any configuration saying so. */
export function isPlainTextFile(path: string): boolean {
  return /\.(txt|md)$/i.test(path);
}

/** An annotator gets only their own texts and curations. The lead, who has no name here, gets all. */
export function viewInTeam(
  config: ProjectView,
  team: Team,
  annotator: string | undefined,
): ProjectView {
  const visible = team.annotators.filter((name) => name === (annotator ?? name));
  const curations = visible.map((name) => join(folderOf(team, name), CURATIONS_FILE));
  const { curations: shared = [], learning } = config.vocabulary;
  const isLead = annotator === undefined;

  /** "include" need only name the originals. */
  const isCopyIn = (folder: string, path: string) =>
    isWithin(path, new Set([folder])) &&
    (isPlainTextFile(path) ||
      isXmlFile(path) ||
      config.covers(path) ||
      team.texts.some((source) => config.covers(originalOf(relative(folder, path), source))));
  const covers = (file: string) => {
    const path = resolve(file);
    const owner = annotatorAt(team, path);
    if (owner !== undefined) {
      return visible.includes(owner) && isCopyIn(folderOf(team, owner), path);
    }
    return isLead && (config.covers(path) || (!!team.gold && isCopyIn(team.gold, path)));
  };
  return {
    vocabulary: {
      ...config.vocabulary,
      // A later file wins, and each person's own file must.
      curations: isLead ? [...curations, ...shared] : [...shared, ...curations],
      learning: learning && { ...learning, annotator },
    },
    files: [...config.files, ...curations],
    covers,
  };
}

function originalOf(name: string, source: string): string {
  return join(basename(source) === name ? dirname(source) : source, name);
}
