import { dirname, isAbsolute, join, relative } from 'node:path';
import * as jsonc from 'jsonc-parser';
import picomatch from 'picomatch';
import * as v from 'valibot';
import { Input } from '../text/input';
import { describeIssue, newerVersionMessage } from '../text/json';
import { LineIndex } from '../text/offsets';
import { InputError, type ReportProblem } from '../text/problems';
import { CONFIG_VERSION, configSchema } from './configSchema';
import { withForwardSlashes } from './files';
import type { VocabularySettings } from './vocabulary';

export const CONFIG_FILE = 'referent.json';
const DEFAULT_INCLUDE = ['**/*.txt', '**/*.md'];

export interface Config {
  vocabulary: VocabularySettings;
  /** Whether a file is one of the project's texts. */
  covers(file: string): boolean;
  /** The line on which the config names a file, to point at when that file is missing. */
  lineNaming(file: string): number | undefined;
}

export async function readConfig(file: string, report: ReportProblem): Promise<Config> {
  const input = await Input.fromFile(file, { report });
  return parseConfig(file, await input.text());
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
    const issue = result.issues.find(({ expected }) => expected === 'never') ?? result.issues[0];
    const path = issue.path?.map(({ key }) => key as string | number) ?? [];
    throw new InputError(file, lineOf(path), describeIssue(issue));
  }

  const root = dirname(file);
  const locate = (path: string) => (isAbsolute(path) ? path : join(root, path));
  const { include = DEFAULT_INCLUDE, exclude = [], matching } = result.output;
  const knowledgeBases = result.output.knowledgeBases.map((source) => {
    return { ...source, path: locate(source.path) };
  });
  const indexOf = (path: string) => knowledgeBases.findIndex((source) => source.path === path);
  const isText = picomatch(include, { ignore: [...exclude, '**/node_modules/**'], nocase: true });
  return {
    vocabulary: { knowledgeBases, matching },
    covers: (path) => indexOf(path) < 0 && isText(withForwardSlashes(relative(root, path))),
    lineNaming: (path) =>
      indexOf(path) < 0 ? undefined : lineOf(['knowledgeBases', indexOf(path), 'path']),
  };
}

/** "CommaExpected" becomes "not valid JSON: comma expected". */
function describeSyntaxError(error: jsonc.ParseError | undefined): string {
  const code = error ? jsonc.printParseErrorCode(error.error) : 'ValueExpected';
  return `not valid JSON: ${code.replace(/\B[A-Z]/g, ' $&').toLowerCase()}`;
}

/** The config that Set Up Workspace writes. */
export function starterConfig(knowledgeBase: string): string {
  return `{
  "version": ${CONFIG_VERSION},
  // Add "class": "Disease" to an entry to give the mentions of its concepts a class.
  "knowledgeBases": [{ "path": ${JSON.stringify(knowledgeBase)} }],
  // The texts to annotate.
  "include": [${DEFAULT_INCLUDE.map((pattern) => `"${pattern}"`).join(', ')}]
}
`;
}
