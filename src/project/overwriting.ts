// The files that an export must not replace.
import { SIDECAR_SUFFIX, textFileOf } from '../formats/sidecar';
import type { Document } from '../model/document';
import { InputError } from '../text/problems';
import { isSameFile, statIfExists } from './files';

/** No option replaces a person's decisions, or the text that they are about. `file` exists. */
export async function refuseAnnotated(file: string): Promise<void> {
  if (await statIfExists(textFileOf(file) + SIDECAR_SUFFIX)) {
    const cause = 'this file exists already, and annotated texts are never replaced';
    throw new InputError(file, undefined, `${cause}; nothing was written`);
  }
}

/**
 * Passes documents on, but throws at one that was read from `file`. Comparing the paths that the
 * user gave would miss a file within a folder, and the text beside an annotation file.
 */
export async function* refusingSource(
  documents: AsyncIterable<Document> | Iterable<Document>,
  file: string,
): AsyncGenerator<Document> {
  const checked = new Set<string>();
  for await (const document of documents) {
    for (const path of [document.source?.annotationPath, document.source?.textPath]) {
      if (path !== undefined && !checked.has(path)) {
        checked.add(path);
        if (await isSameFile(path, file)) {
          throw new InputError(
            file,
            undefined,
            'this is an input; write the output somewhere else',
          );
        }
      }
    }
    yield document;
  }
}
