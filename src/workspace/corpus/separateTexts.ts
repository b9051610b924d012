// Adds texts from separate files to annotations that come without them (`--texts`).
import { TextPlacer } from '../../formats/textPlacer';
import { documentKey, type Document } from '../../model/document';
import { addTo } from '../../util/collections';
import { InputError, type Problem } from '../../util/problems';
import { readCorpus, type CorpusOptions } from './corpus';

/**
 * Returns a function that gives a document its text, if it has none, and checks its quoted words.
 */
export async function readSeparateTexts(
  paths: readonly string[],
  { encoding, report }: CorpusOptions,
): Promise<(document: Document) => Document> {
  const texts = new Map<string, Pick<Document, 'id' | 'text' | 'source'>[]>();
  // Only unreadable files are reported, since any mentions that come with the texts are ignored.
  const reportFiles = (problem: Problem) => problem.line === undefined && report(problem);
  const options = { encoding, report: reportFiles, acceptPlainText: true, textsOnly: true };
  for await (const { id, text, source } of readCorpus(paths, options)) {
    if (text !== undefined) {
      addTo(texts, documentKey(source?.writtenId ?? id), { id, text, source });
    }
  }
  const placer = new TextPlacer(report);
  return (document) => {
    const given = document.text === undefined ? texts.get(documentKey(document.id)) : undefined;
    if (given?.some(({ source }) => source?.writtenId !== undefined)) {
      const message = `different texts were given for "${document.id}"; name only one of them`;
      throw new InputError(document.source?.annotationPath ?? document.id, undefined, message);
    }
    const { text } = given?.find(({ id }) => id === document.id) ?? given?.[0] ?? {};
    placer.preview(document, text);
    return text === undefined ? document : placer.giveText(document, text);
  };
}
