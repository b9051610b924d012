import { collectCorpus, documentsOf, type Corpus } from '../../evaluate/corpus';
import type { Document } from '../../model/document';
import { collect } from '../../util/collections';
import { InputError, type ReportProblem } from '../../util/problems';
import type { LinkerSettings } from '../config/linkerSettings';
import { readCorpus } from '../corpus/corpus';
import { KnownDocuments } from '../learning/learningTexts';

export interface TrainingChoices {
  /** The files or folders that the systems were trained on. By default the project's training gold. */
  training?: string[];
  vocabulary?: LinkerSettings;
  encoding?: string;
}

/**
 * Reads the training set, without the documents that are scored. It changes no score, so whatever is
 * wrong in it is only a warning, unless a file that the user named cannot be used at all.
 */
export async function readTrainingSet(
  { training, vocabulary, encoding }: TrainingChoices,
  gold: Corpus,
  report: ReportProblem,
): Promise<Corpus | undefined> {
  const warn: ReportProblem = (problem) => report({ ...problem, severity: 'warning' });
  const documents: Document[] = [];
  for (const path of training ?? vocabulary?.learning?.gold ?? []) {
    try {
      const read = await collect(readCorpus([path], { report: warn, encoding, side: 'gold' }));
      if (read.every(({ mentions }) => mentions.length === 0)) {
        throw new InputError(path, undefined, 'a training set needs mentions, and this has none');
      }
      read.forEach((document) => documents.push(document));
    } catch (error) {
      if (training || !(error instanceof InputError)) {
        throw error;
      }
      warn(error.problem);
    }
  }
  if (documents.length === 0) {
    return undefined;
  }
  const scored = new KnownDocuments(documentsOf(gold));
  // Splits are often numbered from the same start, so an id counts only where there is no text.
  const others = documents.filter(
    (document) => !scored.has(document.text ? { ...document, id: '' } : document),
  );
  if (training && others.length < documents.length) {
    const message = `${documents.length - others.length} of its documents are in the gold too, and are not counted as training`;
    warn({ severity: 'warning', file: training[0], message });
  }
  return collectCorpus('training', others);
}
