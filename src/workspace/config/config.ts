import { basename, dirname, isAbsolute, join, normalize, relative, resolve } from 'node:path';
import * as jsonc from 'jsonc-parser';
import picomatch from 'picomatch';
import * as v from 'valibot';
import { scoringChoicesOf, type ScoringChoices } from '../../evaluate/choices';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { patternFault } from '../../match/patterns';
import { Input } from '../../io/input';
import { describeIssue, newerVersionMessage } from '../../io/json';
import { LineIndex } from '../../text/offsets';
import type { Scheme } from '../../model/scheme';
import { InputError, type Problem, type ReportProblem } from '../../util/problems';
import { CONCEPTS_FILE, CONFIG_FILE, CURATIONS_FILE, isRunSystem } from './names';
import type { ReadingChoices } from './readingChoices';
import { CONFIG_VERSION, configSchema } from './configSchema';
import { isWithin, withEditorDrive, withForwardSlashes } from '../../io/files';
import type { LinkerSettings } from './linkerSettings';
import { networkPathFault } from '../../io/networkPaths';
import { assignKeys, keyTitle } from './schemeKeys';
import { toScheme } from './schemeSettings';
import { predictionFiles, withSuggester, type SuggesterSettings } from './suggesterSettings';
import { readTeam, type Team } from './team';
import { viewInTeam } from './teamConfig';

const DEFAULT_INCLUDE = ['**/*.txt', '**/*.md'];
const FILE_KEYS = ['path', 'format', 'encoding', 'columns', 'languages'] as const;
/** SNOMED CT and GeoNames ship their tables as .txt files. */
const RELEASE_FILES = [
  '**/{,x,z}{sct2,der2}_*.txt',
  '**/{alternateNames,alternateNamesV2,admin1CodesASCII}.txt',
  '**/alternatenames/??.txt',
  '**/{allCountries,cities500,cities1000,cities5000,cities15000}.txt',
];
const NEVER_TEXTS = ['**/node_modules/**', `**/*${SIDECAR_SUFFIX}`, CONFIG_FILE, ...RELEASE_FILES];

export interface NamedEvaluation extends ScoringChoices, ReadingChoices {
  gold: string;
  systems: string[];
  featuresFile?: string;
}

export interface Config {
  vocabulary: LinkerSettings;
  evaluations: Map<string, NamedEvaluation>;
  scheme?: Scheme;
  team?: Team;
  /** The member of the team to whose texts the project is narrowed. */
  annotator?: string;
  /** What is wrong in the file, but does not keep it from being used. */
  warnings: Problem[];
  /** The encoding of the texts. */
  encoding?: string;
  /** The files of the knowledge bases and curations. */
  files: string[];
  /** Whether a file is one of the project's texts. */
  covers(file: string): boolean;
  /** The line on which the config names a file, to point at when that file is missing. */
  lineNaming(file: string): number | undefined;
}

/** In a team's project, an `annotator` gets only their own texts. */
export async function readConfig(
  file: string,
  report: ReportProblem,
  annotator?: string,
): Promise<Config> {
  const input = await Input.fromFile(file, { report });
  const config = parseConfig(file, await input.text());
  config.warnings.forEach(report);
  const team = await readTeam(dirname(file));
  return team ? { ...config, team, annotator, ...viewInTeam(config, team, annotator) } : config;
}

/**
 * Settings with these files as knowledge bases. A referent.json among them adds its own knowledge
 * bases and all its other settings.
 */
export async function settingsOfFiles(
  files: readonly string[],
  report: ReportProblem,
): Promise<LinkerSettings> {
  const configFile = files.find((file) => basename(file) === CONFIG_FILE);
  const configured = configFile === undefined ? undefined : await readConfig(configFile, report);
  const named = files.filter((file) => file !== configFile).map((path) => ({ path }));
  const knowledgeBases = [...(configured?.vocabulary.knowledgeBases ?? []), ...named];
  return { ...configured?.vocabulary, knowledgeBases };
}

/** Paths in the result are joined to the folder of `file`. */
export function parseConfig(file: string, text: string): Config {
  const lines = new LineIndex(text);
  const lineAt = (offset = 0) => lines.positionAt(offset).line + 1;
  const errors: jsonc.ParseError[] = [];
  const tree = jsonc.parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || !tree) {
    throw new InputError(file, lineAt(errors[0]?.offset), describeSyntaxError(errors[0]));
  }
  /** The line of a key, or of the nearest object around it if it is missing. */
  const lineOf = (path: jsonc.JSONPath): number => {
    const node = jsonc.findNodeAtLocation(tree, path);
    return node ? lineAt(node.offset) : lineOf(path.slice(0, -1));
  };

  const version: unknown = jsonc.findNodeAtLocation(tree, ['version'])?.value;
  if (typeof version === 'number' && version > CONFIG_VERSION) {
    throw new InputError(file, lineOf(['version']), newerVersionMessage(version, CONFIG_VERSION));
  }
  const result = v.safeParse(configSchema, jsonc.getNodeValue(tree));
  if (!result.success) {
    // A misspelt key is also a missing one, and the misspelling is the better clue.
    const issues = result.issues.flatMap(innermost);
    const issue = issues.find(({ expected }) => expected === 'never') ?? issues[0];
    const path = issue.path?.map(({ key }) => key as string | number) ?? [];
    throw new InputError(file, lineOf(path), describeIssue(issue));
  }

  // An empty list is allowed: it shows that the omission is deliberate.
  const { evaluations, scheme } = result.output;
  if (!jsonc.findNodeAtLocation(tree, ['knowledgeBases']) && !evaluations && !scheme?.classes) {
    throw new InputError(file, 1, '"knowledgeBases" is missing; write [] to work without one');
  }
  result.output.knowledgeBases.forEach((source, index) => {
    const fault = sourceFault(source);
    if (fault !== undefined) {
      const path = ['knowledgeBases', index, fault.key];
      throw new InputError(file, lineOf(path), `"${path.join('.')}" ${fault.cause}`);
    }
  });
  result.output.matching?.patterns?.forEach(({ regex }, index) => {
    const fault = patternFault(regex);
    if (fault !== undefined) {
      throw new InputError(file, lineOf(['matching', 'patterns', index, 'regex']), fault);
    }
  });
  return toConfig(file, result.output, lineOf);
}

/** For an object that fits no option of a union, returns what is wrong inside it. */
function innermost(issue: v.BaseIssue<unknown>): v.BaseIssue<unknown>[] {
  const inner = (issue.issues ?? []).flatMap((one) =>
    one.path && issue.path ? innermost({ ...one, path: [...issue.path, ...one.path] }) : [],
  );
  return inner.length > 0 ? inner : [issue];
}

type WrittenSource = v.InferOutput<typeof configSchema>['knowledgeBases'][number];

/** A knowledge base is either a file or a service. */
function sourceFault(source: WrittenSource): { key: string; cause: string } | undefined {
  if (source.service !== undefined) {
    const key = FILE_KEYS.find((one) => source[one] !== undefined);
    return key && { key, cause: 'is for a file, and does not go with "service"' };
  }
  if (source.path === undefined) {
    return { key: 'path', cause: 'is missing' };
  }
  return source.type === undefined ? undefined : { key: 'type', cause: 'is only for a "service"' };
}

function toConfig(
  file: string,
  written: v.InferOutput<typeof configSchema>,
  lineOf: (path: jsonc.JSONPath) => number,
): Config {
  const root = dirname(file);
  const inRoot = (path: string) => {
    const fault = networkPathFault(path, root);
    if (fault !== undefined) {
      throw new InputError(file, undefined, fault);
    }
    return withEditorDrive(isAbsolute(path) ? normalize(path) : join(root, path));
  };
  const lines = new Map<string, number>();
  const locate = (path: string, ...keys: jsonc.JSONPath) => {
    const located = inRoot(path);
    lines.set(located, lineOf(keys));
    return located;
  };
  const allServices = written.knowledgeBases.flatMap(({ service: url, type }) =>
    url === undefined ? [] : [{ url, type }],
  );
  const knowledgeBases = written.knowledgeBases.map(({ service: url, type, ...source }, index) => ({
    ...source,
    ...(url !== undefined && { service: { url, type }, allServices }),
    path: locate(source.path ?? CONCEPTS_FILE, 'knowledgeBases', index, 'path'),
    curations: source.curations?.map((path) => locate(path, 'knowledgeBases', index, 'curations')),
  }));
  const own = locate(CURATIONS_FILE);
  const further = (written.curations ?? []).map((path) => locate(path, 'curations'));
  const curations = [...further.filter((path) => path !== own), own];

  const evaluations = Object.entries(written.evaluations ?? {}).map(([name, given]) => {
    const systems = given.systems.map((path) => (isRunSystem(path) ? path : inRoot(path)));
    const featuresFile = given.features && inRoot(given.features);
    return [
      name,
      {
        gold: inRoot(given.gold),
        systems,
        ...scoringChoicesOf({ ...given, className: given.class }),
        featuresFile,
        ...(given.goldFormat && { goldFormat: given.goldFormat }),
        ...(given.systemFormat && { systemFormat: given.systemFormat }),
        ...(given.texts && { texts: given.texts.map(inRoot) }),
      },
    ] as const;
  });

  const { gold = [], fromDecisions = true } = written.learning ?? {};
  const learning = { gold: gold.map(inRoot), decisionsOf: fromDecisions ? file : undefined };
  const lineOfGold = (path: string) => {
    const index = learning.gold.indexOf(path);
    return index < 0 ? undefined : lineOf(['learning', 'gold', index]);
  };

  const suggesters = (written.suggesters ?? []).reduce<SuggesterSettings[]>((all, one, index) => {
    const line = lineOf(['suggesters', index]);
    return withSuggester(all, { ...one, path: one.path && inRoot(one.path), line });
  }, []);
  const warnings: Problem[] = [];
  const scheme =
    written.scheme &&
    toScheme(written.scheme, {
      hasKnowledgeBase: knowledgeBases.length > 0,
      locate: inRoot,
      fail: (keys, cause) => {
        const path = ['scheme', ...keys];
        throw new InputError(file, lineOf(path), `"${path.join('.')}" ${cause}`);
      },
      warn: (keys, message) => {
        warnings.push({ severity: 'warning', file, line: lineOf(['scheme', ...keys]), message });
      },
    });
  const notTexts = new Set([...lines.keys(), ...predictionFiles(suggesters), scheme?.guidelines]);

  const { include = DEFAULT_INCLUDE, exclude = [], matching, linking } = written;
  const isText = picomatch(include, { ignore: [...exclude, ...NEVER_TEXTS], nocase: true });
  // A folder that is a knowledge base has no texts, unless `include` points into it.
  const starts = include.map((pattern) => resolve(root, picomatch.scan(pattern).base));
  const withoutTexts = new Set(
    knowledgeBases
      .map(({ path }) => resolve(path))
      .filter((path) => !starts.some((start) => isWithin(start, new Set([path])))),
  );
  return {
    vocabulary: {
      configFile: file,
      knowledgeBases,
      curations,
      ...(written.language !== undefined && { language: written.language }),
      matching,
      linking,
      learning,
      suggesters,
    },
    evaluations: new Map(evaluations),
    scheme,
    warnings,
    encoding: written.encoding,
    files: [...lines.keys()],
    covers: (path) =>
      !notTexts.has(withEditorDrive(path)) &&
      isText(withForwardSlashes(relative(root, path))) &&
      !isWithin(withEditorDrive(resolve(path)), withoutTexts),
    lineNaming: (path) =>
      path === scheme?.guidelines
        ? lineOf(['scheme', 'guidelines'])
        : (lines.get(path) ?? lineOfGold(path)),
  };
}

/** "CommaExpected" becomes "not valid JSON: comma expected". */
function describeSyntaxError(error: jsonc.ParseError | undefined): string {
  const code = error ? jsonc.printParseErrorCode(error.error) : 'ValueExpected';
  return `not valid JSON: ${code.replace(/\B[A-Z]/g, ' $&').toLowerCase()}`;
}

function starterTexts(otherTexts: string[]): string {
  const patterns = [...DEFAULT_INCLUDE, ...otherTexts].map((pattern) => JSON.stringify(pattern));
  return `  // The texts to annotate.\n  "include": [${patterns.join(', ')}]`;
}

/** The config that Set Up Workspace writes. */
export function starterConfig(
  paths: string[],
  service?: string,
  otherTexts: string[] = [],
): string {
  const entries = paths.map((path) => `{ "path": ${JSON.stringify(path)} }`);
  let advice = '';
  if (service !== undefined) {
    entries.push(`{ "service": ${JSON.stringify(service)} }`);
    advice =
      '\n  // Add "type" to a service, with the id of one of its types, to search only those.';
  }
  return `{
  "version": ${CONFIG_VERSION},
  // Add "class": "Disease" to an entry to give the mentions of its concepts a class.${advice}
  "knowledgeBases": [${entries.join(', ')}],
${starterTexts(otherTexts)}
}
`;
}

/** The same for a project with classes only. The keys are written out, so that they never change. */
export function classesOnlyConfig(names: string[], otherTexts: string[] = []): string {
  const keys = assignKeys(
    names.map((name) => ({ name, prefersDigit: true })),
    true,
    () => undefined,
  );
  const classes = names.map((name, index) => {
    const key = keys[index] && `, "key": "${keyTitle(keys[index])}"`;
    return `      { "name": ${JSON.stringify(name)}${key ?? ''} }`;
  });
  return `{
  "version": ${CONFIG_VERSION},
  "scheme": {
    // A class can also have a "color" and "help". The scheme can also have "attributes" and "guidelines".
    "classes": [
${classes.join(',\n')}
    ]
  },
${starterTexts(otherTexts)}
}
`;
}
