// Reads the documents of an import or export, and prepares them for writing.
import { dirname, join, resolve, sep } from 'node:path';
import { collectCorpus } from '../../evaluate/corpus';
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { InputError } from '../../util/problems';
import { counted } from '../../util/strings';
import { readCorpusItems, type CorpusOptions } from '../corpus/corpus';
import { isFromSidecar } from '../corpus/corpusFiles';
import { inCorpusStyle } from './corpusIdStyle';
import { SeparateTexts } from '../corpus/separateTexts';
import { withCorrections } from '../corpus/goldFiles';
import {
  byImportedFile,
  idsOf,
  importRecordOf,
  withImportedLineBreaks,
} from '../corpus/importRecord';
import type { Split } from '../release/split';
import { OpenDisagreementsError, UndecidedFilter, type Remark, type Undecided } from './undecided';

export interface Conversion {
  inputs: string[];
  /** The name of the format to write. */
  to: string;
  /** Files or folders with the texts of the documents that come without one. */
  texts?: string[];
  /** Applies the corrections that lie beside each input. */
  corrected?: boolean;
  /** Marks the machine's links as reviewed, for gold that needs no further review. */
  reviewed?: boolean;
  /** With `reviewed`: the output is for a project with classes only, where a class needs no link. */
  classesOnly?: boolean;
  leaveOut?: Undecided[];
  /** Writes train, dev and test into a folder. */
  split?: Split;
}

/** A document, and the input that it came from. */
interface Item {
  document: Document;
  file: string;
}

/** Can be iterated once. `remarks` is complete after the last document. */
export class ConvertedDocuments {
  private readonly options: CorpusOptions;
  private readonly undecided: UndecidedFilter;
  /** Our own format stores every status, so an undecided mention cannot be mistaken for gold. */
  private readonly keepsStatuses: boolean;
  private lostDecisions = 0;
  private sameIds = 0;
  private texts?: SeparateTexts;

  constructor(
    private readonly conversion: Conversion,
    options: CorpusOptions,
  ) {
    const { to, corrected, reviewed, leaveOut = [] } = conversion;
    const side = reviewed || corrected ? 'gold' : undefined;
    this.options = {
      ...options,
      side,
      isWrittenAgain: true,
      keepsPending: Boolean(conversion.texts?.length),
      warnOfLayout: true,
      onLost: () => this.lostDecisions++,
    };
    // A release is taken for gold, whatever its format.
    this.keepsStatuses = to === 'referent' && !conversion.split;
    // Corrected gold is to score as it did on screen, where suggestions are no gold.
    const isGold = corrected && !this.keepsStatuses;
    this.undecided = new UndecidedFilter(isGold ? [...leaveOut, 'suggestions'] : leaveOut);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Document> {
    const { inputs, texts = [], corrected } = this.conversion;
    this.texts = await SeparateTexts.read(texts, this.options);
    const isRefused = () => !this.keepsStatuses && this.undecided.blocking > 0;
    let [hadMentions, hasMentions] = [false, false];
    for await (const documents of corrected ? this.readCorrected() : this.read()) {
      // After a refusal the rest is still read, for the count.
      for (const document of isRefused() ? [] : documents) {
        const withText = this.texts.giveText(document);
        hadMentions ||= document.mentions.length > 0;
        hasMentions ||= withText.mentions.length > 0;
        yield withText;
      }
    }
    this.texts.checkOrder();
    if (isRefused()) {
      throw new OpenDisagreementsError(inputs.join(', '), this.undecided.blocking);
    }
    if (hadMentions && !hasMentions) {
      const message = 'not one of its mentions fits the texts that were given';
      throw new InputError(inputs.join(', '), undefined, message);
    }
  }

  remarks(): Remark[] {
    const remarks = this.undecided.remarks().filter(({ kept }) => !kept || !this.keepsStatuses);
    if (this.lostDecisions > 0) {
      const lost = counted(this.lostDecisions, 'lost decision');
      remarks.push({ message: `left out: ${lost}, on words that are no longer in the text` });
    }
    if (this.sameIds > 0) {
      const declared = `${counted(this.sameIds, 'declaration')} that two ids are the same`;
      remarks.push({ message: `left out: ${declared}, so scores against this file can be lower` });
    }
    return remarks;
  }

  private async *read(): AsyncGenerator<Document[]> {
    const needsAll = this.conversion.leaveOut?.includes('suggestions') === true;
    // Text files must be sorted, also where a shell names each. A corpus file is streamed.
    const keyOf = ({ document, file }: Item) => {
      const isInFolder = document.source?.textPath?.startsWith(join(resolve(file), sep));
      if (isFromSidecar(document)) {
        return isInFolder ? file : '';
      }
      return needsAll ? file : undefined;
    };
    for await (const { key, documents } of runsOf(this.items(), keyOf)) {
      yield key === undefined
        ? documents.map((document) => this.undecided.filter(document))
        : this.undecided.filterAll(
            await this.asImported(documents),
            await collectCorpus(key, documents),
          );
    }
  }

  private async *readCorrected(): AsyncGenerator<Document[]> {
    const { report } = this.options;
    for await (const { key = '', documents } of runsOf(this.items(), ({ file }) => file)) {
      const path = this.conversion.inputs.includes(key) ? key : '-';
      const original = await collectCorpus(path, documents);
      const { corpus, corrections } = await withCorrections(original, path, report);
      this.sameIds += corrections.filter(({ action }) => action === 'sameIds').length;
      const corrected = inOrderOf(documents, corpus.documents);
      const styled = await inCorpusStyle(corrected, documents.flatMap(idsOf), {
        folder: path,
        report,
      });
      yield this.undecided.filterAll(await this.asImported(styled), original);
    }
  }

  private async *items(): AsyncGenerator<Item> {
    const { inputs, reviewed, classesOnly } = this.conversion;
    const review = (mention: Mention) => asReviewed(mention, classesOnly);
    for await (const { document: read, file } of readCorpusItems(inputs, this.options)) {
      // A model's mentions exist only once they have their text.
      const document = read.pending && this.texts ? this.texts.giveText(read) : read;
      const { mentions } = document;
      yield {
        document: reviewed ? { ...document, mentions: mentions.map(review) } : document,
        file,
      };
    }
  }

  /** Restores the order, the style of ids and the line breaks of the corpus that was imported. */
  private async asImported(documents: Document[]): Promise<Document[]> {
    const importedIds = (some: Document[]) => some.flatMap((one) => importRecordOf(one)?.ids ?? []);
    const groups: Document[][] = [];
    for (const group of byImportedFile(documents)) {
      const own = importedIds(group);
      const ids = own.length > 0 ? own : importedIds(documents);
      const folder = dirname(group[0].source?.annotationPath ?? '.');
      groups.push(await inCorpusStyle(group, ids, { folder, report: this.options.report }));
    }
    return groups.flat().map(withImportedLineBreaks);
  }
}

function asReviewed(mention: Mention, classesOnly = false): Mention {
  const { status, className } = mention;
  const isClassed = classesOnly && status === 'TO_DISAMBIGUATE' && className !== undefined;
  return status === 'SELECTED' || isClassed ? { ...mention, status: 'REVIEWED' } : mention;
}

/** Restores the original order and the rejections, both of which a `Corpus` drops. */
function inOrderOf(originals: Document[], copiesById: Map<string, Document[]>): Document[] {
  const used = new Map<string, number>();
  return originals.map((original) => {
    const index = used.get(original.id) ?? 0;
    used.set(original.id, index + 1);
    const copy = copiesById.get(original.id)?.[index] ?? original;
    const rejected = original.mentions.filter(({ status }) => status === 'REJECTED');
    return { ...copy, mentions: [...copy.mentions, ...rejected] };
  });
}

/** Groups consecutive documents with the same key. A document without a key is yielded at once. */
async function* runsOf(
  items: AsyncIterable<Item>,
  keyOf: (item: Item) => string | undefined,
): AsyncGenerator<{ key?: string; documents: Document[] }> {
  let run: { key: string; documents: Document[] } | undefined;
  for await (const item of items) {
    const key = keyOf(item);
    if (run && run.key !== key) {
      yield run;
      run = undefined;
    }
    if (key === undefined) {
      yield { documents: [item.document] };
    } else {
      (run ??= { key, documents: [] }).documents.push(item.document);
    }
  }
  yield* run ? [run] : [];
}
