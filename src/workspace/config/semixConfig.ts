import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import * as v from 'valibot';
import { COMMON_PREFIXES, nameKey, namesOf } from '../../kb/predicates';
import { LABEL_PREDICATES } from '../../kb/roles';
import {
  COLLISION_POLICIES,
  TRAITS,
  type CollisionPolicy,
  type PredicateTraits,
  type SourceSettings,
} from '../../kb/settings';
import type { LinkingSettings } from '../../link/settings';
import { Input, splitLines } from '../../io/input';
import { describeIssue, nonEmptyString } from '../../io/json';
import { InputError, type ReportProblem } from '../../util/problems';
import { CONFIG_VERSION } from './configSchema';
import { statIfExists, withForwardSlashes } from '../../io/files';
import { networkPathFault } from '../../io/networkPaths';

const KEYS = new Map<string, readonly string[]>([
  ['file', ['path', 'type', 'cache', 'ambigs']],
  ['predicates', TRAITS],
]);

const semixSchema = v.object({
  file: v.object({
    path: nonEmptyString,
    type: v.optional(v.pipe(v.string(), v.toLowerCase(), v.picklist(['rdfxml', 'turtle']))),
    cache: v.optional(v.string()),
    ambigs: v.optional(v.union([v.string(), v.number()])),
  }),
  predicates: v.optional(
    v.object(v.entriesFromList(TRAITS, v.optional(v.array(nonEmptyString)))),
    {},
  ),
});

/** A semix configuration, and ways to point at one of its keys. */
interface Toml {
  data: Record<string, unknown>;
  warn(key: string, message: string): void;
  error(key: string, message: string): InputError;
}

/** The text of a referent.json, to be written to `destination`, that does what a semix file says. */
export async function importSemixConfig(
  file: string,
  destination: string,
  report: ReportProblem,
): Promise<string> {
  const toml = await readToml(file, report);
  const result = v.safeParse(semixSchema, knownKeys(toml));
  if (!result.success) {
    const [issue] = result.issues;
    const key = issue.path?.map((step) => step.key).findLast((step) => typeof step === 'string');
    throw toml.error(key ?? '', describeIssue(issue));
  }
  const { path, type, cache, ambigs } = result.output.file;
  const expanded = expandVariables(path, toml);
  const fault = networkPathFault(expanded, dirname(file));
  if (fault !== undefined) {
    throw toml.error('path', fault);
  }
  const absolute = resolve(dirname(file), expanded);
  if (!(await statIfExists(absolute))) {
    toml.warn('path', `there is no file ${absolute}; correct "path" in the result`);
  }
  if (cache) {
    toml.warn('cache', '"file.cache" is not needed, as Referent keeps a cache of its own');
  }
  const fromConfig = relative(dirname(resolve(destination)), absolute);
  const source: SourceSettings = {
    path: withForwardSlashes(
      isAbsolute(expanded) && fromConfig.startsWith('..') ? absolute : fromConfig,
    ),
    format: type,
    predicates: withOnlyListedLabels(result.output.predicates),
    expandBraces: true,
    collisions: readPolicy(ambigs, toml),
    // semix matches the labels it is given, all of them and no others.
    grouping: 'none',
    variants: false,
    autoCuration: false,
  };
  // Rules must be the only strategy, since another could choose a concept against its rule.
  const linking: LinkingSettings | undefined = result.output.predicates.rule?.length
    ? { disambiguation: [{ strategy: 'ruled' }] }
    : undefined;
  const config = { version: CONFIG_VERSION, knowledgeBases: [source], linking };
  return `${JSON.stringify(config, null, 2)}\n`;
}

async function readToml(file: string, report: ReportProblem): Promise<Toml> {
  const text = await (await Input.fromFile(file, { report })).text();
  const lineOf = (key: string) => {
    const keys = splitLines(text).map((line) => /^[\s["]*([\w-]+)/.exec(line)?.[1].toLowerCase());
    return keys.indexOf(key.toLowerCase()) + 1 || undefined;
  };
  try {
    return {
      data: parse(text),
      warn: (key, message) => report({ severity: 'warning', file, line: lineOf(key), message }),
      error: (key, message) => new InputError(file, lineOf(key), message),
    };
  } catch (error) {
    throw error instanceof TomlError
      ? new InputError(file, error.line, splitLines(error.message)[0])
      : error;
  }
}

/** Returns the known keys in lower case, since semix ignores case. Warns of the other keys. */
function knownKeys(toml: Toml): Record<string, unknown> {
  const keep = (table: object, known: readonly string[], prefix = '') =>
    Object.entries(table).flatMap(([key, value]): [string, unknown][] => {
      const lowerCase = key.toLowerCase();
      if (known.includes(lowerCase)) {
        return [[lowerCase, value]];
      }
      const like = known.find((name) => lowerCase.startsWith(name) || name.startsWith(lowerCase));
      const hint = like === undefined ? '' : `; did you mean "${like}"?`;
      toml.warn(key, `"${prefix}${key}" is not a key of semix, and is left out${hint}`);
      return [];
    });
  const tables = keep(toml.data, [...KEYS.keys()]).map(([name, table]): [string, unknown] => {
    const isTable = typeof table === 'object' && table !== null;
    return [
      name,
      isTable ? Object.fromEntries(keep(table, KEYS.get(name) ?? [], `${name}.`)) : table,
    ];
  });
  return Object.fromEntries(tables);
}

function expandVariables(path: string, toml: Toml): string {
  return path.replace(/\$(?:\w+|\{\w+\})/g, (written) => {
    const value = process.env[written.replace(/[${}]/g, '')];
    if (value === undefined) {
      throw toml.error('path', `"file.path" uses the variable ${written}, which is not set`);
    }
    return value;
  });
}

function readPolicy(ambigs: string | number | undefined, toml: Toml): CollisionPolicy {
  if (ambigs === undefined) {
    toml.warn('file', '"file.ambigs" is missing, so "split" is used');
    return 'split';
  }
  const written = String(ambigs).trim().toLowerCase();
  const policy = COLLISION_POLICIES.find((name) => name === written);
  const share = written === '' ? NaN : Number(written);
  if (policy === undefined && !(share >= 0 && share <= 1)) {
    const choices = `${COLLISION_POLICIES.join(', ')} or a number from 0 to 1`;
    throw toml.error('ambigs', `"file.ambigs" must be ${choices}, not "${ambigs}"`);
  }
  return policy ?? share;
}

/** semix takes labels only from the listed predicates, so our default ones are ignored. */
function withOnlyListedLabels(traits: PredicateTraits): PredicateTraits {
  const listed = Object.values(traits).flat().map(nameKey);
  const unlisted = LABEL_PREDICATES.filter(
    (id) => !namesOf(id, []).some((name) => listed.includes(name)),
  );
  return { ...traits, ignore: [...(traits.ignore ?? []), ...unlisted.map(withPrefix)] };
}

function withPrefix(id: string): string {
  const found = Object.entries(COMMON_PREFIXES).find(([, address]) => id.startsWith(address));
  return found ? id.replace(found[1], `${found[0]}:`) : id;
}
