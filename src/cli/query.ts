import { basename, isAbsolute, relative, resolve } from 'node:path';
import { SIDECAR_SUFFIX } from '../formats/sidecar';
import { parseQuery } from '../kb/query/parse';
import { formatTerm, QueryError } from '../kb/query/query';
import type { Linker } from '../link/linker';
import type { Document } from '../model/document';
import { readConfig } from '../workspace/config/config';
import { CONFIG_FILE } from '../workspace/config/names';
import { readCorpus, type CorpusOptions } from '../workspace/corpus/corpus';
import { requireEmbeddings } from '../workspace/vocabulary/embeddings';
import { statIfExists } from '../io/files';
import { trainOn } from '../workspace/learning/learning';
import type { LinkerSettings } from '../workspace/config/linkerSettings';
import { readTrainingTexts } from '../workspace/learning/learningTexts';
import { QueryRun, type QueryHit } from '../workspace/tasks/query';
import { loadSearchableVocabulary } from '../workspace/vocabulary/vocabulary';
import { addSuggestions, workspaceTexts } from '../workspace/tasks/workspaceTexts';
import { Offsets } from '../text/offsets';
import { collapseSpace, counted } from '../util/strings';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { corpusOptions, INPUT_HELP, INPUT_OPTIONS, vocabularySettings } from './options';
import { printPart } from './stdout';
import type { Terminal } from './terminal';
import { TRUST_HELP, TRUST_OPTIONS } from './trust';

export const queryCommand: Command = {
  name: 'query',
  summary: 'List the mentions of a concept, or of everything under it',
  usage: 'QUERY [INPUT...] [--kb FILE]... [--suggest] [--json] [--trust]',
  help: [
    "QUERY            a name, an id, 'under NAME', or a query such as '?(part_of(NAME))'",
    "INPUT            texts or annotated corpora; by default the project's texts",
    '--kb FILE        a knowledge base, or a referent.json; by default the one in this folder',
    "--suggest        add suggestions to a corpus's own annotations, as is always done for texts",
    '--json           print one JSON object a line',
    ...TRUST_HELP,
    ...INPUT_HELP,
  ],

  async run(args, terminal) {
    try {
      await runQuery(args, terminal);
      return EXIT.done;
    } catch (error) {
      if (!(error instanceof QueryError)) {
        throw error;
      }
      terminal.say(describeQueryError(error));
      return EXIT.badInput;
    }
  },
};

async function runQuery(args: string[], terminal: Terminal): Promise<void> {
  const { values, positionals } = parseOptions(args, {
    ...INPUT_OPTIONS,
    ...TRUST_OPTIONS,
    kb: { type: 'string', multiple: true },
    suggest: { type: 'boolean' },
    json: { type: 'boolean' },
  });
  if (positionals.length === 0) {
    throw new UsageError('give a QUERY');
  }
  const [query, ...inputs] = positionals;
  // A slip in the syntax is told before the wait for a large knowledge base.
  parseQuery(query);
  const options = { ...corpusOptions(values, terminal), acceptPlainText: true };
  const project = inputs.length === 0 ? await readProject(values.kb ?? [], terminal) : undefined;
  const settings = {
    ...(await vocabularySettings(values.kb ?? [], terminal)),
    trust: values.trust,
  };
  const vocabulary = await loadSearchableVocabulary(settings, terminal);
  const run = new QueryRun(vocabulary, query);

  // The mentions that a corpus has of its own need no training.
  let taught: Promise<Linker> | undefined;
  const linker = () => (taught ??= trainedLinker(vocabulary.linker, settings, terminal));
  const documents = project
    ? workspaceTexts({ ...project, linker: await linker(), encoding: values.encoding }, terminal)
    : readInputs(inputs, options, async (document) =>
        values.suggest || isText(document)
          ? addSuggestions(document, await linker(), terminal)
          : document,
      );
  let total = 0;
  for await (const document of documents) {
    const hits = run.hitsIn(document);
    total += hits.length;
    const lines = values.json ? toJson(hits, document) : hits.map(toLine);
    if (lines.length > 0) {
      await printPart(`${lines.join('\n')}\n`);
    }
  }
  terminal.say(counted(total, 'mention'));
  for (const { summary, query: wider } of run.leftOut()) {
    terminal.say(`${summary} left out; see ${wider}`);
  }
}

async function trainedLinker(untrained: Linker, settings: LinkerSettings, terminal: Terminal) {
  // A faulty text of the project is told of when it is searched.
  const texts = await readTrainingTexts(settings.learning ?? { gold: [] }, () => undefined);
  const training = texts.length > 0 && (await trainOn(texts, untrained, settings, terminal));
  return requireEmbeddings(training ? untrained.withModel(training.model) : untrained, settings);
}

async function readProject(knowledgeBases: string[], { report }: Terminal) {
  const named = knowledgeBases.find((file) => basename(file) === CONFIG_FILE);
  if (named === undefined && !(await statIfExists(CONFIG_FILE))) {
    throw new UsageError(`name an INPUT, or run this in a folder with a ${CONFIG_FILE}`);
  }
  const configPath = resolve(named ?? CONFIG_FILE);
  return { configPath, config: await readConfig(configPath, report) };
}

async function* readInputs(
  inputs: string[],
  options: CorpusOptions,
  prepare: (document: Document) => Promise<Document>,
): AsyncGenerator<Document> {
  // A text may be named twice: by itself, by its folder or by its sidecar.
  const texts = new Set<string>();
  for await (const document of readCorpus([...new Set(inputs)], options)) {
    const path = isText(document) ? document.source?.textPath : undefined;
    if (path === undefined || !texts.has(path)) {
      yield await prepare(document);
    }
    if (path !== undefined) {
      texts.add(path);
    }
  }
}

/** Whether it is a plain text, with or without a sidecar, and not a part of a corpus file. */
function isText({ source }: Document): boolean {
  return !source || source.annotationPath === `${source.textPath}${SIDECAR_SUFFIX}`;
}

function describeQueryError({ message, corrections }: QueryError): string {
  const lines = corrections.map(({ term, description = '' }) =>
    `  ${formatTerm(term)}  ${collapseSpace(description)}`.trimEnd(),
  );
  const offer = lines.length > 0 ? ['Did you mean:', ...lines] : [];
  return [`error: query, ${message}`, ...offer].join('\n');
}

/** Lines and columns count from 1. A line of annotations, which is marked whole, has no column. */
function locate({ place }: QueryHit): { file?: string; line?: number; column?: number } {
  if (!place) {
    return {};
  }
  const [{ start, end }] = place.ranges;
  const isWholeLine = start.column === 0 && end.column === 0;
  const near = relative('.', place.path);
  return {
    file: near.startsWith('..') || isAbsolute(near) ? place.path : near,
    line: start.line + 1,
    column: isWholeLine ? undefined : start.column + 1,
  };
}

function toLine(hit: QueryHit): string {
  const { file = hit.document, line, column } = locate(hit);
  const { words, concepts, status } = hit;
  const fields = [
    [file, line, column].filter((part) => part !== undefined).join(':'),
    words?.text ?? '',
    concepts.map(({ id }) => id).join('|'),
    concepts.map(({ name }) => name).join('|'),
    status,
  ];
  // Users' text must neither add a field nor steer the terminal.
  return fields.map((field) => field.replace(/\p{Cc}+/gu, ' ')).join('\t');
}

function toJson(hits: QueryHit[], { text = '' }: Document): string[] {
  const offsets = new Offsets(text, 'codePoints');
  return hits.map((hit) => {
    const { document, words, status, concepts, distance } = hit;
    const spans = hit.spans
      .map((span) => offsets.toFile(span))
      .map(({ start, end }) => [start, end]);
    return JSON.stringify({
      document,
      ...locate(hit),
      spans,
      ...words,
      status,
      concepts,
      distance,
    });
  });
}
