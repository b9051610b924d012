// Names with a fixed meaning in a project. The extension's entry file imports them, so this file
// imports nothing.

export const CONFIG_FILE = 'referent.json';
/** The project's own overrides, beside referent.json. The file need not exist. */
export const CURATIONS_FILE = 'referent.curations.jsonl';
/** The concepts saved from services, beside referent.json. The file need not exist. */
export const CONCEPTS_FILE = 'referent.concepts.jsonl';
/** Names a team's annotators, beside referent.json. The file exists once texts have been assigned. */
export const TEAM_FILE = 'referent.team.json';
/** Holds a folder for each annotator, beside the team's file. */
export const ANNOTATORS_FOLDER = 'annotators';

/** In a list of systems, stands for Referent's linker run on the gold's texts. */
export const BUILT_IN_LINKER = 'referent:linker';
/** The same linker without training. */
export const UNTRAINED_LINKER = 'referent:dictionary';

export function isBuiltInLinker(system: string): boolean {
  return system === BUILT_IN_LINKER || system === UNTRAINED_LINKER;
}

/** In a list of systems, this and a name stand for one of the project's suggesters. */
export const SUGGESTER_PREFIX = 'suggester:';

/** Whether a system is run on the gold's texts. Any other is the path of a stored output. */
export function isRunSystem(system: string): boolean {
  return isBuiltInLinker(system) || system.startsWith(SUGGESTER_PREFIX);
}
