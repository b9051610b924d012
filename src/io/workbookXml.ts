// The XML parts of a workbook. Some programs give every element a prefix, as in <x:row>.
import { InputError } from '../util/problems';
import type { StoredFile } from './storedFile';
import { openTextStream } from './textStream';
import { readXmlRecords, type XmlElement } from './xml';

/** Streams the elements at a depth below the root. Errors name `file`, which the user knows. */
export async function* recordsOf(part: StoredFile, file: string, depth: number) {
  const refuse = (_line: number | undefined, cause: string) => {
    throw new InputError(file, undefined, cause);
  };
  try {
    const { content } = await openTextStream(file, part.bytes(), undefined, part.packedSize);
    yield* readXmlRecords({ name: file, chunks: () => content, skip: refuse }, depth);
  } catch (error) {
    // A line of the XML would be taken for a row.
    throw error instanceof InputError
      ? new InputError(file, undefined, `the workbook cannot be read: ${error.problem.message}`)
      : error;
  }
}

export function isNamed(wanted: string): (element: XmlElement) => boolean {
  return ({ name }) => name === wanted || name.endsWith(`:${wanted}`);
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter(isNamed(name)) ?? [];
}
