import type { Linker } from '../link/linker';
import type { Document } from '../model/document';
import { readCorpus, type CorpusOptions } from '../project/corpus';
import { loadVocabulary } from '../project/vocabulary';
import { InputError } from '../text/problems';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import {
  corpusOptions,
  INPUT_HELP,
  INPUT_OPTIONS,
  requireInputs,
  vocabularySettings,
} from './options';
import { chooseDestination, OUTPUT_HELP, OUTPUT_OPTIONS, writeDocuments } from './output';

export const annotateCommand: Command = {
  name: 'annotate',
  summary: "Find a knowledge base's terms in texts and link them",
  usage: '[INPUT]... [--text TEXT]... [--kb FILE]... [--nested] [--fuzzy K] [--to FORMAT] [-o OUT]',
  help: [
    '--text TEXT      a text to annotate, given here instead of in a file',
    '--kb FILE        a knowledge base, or a referent.json; by default the one in this folder',
    '--nested         also find terms inside and across other terms',
    '--fuzzy K        also find terms with up to K wrong characters, from 0 to 3',
    ...OUTPUT_HELP,
    ...INPUT_HELP,
  ],

  async run(args, context) {
    const { values, positionals } = parseOptions(args, {
      ...INPUT_OPTIONS,
      ...OUTPUT_OPTIONS,
      kb: { type: 'string', multiple: true },
      nested: { type: 'boolean' },
      fuzzy: { type: 'string' },
      text: { type: 'string', multiple: true },
    });
    const texts = values.text ?? [];
    requireInputs([...positionals, ...texts], 'INPUT, or give a --text');
    const fuzzy = parseFuzzy(values.fuzzy);
    const options = { ...corpusOptions(values, context), acceptPlainText: true };
    const destination = await chooseDestination(values, positionals);
    const settings = await vocabularySettings(values.kb ?? [], context);
    const matching = {
      ...settings.matching,
      ...(values.nested && { nested: true }),
      ...(fuzzy !== undefined && { fuzzy }),
    };
    const { linker } = await loadVocabulary({ ...settings, matching }, context);
    await writeDocuments(annotate(texts, positionals, options, linker), destination, context);
    return EXIT.done;
  },
};

function parseFuzzy(value: string | undefined): number | undefined {
  if (value !== undefined && !/^[0-3]$/.test(value)) {
    throw new UsageError(`--fuzzy must be 0, 1, 2 or 3, not "${value}"`);
  }
  return value === undefined ? undefined : Number(value);
}

async function* annotate(
  texts: string[],
  paths: string[],
  options: CorpusOptions,
  linker: Linker,
): AsyncGenerator<Document> {
  for (const [index, text] of texts.entries()) {
    const document = { id: `text-${index + 1}`, text, sections: [] };
    yield { ...document, mentions: linker.suggest(document) };
  }
  for (const path of paths) {
    for await (const document of readCorpus([path], options)) {
      const { id, text, mentions, metadata } = document;
      if (text === undefined) {
        throw new InputError(
          path,
          mentions[0]?.sourceLine,
          `the document "${id}" has no text to annotate`,
        );
      }
      // PubTator's relations are annotations too, and are not the linker's.
      const kept = Object.entries(metadata ?? {}).filter(([namespace]) => namespace !== 'pubtator');
      yield {
        ...document,
        mentions: linker.suggest(document),
        metadata: kept.length > 0 ? Object.fromEntries(kept) : undefined,
      };
    }
  }
}
