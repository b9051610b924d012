// Adds texts from separate files to annotations that come without them (`--texts`).
import { TextPlacer } from '../../formats/textPlacer';
import { documentKey, type Document } from '../../model/document';
import { groupBy } from '../../util/collections';
import { InputError, type Problem, type ReportProblem } from '../../util/problems';
import { counted } from '../../util/strings';
import { readCorpus, type CorpusOptions } from './corpus';

export class SeparateTexts {
  private readonly byKey: Map<string, Document[]>;
  private readonly placer: TextPlacer;
  /** The documents that had no id, and so got the texts in their order. */
  private readonly unnamed: Document[] = [];

  private constructor(
    /** The texts in the order of their files, without mentions. */
    readonly documents: Document[],
    report: ReportProblem,
  ) {
    this.byKey = groupBy(documents, ({ id, source }) => documentKey(source?.writtenId ?? id));
    this.placer = new TextPlacer(report);
  }

  static async read(paths: readonly string[], { encoding, report }: CorpusOptions) {
    // Only unreadable files are reported, since any mentions that come with the texts are ignored.
    const reportFiles = (problem: Problem) => problem.line === undefined && report(problem);
    const options = { encoding, report: reportFiles, acceptPlainText: true, textsOnly: true };
    const documents: Document[] = [];
    for await (const { id, text, source } of readCorpus(paths, options)) {
      if (text !== undefined) {
        documents.push({ id, text, sections: [], mentions: [], source });
      }
    }
    return new SeparateTexts(documents, report);
  }

  /** Gives a document its text, if it has none, and checks its quoted words. */
  giveText(document: Document): Document {
    const partner = document.text === undefined ? this.partnerOf(document) : undefined;
    this.placer.preview(document, partner?.text);
    if (partner?.text === undefined) {
      return document.pending ? this.placer.withoutText(document) : document;
    }
    const id = document.source?.hasMadeUpId ? partner.id : document.id;
    return this.placer.giveText({ ...document, id }, partner.text);
  }

  /** Call after the last document. Throws if texts were given by order, and the counts differ. */
  checkOrder(): void {
    const [{ length }, [first]] = [this.documents, this.unnamed];
    if (first && length > 0 && this.unnamed.length !== length) {
      const message = `${counted(this.unnamed.length, 'document')} without an id cannot be paired by order with ${counted(length, 'text')}`;
      throw new InputError(this.placer.fileOf(first), undefined, message);
    }
    if (first && length > 0) {
      this.placer
        .listenerOf(first)
        .warn(undefined, 'its documents have no ids, and are paired with the texts by order');
    }
  }

  private partnerOf(document: Document): Document | undefined {
    const given = this.byKey.get(documentKey(document.id));
    if (given?.some(({ source }) => source?.writtenId !== undefined)) {
      const message = `different texts were given for "${document.id}"; name only one of them`;
      throw new InputError(document.source?.annotationPath ?? document.id, undefined, message);
    }
    if (document.pending && document.source?.hasMadeUpId && (!given || this.unnamed.length > 0)) {
      return this.documents[this.unnamed.push({ ...document, pending: [] }) - 1];
    }
    return given?.find(({ id }) => id === document.id) ?? given?.[0];
  }
}
