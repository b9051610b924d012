// A team's file, which names its annotators. Who has which text is not listed there: each annotator
// has a folder with copies of their texts, so no two people ever write the same file.
import { dirname, join, relative, resolve, sep } from 'node:path';
import * as v from 'valibot';
import { stemOfId } from '../../io/fileNames';
import { readIfExists, statIfExists, withForwardSlashes } from '../../io/files';
import { Input } from '../../io/input';
import { checkShape, newerVersionMessage, nonEmptyString, parseJson } from '../../io/json';
import { networkPathFault } from '../../io/networkPaths';
import { update } from '../../io/writer';
import { InputError } from '../../util/problems';
import { compareText } from '../../util/strings';
import { ANNOTATORS_FOLDER, TEAM_FILE } from './names';

const FORMAT = 'referent-team';
const VERSION = 1;

const nameSchema = v.pipe(
  v.string(),
  v.check((name) => nameFault(name) === undefined, 'cannot be the name of a folder'),
);

const teamSchema = v.strictObject({
  format: v.literal(FORMAT),
  version: v.literal(VERSION),
  annotators: v.array(nameSchema),
  texts: v.optional(v.array(nonEmptyString), []),
  overlap: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(1))),
  copies: v.optional(v.pipe(v.number(), v.integer(), v.minValue(2))),
  gold: v.optional(nonEmptyString),
  copied: v.optional(v.record(v.string(), v.string()), {}),
});

/** Paths are absolute. */
export interface Team {
  /** The folder of the team's file. */
  root: string;
  annotators: string[];
  /** The files and folders whose texts were shared out. */
  texts: string[];
  /** As at the last assignment. */
  overlap?: number;
  copies?: number;
  /** The folder of the last merge. */
  gold?: string;
  /** The checksum of each original when it was last copied, by its path from the root. */
  copied: ReadonlyMap<string, string>;
}

export function emptyTeam(root: string): Team {
  return { root, annotators: [], texts: [], copied: new Map() };
}

export function folderOf({ root }: Pick<Team, 'root'>, annotator: string): string {
  return join(root, ANNOTATORS_FOLDER, annotator);
}

/** The annotator whose folder a path is, or lies in. */
export function annotatorAt(team: Team, path: string): string | undefined {
  const [first] = relative(join(team.root, ANNOTATORS_FOLDER), path).split(sep);
  return team.annotators.find((name) => name.normalize() === first.normalize());
}

/** Ignores case, as the file systems of Windows and macOS do. */
export function annotatorNamed(names: readonly string[], wanted: string): string | undefined {
  const keyOf = (name: string) => name.normalize().trim().toLowerCase();
  return names.find((name) => keyOf(name) === keyOf(wanted));
}

export function nameFault(name: string): string | undefined {
  return name.includes('/') || stemOfId(name) !== name
    ? `"${name}" cannot be the name of a folder; use letters, digits, blanks and hyphens`
    : undefined;
}

export async function readTeam(root: string): Promise<Team | undefined> {
  const file = join(resolve(root), TEAM_FILE);
  const bytes = await readIfExists(file);
  return bytes && parseTeam(file, bytes);
}

/** The team whose file is in this folder, or in the nearest above it. */
export async function nearestTeam(path: string): Promise<Team | undefined> {
  const root = await nearestFolderWith(path, [TEAM_FILE]);
  return root === undefined ? undefined : readTeam(root);
}

export async function nearestFolderWith(
  path: string,
  names: string[],
): Promise<string | undefined> {
  const folder = resolve(path);
  for (const name of names) {
    // A parent folder may not be readable.
    if (await statIfExists(join(folder, name)).catch(() => undefined)) {
      return folder;
    }
  }
  return dirname(folder) === folder ? undefined : nearestFolderWith(dirname(folder), names);
}

/** Creates the team's file if there is none. It is not written if nothing changes. */
export function editTeam(root: string, edit: (team: Team) => Team): Promise<void> {
  const file = join(root, TEAM_FILE);
  return update(file, async (bytes) => {
    const old = bytes && (await parseTeam(file, bytes));
    const content = formatTeam(edit(old ?? emptyTeam(root)));
    return old && content === formatTeam(old) ? undefined : content;
  });
}

async function parseTeam(file: string, bytes: Buffer): Promise<Team> {
  const json = parseJson(await Input.textOfBytes(file, bytes));
  if (json.fault !== undefined) {
    throw new InputError(file, undefined, json.fault);
  }
  if (v.is(v.object({ version: v.number() }), json.value) && json.value.version > VERSION) {
    throw new InputError(file, 1, newerVersionMessage(json.value.version, VERSION));
  }
  const checked = checkShape(teamSchema, json.value);
  if (checked.fault !== undefined) {
    throw new InputError(file, undefined, checked.fault);
  }
  const root = dirname(file);
  const inRoot = (path: string) => {
    const fault = networkPathFault(path, root);
    if (fault !== undefined) {
      throw new InputError(file, undefined, fault);
    }
    return resolve(root, path);
  };
  const { annotators, texts, overlap, copies, gold, copied } = checked.value;
  return {
    root,
    annotators: [...new Set(annotators)],
    texts: texts.map(inRoot),
    overlap,
    copies,
    gold: gold && inRoot(gold),
    copied: new Map(Object.entries(copied)),
  };
}

function formatTeam({ root, annotators, texts, overlap, copies, gold, copied }: Team): string {
  const fromRoot = (path: string) => withForwardSlashes(relative(root, path)) || '.';
  const stored: v.InferOutput<typeof teamSchema> = {
    format: FORMAT,
    version: VERSION,
    annotators,
    texts: texts.map(fromRoot),
    overlap,
    copies,
    gold: gold && fromRoot(gold),
    copied: Object.fromEntries([...copied].sort(([a], [b]) => compareText(a, b))),
  };
  return `${JSON.stringify(stored, undefined, 2)}\n`;
}
