import { collectCorpus, documentsOf, type Corpus } from '../evaluate/corpus';
import { InputError } from '../text/problems';
import type { JobContext } from './jobContext';
import type { Vocabulary } from './vocabulary';

/** What Referent's own linker makes of the gold's texts. */
export function runOwnLinker(
  gold: Corpus,
  vocabulary: Vocabulary | undefined,
  context: JobContext,
): Promise<Corpus> {
  const documents = documentsOf(gold).filter(({ text }) => text !== undefined);
  if (!vocabulary || documents.length === 0) {
    const lack = vocabulary ? 'texts, and this gold has none' : 'a knowledge base';
    throw new InputError(gold.name, undefined, `Referent's linker needs ${lack}`);
  }
  const linked = documents.map((document, index) => {
    context.progress('Linking', index / documents.length);
    return { ...document, mentions: vocabulary.linker.suggest(document) };
  });
  return collectCorpus('Referent', linked);
}
