// Reads the gold and the systems of one evaluation, each in its format, with the texts given apart.
import { withImplied, type ScoringChoices } from '../../evaluate/choices';
import type { Side } from '../../formats/mentionTable/headings';
import { FORMAT_NAMES } from '../../formats/registry';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import type { Document } from '../../model/document';
import { InputError, type ReportProblem } from '../../util/problems';
import type { ReadingChoices } from '../config/readingChoices';
import { PLAIN_TEXT, readCorpus } from '../corpus/corpus';
import { SeparateTexts } from '../corpus/separateTexts';
import type { SystemFile } from './pairing';

type Choices = ReadingChoices & ScoringChoices & { encoding?: string };

export class SideReader {
  private goldHasTexts = false;

  private constructor(
    private readonly choices: Choices,
    private readonly texts: SeparateTexts,
    private readonly report: ReportProblem,
  ) {}

  static async open(choices: Choices, report: ReportProblem): Promise<SideReader> {
    const texts = await SeparateTexts.read(choices.texts ?? [], {
      encoding: choices.encoding,
      report,
    });
    return new SideReader(choices, texts, report);
  }

  /** Which documents are scored, once the gold is read. Texts given apart do not change that. */
  get documents(): ScoringChoices['documents'] {
    const isChanged = this.texts.documents.length > 0 && !this.goldHasTexts;
    return this.choices.documents ?? (isChanged ? 'all' : undefined);
  }

  /** A system's documents are to go through `alignWithGold`. */
  async *read(given: string | Iterable<Document> | AsyncIterable<Document>, side: Side) {
    for await (const document of typeof given === 'string' ? this.readPath(given, side) : given) {
      this.goldHasTexts ||= side === 'gold' && document.text !== undefined;
      yield side === 'gold' ? this.texts.giveText(document) : document;
    }
    if (side === 'gold') {
      this.texts.checkOrder();
    }
  }

  /** Where ids are compared letter for letter, a name stands for no id. */
  originOf(file: string, knowledgeBase: KnowledgeBase | undefined): SystemFile {
    const { exactIds } = withImplied(this.choices);
    const { report, texts } = this;
    return {
      file,
      report,
      texts: texts.documents,
      knowledgeBase: exactIds ? undefined : knowledgeBase,
    };
  }

  private readPath(path: string, side: Side): AsyncIterable<Document> {
    const { goldFormat, systemFormat, encoding } = this.choices;
    const format = side === 'gold' ? goldFormat : systemFormat;
    if (format !== undefined && ![...FORMAT_NAMES, PLAIN_TEXT].includes(format)) {
      const message = `"${format}" is not the name of a format; they are ${FORMAT_NAMES.join(', ')}`;
      throw new InputError(path, undefined, message);
    }
    const keepsPending = side === 'system' || this.texts.documents.length > 0;
    return readCorpus([path], { report: this.report, format, encoding, side, keepsPending });
  }
}
