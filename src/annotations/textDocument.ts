import { layoutFromSidecar } from '../formats/layout';
import { SIDECAR_SUFFIX } from '../formats/sidecar';
import { idOfFile, markupOfFile, type Document } from '../model/document';
import { checksumOfText, finishersOf } from '../model/done';
import type { Mention } from '../model/mention';
import { Anchors } from '../text/anchor';
import { splitLines, type Input, type InputOptions } from '../io/input';
import { shorten } from '../util/strings';
import { readPackedIfExists } from '../io/files';
import { identityOf } from './identity';
import { CONFLICT_MESSAGE, decodeSidecar, placeRecords } from './sidecarFile';
import { withMentionsInMarkup } from '../model/xmlMentions';
import { isXmlText } from '../text/xml/prolog';

export interface TextOptions extends InputOptions {
  /** Warn if an edit has outdated the stored sections and sentences. Only exports need them. */
  warnOfLayout?: boolean;
  /** Called for each decision whose words are no longer in the text, as well as `report`. */
  onLost?: () => void;
}

/**
 * A text file and its sidecar, as one document. Line breaks become LF, so that exported offsets do
 * not depend on the checkout. `name` is its path within the corpus.
 */
export async function readTextDocument(
  input: Input,
  name: string,
  { report, warnOfLayout, onLost }: TextOptions,
): Promise<Document> {
  const content = await input.text();
  const lines = splitLines(content);
  const text = lines.join('\n');
  const file = input.name + SIDECAR_SUFFIX;
  const bytes = input.path ? await readPackedIfExists(file) : undefined;
  const { header, done, records, unread, conflictLine } = decodeSidecar(file, bytes);
  if (conflictLine !== undefined) {
    report({ severity: 'warning', file, line: conflictLine, message: CONFLICT_MESSAGE });
  }
  for (const { line, cause } of unread) {
    report({ severity: 'error', file, line, message: cause });
  }

  const mentions: Mention[] = [];
  const placements = placeRecords(new Anchors(text), records);
  const seen = new Set<string>();
  records.forEach((record) => {
    const { anchor, mention } = record;
    const spans = placements.get(record)?.spans;
    if (conflictLine !== undefined) {
      const identity = identityOf({ record, spans });
      if (seen.has(identity)) {
        return;
      }
      seen.add(identity);
    }
    if (spans) {
      mentions.push({ ...mention, spans });
    } else {
      const message = lostMessage(anchor.text);
      report({ severity: 'error', file, line: mention.sourceLine, message });
      onLost?.();
    }
  });

  const source =
    input.path === undefined
      ? undefined
      : {
          annotationPath: input.path + SIDECAR_SUFFIX,
          textPath: input.path,
          stretches: stretchesOf(lines),
        };
  const layout = header.layout && layoutFromSidecar(header.layout, text);
  if (header.layout && !layout && warnOfLayout) {
    const message = 'the text has changed since its import, so sections and sentences are left out';
    report({ severity: 'warning', file, message });
  }
  const markup = markupOfFile(name);
  const id = header.id ?? idOfFile(name);
  return {
    id,
    text,
    ...(markup && { markup }),
    sections: [],
    ...layout,
    mentions: withMentionsInMarkup(text, mentions),
    ...(done.length > 0 && { finishedBy: finishersOf(done, checksumOfText(text)) }),
    metadata: header.metadata,
    source: isXmlText(text) ? { ...source, asSaved: { content, ...input.encodedAs } } : source,
  };
}

function lostMessage(quoted: string): string {
  return `"${shorten(quoted)}" is no longer found in the text`;
}

function stretchesOf(lines: string[]) {
  let start = 0;
  return lines.map(({ length }, line) => {
    const stretch = { start, end: start + length, position: { line, column: 0 } };
    start += length + 1;
    return stretch;
  });
}
