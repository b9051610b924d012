import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import { LineIndex, type Position } from '../text/offsets';
import { countLeading } from '../text/span';

/** A location in a file that an editor can open. */
export interface Place {
  path: string;
  /** One range for each span in the text, or one whole line of an annotation file. */
  ranges: { start: Position; end: Position }[];
}

interface Marked {
  document: Document;
  mention: Pick<Mention, 'spans' | 'sourceLine'>;
}

/** Finds the positions of mentions in the files that they were read from. */
export class PlaceFinder {
  private readonly lineIndexes = new WeakMap<Document, LineIndex>();

  /** Returns the mention's range in the text file, or else its line in the annotation file. */
  find(marked: Marked): Place | undefined {
    return this.inText(marked) ?? inAnnotations(marked);
  }

  private inText({ document, mention }: Marked): Place | undefined {
    const path = document.source?.textPath;
    if (path === undefined) {
      return undefined;
    }
    const ranges: Place['ranges'] = [];
    for (const span of mention.spans) {
      const start = this.positionInFile(document, span.start);
      const end = this.positionInFile(document, span.end);
      if (!start || !end) {
        return undefined;
      }
      ranges.push({ start, end });
    }
    return { path, ranges };
  }

  private positionInFile(document: Document, offset: number): Position | undefined {
    const stretches = document.source?.stretches ?? [];
    const begun = countLeading(stretches.length, (index) => stretches[index].start <= offset);
    if (document.text === undefined || begun === 0 || offset > stretches[begun - 1].end) {
      return undefined;
    }
    const lines = this.lineIndexes.get(document) ?? new LineIndex(document.text);
    this.lineIndexes.set(document, lines);

    const { start, position } = stretches[begun - 1];
    const origin = lines.positionAt(start);
    const target = lines.positionAt(offset);
    if (target.line === origin.line) {
      return { line: position.line, column: position.column + offset - start };
    }
    return { line: position.line + target.line - origin.line, column: target.column };
  }
}

function inAnnotations({ document, mention }: Marked): Place | undefined {
  const path = document.source?.annotationPath;
  if (path === undefined || mention.sourceLine === undefined) {
    return undefined;
  }
  const start = { line: mention.sourceLine - 1, column: 0 };
  const end = { line: mention.sourceLine, column: 0 };
  return { path, ranges: [{ start, end }] };
}
