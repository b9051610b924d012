// The models whose mentions are suggested beside the built-in linker's.
import { basename } from 'node:path';
import * as v from 'valibot';
import { addressFault } from '../../io/http';
import { nonEmptyString, option } from '../../io/json';

const KINDS = ['path', 'command', 'url', 'chat'] as const;

const address = v.pipe(
  v.string(),
  v.check(
    (written) => addressFault(written) === undefined,
    'must start with http:// or https://, and hold no password',
  ),
);

export const suggesterSchema = v.pipe(
  v.strictObject({
    path: option(
      nonEmptyString,
      'A file or folder of predictions, relative to referent.json. It is watched.',
    ),
    command: option(
      v.union([nonEmptyString, v.pipe(v.array(v.string()), v.nonEmpty('must name a program'))]),
      'A command line, or a program and its arguments. It answers each line of JSON with a line of JSON.',
    ),
    url: option(address, 'An address to which each text is posted as JSON.'),
    chat: option(
      address,
      'An OpenAI-compatible endpoint, such as "http://localhost:8080/v1". It chooses among the candidates of open terms.',
    ),
    model: option(
      nonEmptyString,
      'For "chat", the model to ask. For "command" and "url", any label: answers are cached until it changes.',
    ),
    name: option(nonEmptyString, 'What hovers and evaluations call it.'),
    minConfidence: option(v.number(), 'Its mentions with a lower score are left out.'),
    timeout: option(
      v.pipe(
        v.number(),
        v.gtValue(0, 'must be above 0'),
        v.maxValue(86_400, 'must be a day at most'),
      ),
      'The seconds to wait for one answer. The default is 120.',
    ),
  }),
  v.check(
    (written) => KINDS.filter((kind) => written[kind] !== undefined).length === 1,
    'needs exactly one of "path", "command", "url" and "chat"',
  ),
  v.check(({ chat, model }) => chat === undefined || model !== undefined, 'needs a "model"'),
);

export type WrittenSuggester = v.InferOutput<typeof suggesterSchema>;

interface Common {
  /** Unique in its project. */
  name: string;
  model?: string;
  minConfidence?: number;
  timeout?: number;
  /** The line of referent.json that names it. */
  line?: number;
}

export type SuggesterSettings = Common &
  (
    | { kind: 'path'; path: string }
    | { kind: 'command'; command: string | string[] }
    | { kind: 'url' | 'chat'; url: string }
  );

/** A suggester that is asked, and not read from a file. */
export type ModelSettings = Exclude<SuggesterSettings, { kind: 'path' }>;

/** Returns the list with one more suggester, whose name gets a number if it is taken. */
export function withSuggester(
  earlier: readonly SuggesterSettings[],
  { path, command, url, chat, ...common }: WrittenSuggester & Pick<Common, 'line'>,
): SuggesterSettings[] {
  const source = sourceOf({ path, command, url, chat });
  const wanted = common.name ?? common.model ?? defaultName(source);
  let name = wanted;
  for (let number = 2; earlier.some((other) => other.name === name); number++) {
    name = `${wanted}-${number}`;
  }
  return [...earlier, { ...common, ...source, name }];
}

function sourceOf({ path = '', command, url, chat }: WrittenSuggester) {
  if (command !== undefined) {
    return { kind: 'command', command } as const;
  }
  const address = chat ?? url;
  return address === undefined
    ? ({ kind: 'path', path } as const)
    : ({ kind: chat === undefined ? 'url' : 'chat', url: address } as const);
}

/** A command is named after its script, since most start with the same interpreter. */
function defaultName(source: ReturnType<typeof sourceOf>): string {
  if (source.kind !== 'command') {
    return source.kind === 'path' ? basename(source.path) : new URL(source.url).host;
  }
  const names = wordsOfCommand(source.command).map((word) => basename(word));
  return names.find((name) => /\.(py|[cm]?[jt]s|sh|r|rb|pl|jl|jar)$/i.test(name)) ?? names[0];
}

/** Splits a command line roughly, to find the files that it names. Running it is left to the shell. */
export function wordsOfCommand(command: string | string[]): string[] {
  return typeof command === 'string'
    ? (command.match(/"[^"]*"|'[^']*'|[^\s"'=]+/g) ?? [command]).map((word) =>
        word.replace(/^["']|["']$/g, ''),
      )
    : command.flatMap((word) => word.split('='));
}

/** The files and folders of predictions. */
export function predictionFiles(suggesters: readonly SuggesterSettings[] = []): string[] {
  return suggesters.flatMap((suggester) => (suggester.kind === 'path' ? suggester.path : []));
}
