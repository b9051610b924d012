import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Linker } from '../link/linker';
import type { Document } from '../model/document';
import { readCorpus, readCorpusItems, type CorpusOptions } from '../workspace/corpus/corpus';
import { requireEmbeddings } from '../workspace/vocabulary/embeddings';
import { statOfStored } from '../io/files';
import { suggestFully, withTraining } from '../workspace/learning/learning';
import { withRunOptions } from '../workspace/config/linkerSettings';
import {
  KnownDocuments,
  readTrainingTexts,
  type TrainingText,
} from '../workspace/learning/learningTexts';
import { filesOfLinker } from '../workspace/corpus/protectedFiles';
import { suggestWithAll, type OutsideSuggester } from '../workspace/suggesters/suggesters';
import { isWorthReadingAhead, withPrescan, type CorpusItem } from '../worker/readAhead';
import { LANGUAGE_HINT, LANGUAGE_TAG } from '../text/languages';
import { compileVocabulary, openLinker } from '../workspace/vocabulary/vocabulary';
import { groupBy } from '../util/collections';
import { InputError } from '../util/problems';
import { spansKey } from '../text/span';
import { counted } from '../util/strings';
import { defineCommand, flag, repeatable, single, UsageError } from './command';
import { FILTER_OPTIONS, withFilters } from './filterOptions';
import { parseConfidence } from './evaluateOptions';
import {
  BRANCH_OPTIONS,
  inputOptions,
  KB_OPTION,
  REFRESH_OPTION,
  refuseRepeatedStdin,
  requiredSettings,
  TRUST_OPTION,
} from './options';
import { chooseDestination, OUTPUT_OPTIONS, writeDocuments } from './output';
import { runWithSuggesters, withSuggestFiles } from './suggesting';
import type { Terminal } from './terminal';

export const annotateCommand = defineCommand({
  name: 'annotate',
  summary: "Find a knowledge base's terms in texts and link them",
  usage: '[INPUT]... [options]',
  details: 'An INPUT is a file, a folder, or - for stdin.',
  options: {
    texts: repeatable('--text <TEXT>', 'a text to annotate, given here instead of in a file'),
    kb: KB_OPTION,
    ...FILTER_OPTIONS,
    learn: repeatable('--learn <GOLD>', 'first learn from this annotated file or folder'),
    hasGivenSpans: flag(
      '--given-spans',
      "link the input's own mentions, keeping their spans and classes, and find no others",
    ),
    nested: flag('--nested', 'also find terms inside and across other terms'),
    fuzzy: single(
      '--fuzzy <K>',
      'also find terms with up to K wrong characters, from 0 to 3',
      parseFuzzy,
    ),
    language: single(
      '--language <CODE>',
      'the language of the texts, such as de, for word forms and common words',
      parseLanguage,
    ),
    ...BRANCH_OPTIONS,
    suggest: repeatable('--suggest <FILE>', "also suggest the mentions in this model's output"),
    minConfidence: single(
      '--min-confidence <P>',
      'leave out the suggestions with a lower confidence',
      parseConfidence,
    ),
    refresh: REFRESH_OPTION,
    trust: TRUST_OPTION,
    ...OUTPUT_OPTIONS,
    ...inputOptions(),
  },

  async run(paths, flags, terminal) {
    const { texts = [], learn = [], hasGivenSpans = false, format, encoding } = flags;
    if (paths.length + texts.length === 0) {
      throw new UsageError('name at least one INPUT, or give a --text');
    }
    if (hasGivenSpans && texts.length > 0) {
      throw new UsageError('--given-spans needs annotated input, and a --text has no spans');
    }
    refuseRepeatedStdin([...learn, ...(flags.suggest ?? []), ...paths]);
    const options: CorpusOptions = {
      report: terminal.report,
      format,
      encoding,
      ...(hasGivenSpans ? { side: 'gold' } : { acceptPlainText: true, textsOnly: true }),
    };
    const configured = withSuggestFiles(await requiredSettings(flags.kb, terminal), flags.suggest);
    const settings = withRunOptions(await withFilters(configured, flags), flags);
    const destination = await chooseDestination(flags, [
      ...paths,
      ...(await filesOfLinker(settings)),
    ]);
    if (settings.learning.gold.length === 0) {
      disableArrayInlining();
    }
    const vocabulary = await terminal.beforeResults(() => compileVocabulary(settings, terminal));
    const untrained = openLinker(vocabulary, settings);
    const nameOf = (id: string) => untrained.resources.knowledgeBase.find(id)?.name;
    const project = { loadNames: () => Promise.resolve(nameOf) };
    const written = (await destination.format.inProject?.(project)) ?? destination.format;
    const all = await readTrainingTexts(settings.learning, terminal.report);
    const trainingTexts = hasGivenSpans ? await withoutInputs(all, paths, options, terminal) : all;
    const trained = await withTraining(trainingTexts, untrained, settings, terminal);
    const linker = await requireEmbeddings(trained, settings);
    const notice = (message: string) => terminal.notify({ severity: 'warning', message });
    const trainedOn = new KnownDocuments(trainingTexts.map(({ document }) => document));
    const inputs = readInputs(texts, paths, options);
    const usesThread = !hasGivenSpans && (await isWorthReadingAhead(paths));
    const thread = { workerFile: join(__dirname, 'prescan.js'), indexes: vocabulary, notice };
    return runWithSuggesters(settings, flags, terminal, (suggesters) => {
      const items = usesThread ? withPrescan(inputs, thread) : inputs;
      const { minConfidence } = flags;
      const annotator = { linker, suggesters, trainedOn, hasGivenSpans, minConfidence };
      return writeDocuments(
        annotate(items, options, annotator),
        { ...destination, format: written },
        terminal,
      );
    });
  },
});

/**
 * Once V8 has inlined `map`, it makes arrays of another kind, and all the code that they reach is
 * compiled again. That costs more than the inlining saves: 7 % of a run over 20,000 abstracts.
 * Training is faster with the inlining.
 */
function disableArrayInlining(): void {
  setFlagsFromString('--no-turbo-inline-array-builtins');
}

function parseLanguage(written: string): string {
  if (!LANGUAGE_TAG.test(written)) {
    throw new UsageError(`--language must be ${LANGUAGE_HINT}, not "${written}"`);
  }
  return written;
}

function parseFuzzy(written: string): number {
  if (!/^[0-3]$/.test(written)) {
    throw new UsageError(`--fuzzy must be 0, 1, 2 or 3, not "${written}"`);
  }
  return Number(written);
}

/** Drops the training texts that the input has too. Pipes are not checked: they can be read only once. */
async function withoutInputs(
  texts: TrainingText[],
  paths: string[],
  options: CorpusOptions,
  terminal: Terminal,
): Promise<TrainingText[]> {
  const known = new KnownDocuments(texts.map(({ document }) => document));
  const shared: Document[] = [];
  for (const path of texts.length > 0 ? paths : []) {
    if (await statOfStored(path)) {
      for await (const document of readCorpus([path], { ...options, report: () => undefined })) {
        shared.push(...(known.has(document) ? [document] : []));
      }
    }
  }
  const inInput = new KnownDocuments(shared);
  const kept = texts.filter(({ document }) => !inInput.has(document));
  if (kept.length < texts.length) {
    const left = counted(texts.length - kept.length, 'document');
    terminal.say(`warning: nothing is learnt from ${left} that the input has too`);
  }
  return kept;
}

async function* readInputs(
  texts: string[],
  paths: string[],
  options: CorpusOptions,
): AsyncGenerator<CorpusItem> {
  for (const [index, text] of texts.entries()) {
    yield {
      document: { id: `text-${index + 1}`, text, sections: [], mentions: [] },
      file: '--text',
    };
  }
  yield* readCorpusItems(paths, options);
}

interface Annotator {
  linker: Linker;
  trainedOn: KnownDocuments;
  hasGivenSpans: boolean;
  suggesters: OutsideSuggester[];
  minConfidence?: number;
}

async function* annotate(
  items: AsyncIterable<CorpusItem>,
  options: CorpusOptions,
  annotator: Annotator,
): AsyncGenerator<Document> {
  const isLinkerAlone = annotator.suggesters.length === 0 && annotator.minConfidence === undefined;
  let position = 0;
  for await (const item of items) {
    const document = await annotated(item, options, annotator);
    yield isLinkerAlone
      ? document
      : { ...document, mentions: await suggestWithAll(document, position++, annotator) };
  }
}

async function annotated(
  { document, file, prescan }: CorpusItem,
  { report }: CorpusOptions,
  { linker, trainedOn, hasGivenSpans }: Annotator,
): Promise<Document> {
  const { id, text, mentions, metadata } = document;
  const line = mentions[0]?.sourceLine;
  if (text === undefined) {
    throw new InputError(file, line, `the document "${id}" has no text to annotate`);
  }
  if (trainedOn.has(document)) {
    const message = `the document "${id}" has the id or the text of one that was learnt from`;
    if (hasGivenSpans) {
      throw new InputError(file, line, `${message}; give the input as a file to have it left out`);
    }
    report({ severity: 'warning', file, message: `${message}, so its result is no fair test` });
  }
  const given = hasGivenSpans ? spansOf(document) : undefined;
  // PubTator's relations are annotations too, and are not the linker's.
  const kept = Object.entries(metadata ?? {}).filter(([namespace]) => namespace !== 'pubtator');
  // Returns a copy. Mentions set on a document that was read ahead would live until a full collection.
  return {
    ...document,
    mentions: await suggestFully(linker, document, { report, file, given, prescan }),
    metadata: kept.length > 0 ? Object.fromEntries(kept) : undefined,
  };
}

/** The distinct spans and classes of a document's mentions, without rejections. */
function spansOf({ mentions }: Document) {
  const marked = mentions.filter(({ status }) => status !== 'REJECTED');
  const distinct = groupBy(marked, ({ spans, className }) => `${spansKey(spans)} ${className}`);
  return [...distinct.values()].map(([{ spans, className }]) => ({ spans, className }));
}
