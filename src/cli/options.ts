// The options and checks that several commands share.
import { join } from 'node:path';
import { FORMAT_NAMES } from '../formats/registry';
import { statIfExists } from '../io/files';
import type { JobContext } from '../util/jobContext';
import { settingsOfFiles } from '../workspace/config/config';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { CONFIG_FILE } from '../workspace/config/names';
import { nearestTeam } from '../workspace/config/team';
import { PLAIN_TEXT } from '../workspace/corpus/corpus';
import { flag, oneOf, repeatable, single, UsageError, type Flags } from './command';

export const KB_OPTION = repeatable(
  '--kb <FILE>',
  `a knowledge base, or a ${CONFIG_FILE}; by default the one in this folder`,
);

export const BRANCH_OPTIONS = {
  only: repeatable('--only <ID>', 'use only this concept and those under it'),
  except: repeatable('--except <ID>', 'leave out this concept and those under it'),
};

export const TRUST_OPTION = flag(
  '--trust',
  `for this run, let the project run the commands and contact the addresses in its ${CONFIG_FILE}`,
);

export const REFRESH_OPTION = flag(
  '--refresh',
  'ask the suggesters again, instead of using their cached answers',
);

export function inputOptions(formats = [...FORMAT_NAMES, PLAIN_TEXT]) {
  return {
    format: single(
      '--from <FORMAT>',
      `${formats.join(', ')}; detected from the content if left out`,
      oneOf('--from', formats),
    ),
    encoding: single('--encoding <NAME>', 'for input that is not in UTF-8, such as windows-1252'),
  };
}

export function formatOption(name: string, help: string) {
  return single(`${name} <FORMAT>`, help, oneOf(name, [...FORMAT_NAMES, PLAIN_TEXT]));
}

export const ID_OPTIONS = {
  ignorePrefixes: flag('--ignore-prefixes', 'take ids for the same even if their prefixes differ'),
  exactIds: flag('--exact-ids', 'compare ids letter for letter'),
};

export function checkIdFlags({ ignorePrefixes, exactIds }: Flags<typeof ID_OPTIONS>): void {
  if (ignorePrefixes && exactIds) {
    throw new UsageError('--ignore-prefixes does not go with --exact-ids');
  }
}

/** These choose the mentions that are scored, and how they are compared. */
export const SCORING_OPTIONS = {
  className: single('--class <NAME>', 'score only this class'),
  ...ID_OPTIONS,
  unreviewed: flag('--unreviewed', "take the gold's unreviewed suggestions for gold"),
  documents: single(
    '--documents <gold|all>',
    "which documents to score; by default the gold's, if it has texts",
    oneOf('--documents', ['gold', 'all']),
  ),
  originalGold: flag('--original-gold', 'leave out the corrections that lie beside the gold'),
};

export function refuseRepeatedStdin(paths: (string | undefined)[], what = 'input'): void {
  if (paths.filter((path) => path === '-').length > 1) {
    throw new UsageError(`only one ${what} can come from stdin`);
  }
}

/** The settings of the named knowledge bases, or else of the referent.json in the current folder. */
export async function optionalSettings(
  files: string[] | undefined,
  { report }: JobContext,
): Promise<LinkerSettings | undefined> {
  if (files?.length) {
    return settingsOfFiles(files, report);
  }
  return (await statIfExists(CONFIG_FILE)) && settingsOfFiles([CONFIG_FILE], report);
}

/** As `optionalSettings`, but a path in a team's project has that project's settings. */
export async function projectSettings(
  files: string[] | undefined,
  path: string,
  context: JobContext,
) {
  const team = await nearestTeam(path);
  const own = team && join(team.root, CONFIG_FILE);
  return optionalSettings(files ?? (own && (await statIfExists(own)) ? [own] : []), context);
}

/** As `optionalSettings`, for a command that needs a knowledge base. */
export async function requiredSettings(
  files: string[] | undefined,
  context: JobContext,
): Promise<LinkerSettings> {
  const settings = await optionalSettings(files, context);
  if (!settings) {
    throw new UsageError(`name a knowledge base, or run this in a folder with a ${CONFIG_FILE}`);
  }
  return settings;
}
