import type { Concept as FullConcept } from '../kb/concept';
import { searchConcepts } from '../kb/search';
import type { Document } from '../model/document';
import { settingsOfFiles } from '../workspace/config/config';
import { requireEmbeddings } from '../workspace/vocabulary/embeddings';
import { suggestFully, withTraining } from '../workspace/learning/learning';
import { withRunOptions } from '../workspace/config/linkerSettings';
import { KnownDocuments, readTrainingTexts } from '../workspace/learning/learningTexts';
import { loadSearchableVocabulary } from '../workspace/vocabulary/vocabulary';
import { recording } from '../util/problems';
import { markAsSeenInTraining, states, stateOf } from './internalState';
import { reporterOf, type ProblemOptions } from './problems';

export interface Concept {
  id: string;
  name: string;
  /** The name and all synonyms. */
  labels: string[];
  definition?: string;
  className?: string;
  parents: string[];
  obsolete: boolean;
}

export interface KnowledgeBase {
  /** Finds a concept by any of its ids, with or without a prefix. */
  find(id: string): Concept | undefined;
  /** Best first: exact labels, then labels that start with the text, then similar ones. */
  search(text: string, limit?: number): Concept[];
}

export interface LoadOptions extends ProblemOptions {
  /** Annotated files or folders that the linker first learns from. */
  learn?: readonly string[];
  /** Also finds terms inside and across other terms. */
  nested?: boolean;
  /** Also finds terms with up to this many wrong characters, from 0 to 3. */
  fuzzy?: 0 | 1 | 2 | 3;
  /** The language of the texts, such as "de". The default is English. */
  language?: string;
  /** Suggests only the concepts with these ids, and those under them. */
  only?: string[];
  /** Never suggests the concepts with these ids, or those under them. */
  except?: string[];
  /** Lets a referent.json contact the addresses that it names, as `--trust` does. */
  trust?: boolean;
}

/** Loads knowledge bases, or a referent.json with its settings. The result is cached on disk. */
export async function loadKnowledgeBase(
  files: string | readonly string[],
  options: LoadOptions = {},
): Promise<KnowledgeBase> {
  const { report, problems } = recording(reporterOf(options));
  const context = { report, progress: () => undefined };
  const settings = withRunOptions(await settingsOfFiles([files].flat(), context.report), options);
  const vocabulary = await loadSearchableVocabulary(settings, context);
  const trainingTexts = await readTrainingTexts(settings.learning, context.report);
  vocabulary.linker = await withTraining(trainingTexts, vocabulary.linker, settings, context);
  const knowledgeBase: KnowledgeBase = {
    find(id) {
      const found = vocabulary.knowledgeBase.find(id);
      return found && toConcept(found);
    },
    search(text, limit = 20) {
      return searchConcepts(vocabulary, text, limit).map(({ concept }) => toConcept(concept));
    },
  };
  const trainedOn = new KnownDocuments(trainingTexts.map(({ document }) => document));
  states.set(knowledgeBase, { vocabulary, settings, trainedOn, problems });
  return knowledgeBase;
}

function toConcept(concept: FullConcept): Concept {
  const { id, name, labels, definition, className, parents, obsolete } = concept;
  const texts = labels.map(({ text }) => text);
  return { id, name, labels: texts, definition, className, parents: [...parents], obsolete };
}

/** A copy of the document with the linker's mentions in place of its own. Offsets index `text`. */
export async function annotate(
  input: string | Document,
  knowledgeBase: KnowledgeBase,
  options: ProblemOptions = {},
): Promise<Document> {
  const source = stateOf(knowledgeBase);
  const given = typeof input === 'string' ? { id: 'text', text: input, sections: [] } : input;
  if (given.text === undefined) {
    throw new TypeError(`The document "${given.id}" has no text to annotate`);
  }
  const document = { ...given, mentions: [] };
  const place = { report: reporterOf(options), file: document.id };
  // Embeddings need consent, which searching and scoring do not, so they are first asked for here.
  source.linker ??= await requireEmbeddings(source.vocabulary.linker, source.settings);
  // The linker shares parts of its results between texts, and the caller may change them.
  const mentions = structuredClone(await suggestFully(source.linker, document, place));
  const result = { ...document, mentions };
  if (source.trainedOn.has(document)) {
    markAsSeenInTraining(result);
  }
  return result;
}
