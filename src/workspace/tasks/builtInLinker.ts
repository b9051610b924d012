import { collectCorpus, documentsOf, type Corpus } from '../../evaluate/corpus';
import { isSuggestion } from '../../evaluate/judged';
import type { Notice } from '../../evaluate/report';
import type { Model } from '../../link/learning/model';
import { train } from '../../link/learning/train';
import type { Linker } from '../../link/linker';
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { hashText } from '../../util/hash';
import { InputError } from '../../util/problems';
import { counted } from '../../util/strings';
import { requireEmbeddings } from '../vocabulary/embeddings';
import type { JobContext } from '../../util/jobContext';
import { contentOf, suggestFully } from '../learning/learning';
import { LearningCache } from '../learning/learningCache';
import { examplesOf } from '../learning/learningExamples';
import type { LinkerSettings } from '../config/linkerSettings';
import {
  goldTexts,
  KnownDocuments,
  readTrainingTexts,
  type TrainingText,
} from '../learning/learningTexts';
import { UNTRAINED_LINKER } from '../config/names';

const FOLDS = 5;

type Trainer = (texts: TrainingText[], fold: number) => Promise<Model>;

/**
 * Links each document with a model that was trained on `others` and on the other folds. A document's
 * fold depends only on its id. No fold is trained on a copy of its own texts.
 */
async function crossValidate(
  linker: Linker,
  documents: readonly Document[],
  others: readonly TrainingText[],
  trainFold: Trainer,
  context: JobContext,
): Promise<Document[]> {
  const available = [...goldTexts(documents), ...others];
  const folds = groupBy(documents, ({ id }) => (hashText(id) >>> 0) % FOLDS);
  const linked = new Map<Document, Document>();
  for (const [fold, heldOut] of folds) {
    context.progress('Cross-validating', linked.size / documents.length);
    const trained = linker.withModel(await trainFold(without(available, heldOut), fold));
    for (const document of heldOut) {
      linked.set(document, await link(trained, document, context));
    }
  }
  return documents.flatMap((document) => linked.get(document) ?? []);
}

function without(texts: readonly TrainingText[], documents: readonly Document[]): TrainingText[] {
  const known = new KnownDocuments(documents);
  return texts.filter(({ document }) => !known.has(document));
}

async function link(linker: Linker, document: Document, { report }: JobContext): Promise<Document> {
  const file = document.source?.textPath ?? document.id;
  return { ...document, mentions: await suggestFully(linker, document, { report, file }) };
}

export interface BuiltInLinkerRequest {
  /** `BUILT_IN_LINKER` or `UNTRAINED_LINKER`. */
  system: string;
  /** The gold without its corrections, so that a correction does not cause training again. */
  gold: Corpus;
  linker?: Linker;
  settings?: LinkerSettings;
  /** Whether the gold's unreviewed suggestions count as gold. */
  unreviewed?: boolean;
}

/**
 * Marks unreviewed suggestions as not sure, so that training takes them for neither right nor
 * wrong.
 */
function withSuggestionsUnsure(document: Document, gold: Corpus): Document {
  const mentions = document.mentions.map((mention): Mention =>
    isSuggestion(mention, gold) ? { ...mention, status: 'NOT_SURE', link: undefined } : mention,
  );
  return { ...document, mentions };
}

/** Links the gold's texts with the built-in linker. The notices say how it was trained. */
export async function runBuiltInLinker(
  { system, gold, linker: plain, settings, unreviewed }: BuiltInLinkerRequest,
  context: JobContext,
): Promise<{ corpus: Corpus; notices: Notice[] }> {
  const documents = documentsOf(gold)
    .filter(({ text }) => text !== undefined)
    .map((document) => (unreviewed ? document : withSuggestionsUnsure(document, gold)));
  if (!plain || !settings || documents.length === 0) {
    const lack = plain ? 'texts, and this gold has none' : 'a knowledge base';
    throw new InputError(gold.name, undefined, `Referent's linker needs ${lack}`);
  }
  const notices: Notice[] = [];
  const linker = await requireEmbeddings(plain, settings);
  const linkAll = async (name: string, trained: Linker) => {
    const linked: Document[] = [];
    for (const document of documents) {
      context.progress('Linking', linked.length / documents.length);
      linked.push(await link(trained, document, context));
    }
    return { corpus: await collectCorpus(name, linked), notices };
  };
  if (system === UNTRAINED_LINKER) {
    return linkAll('Referent (untaught)', linker);
  }

  const { learning } = settings;
  const others = without(
    learning ? await readTrainingTexts(learning, context.report) : [],
    documents,
  );
  const trainer: Trainer = (texts, fold) =>
    new LearningCache<Model>(settings, `${gold.name} ${fold}`).get(texts.map(contentOf), () =>
      train(plain, examplesOf(texts, plain)),
    );
  const further = counted(others.length, 'other text');
  // Cross-validation simulates learning from decisions, which this project has turned off.
  if (learning && learning.decisionsOf === undefined) {
    const message = `Referent has learnt from ${further}, and from none that is scored here.`;
    notices.push({ severity: 'info', message });
    context.progress('Learning');
    return linkAll('Referent', linker.withModel(await trainer(others, 0)));
  }
  const name = 'Referent (cross-validated)';
  const message =
    `${name}: the gold is cut into ${FOLDS} parts, and each is linked after learning from the rest, ` +
    `without corrections${others.length > 0 ? `, and from ${further}` : ''}. ` +
    'No text is linked by a linker that has learnt from it.';
  notices.push({ severity: 'info', message });
  const linked = await crossValidate(linker, documents, others, trainer, context);
  return { corpus: await collectCorpus(name, linked), notices };
}
