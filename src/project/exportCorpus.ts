import { collectCorpus, documentsOf } from '../evaluate/corpus';
import type { Format } from '../formats/format';
import type { Document } from '../model/document';
import type { ReportProblem } from '../text/problems';
import { readCorpus, type CorpusOptions } from './corpus';
import { withCorrections } from './goldFiles';

/** The parts of a file. When they end, what the format could not hold is reported against `name`. */
export async function* formatDocuments(
  documents: AsyncIterable<Document>,
  format: Format,
  name: string,
  report: ReportProblem,
): AsyncGenerator<string> {
  const losses = new Map<string, number>();
  for await (const document of documents) {
    yield format.write(document, (what) => losses.set(what, (losses.get(what) ?? 0) + 1));
  }
  for (const [what, count] of losses) {
    const message = `left out, as ${format.name} cannot hold them: ${what} (${count})`;
    report({ severity: 'warning', file: name, message });
  }
}

/** The documents of gold corpora, with the corrections that lie beside each. */
export async function* readCorrected(
  paths: readonly string[],
  options: CorpusOptions,
): AsyncGenerator<Document> {
  for (const path of paths) {
    const original = await collectCorpus(path, readCorpus([path], options));
    yield* documentsOf((await withCorrections(original, path, options.report)).corpus);
  }
}
