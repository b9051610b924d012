// The corpora on which the linker is measured, and the project's targets for them.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Linker } from '../../src/link/linker';
import type { Document } from '../../src/model/document';
import { QUIET } from '../../src/util/jobContext';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { loadVocabulary } from '../../src/workspace/vocabulary/vocabulary';

interface CorpusFiles {
  knowledgeBase: string;
  development: string;
  training?: string;
  nested?: boolean;
  /** Only the mentions of this class count. */
  className?: string;
  /** Link F1 without training, after three documents, after all, and after all with given spans. */
  targets: { untaught?: number; afterThree?: number; taught?: number; givenSpans?: number };
}

export const CORPORA: Record<string, CorpusFiles> = {
  ncbi: {
    knowledgeBase: 'medic/medic_06Jul2012.txt',
    development: 'ncbi-disease/NCBIdevelopset_corpus.txt',
    training: 'ncbi-disease/NCBItrainset_corpus.txt',
    targets: { untaught: 0.68, taught: 0.81, givenSpans: 0.9 },
  },
  bc5cdr: {
    knowledgeBase: 'medic/CTD_diseases.tsv.gz',
    development: 'bc5cdr/CDR_DevelopmentSet.PubTator.txt',
    training: 'bc5cdr/CDR_TrainingSet.PubTator.txt',
    className: 'Disease',
    targets: {},
  },
  cells: {
    knowledgeBase: 'craft/CL.obo.zip',
    development: 'craft/dev/CL',
    training: 'craft/train/CL',
    targets: { untaught: 0.8, afterThree: 0.82, taught: 0.9 },
  },
  anatomy: {
    knowledgeBase: 'craft/UBERON.obo.zip',
    development: 'craft/dev/UBERON',
    training: 'craft/train/UBERON',
    targets: { untaught: 0.74, afterThree: 0.76, taught: 0.9 },
  },
  gsc: {
    knowledgeBase: 'hpo-gsc/hp-2017-04-13.obo.gz',
    development: 'hpo-gsc/GSCplus_dev.pubtator',
    nested: true,
    targets: { untaught: 0.673 },
  },
};

export interface Corpus extends Pick<CorpusFiles, 'targets'> {
  name: string;
  linker: Linker;
  development: Document[];
  /** Empty if the corpus has no training set. */
  training: Document[];
}

export async function loadCorpus(data: string, name: string): Promise<Corpus> {
  const {
    knowledgeBase,
    development,
    training,
    nested = false,
    className,
    targets,
  } = CORPORA[name];
  const knowledgeBases = [{ path: path.join(data, knowledgeBase) }];
  const { linker } = await loadVocabulary({ knowledgeBases, matching: { nested } }, QUIET);
  return {
    name,
    targets,
    linker,
    development: await loadGold(path.join(data, development), className),
    training: training === undefined ? [] : await loadGold(path.join(data, training), className),
  };
}

/** A repeated document counts once. */
export async function loadGold(file: string, only: string | undefined): Promise<Document[]> {
  const documents = new Map<string, Document>();
  for await (const document of readCorpus([file], QUIET)) {
    const mentions = document.mentions.filter(({ className }) => !only || className === only);
    // CRAFT keeps its texts in a folder beside those of its annotations.
    const text =
      document.text ?? (await readFile(path.join(file, '../texts', `${document.id}.txt`), 'utf8'));
    documents.set(document.id, { ...document, text, mentions });
  }
  return [...documents.values()];
}
