// Finds the gold's documents in a system's output where the format has no ids to go by.
import { collectCorpus, documentsOf, type Corpus } from '../evaluate/corpus';
import { pairByTokens } from '../formats/conll/pairing';
import type { Document } from '../model/document';
import { groupBy } from '../text/collections';
import { counted } from '../text/strings';

type Warn = (message: string) => void;

export function pairWithGold(gold: Corpus, system: Corpus, warn: Warn): Promise<Corpus> {
  const byTokens = pairByTokens(documentsOf(gold), documentsOf(system), warn);
  return collectCorpus(system.name, pairByText(gold, byTokens, warn));
}

/** Only where no id is shared, and only texts that each side has once. */
function pairByText(gold: Corpus, system: Document[], warn: Warn): Document[] {
  if (system.some(({ id }) => gold.documents.has(id))) {
    return system;
  }
  const [inGold, inSystem] = [documentsOf(gold), system].map((side) => {
    return groupBy(side, ({ text }) => text);
  });
  const paired = system.map((document) => {
    const partners = document.text ? (inGold.get(document.text) ?? []) : [];
    const isUnique = partners.length === 1 && inSystem.get(document.text)?.length === 1;
    return isUnique ? { ...document, id: partners[0].id } : document;
  });
  const count = paired.filter((document, index) => document !== system[index]).length;
  if (count > 0) {
    warn(`no document has an id of the gold; ${counted(count, 'is', 'are')} paired by equal text`);
  }
  return paired;
}
