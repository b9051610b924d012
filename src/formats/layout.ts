// The stored form of a document's sections and sentences in Referent's own files.
import * as v from 'valibot';
import type { Document } from '../model/document';
import { digestOf } from '../util/digest';
import { verbatimObject } from '../io/json';
import { Offsets, withLineFeeds } from '../text/offsets';
import { spanToStored, storedSpan } from './mentionJson';

const metadata = v.optional(verbatimObject);

export const storedLayoutEntries = {
  sections: v.optional(v.array(v.strictObject({ name: v.string(), span: storedSpan, metadata }))),
  sentences: v.optional(v.array(v.strictObject({ span: storedSpan, metadata }))),
};

type StoredLayout = v.InferOutput<v.StrictObjectSchema<typeof storedLayoutEntries, undefined>>;
type Layout = Pick<Document, 'sections' | 'sentences'>;

/** Sections and sentences quote no words, so they are valid only for the text with this digest. */
export const sidecarLayout = v.strictObject({ textDigest: v.string(), ...storedLayoutEntries });

type SidecarLayout = v.InferOutput<typeof sidecarLayout>;

export function layoutToStored({ sections, sentences }: Layout, offsets: Offsets): StoredLayout {
  return {
    sections: sections.map((section) => ({
      name: section.name,
      span: spanToStored(offsets.toFile(section)),
      metadata: section.metadata,
    })),
    sentences: sentences?.map((sentence) => ({
      span: spanToStored(offsets.toFile(sentence)),
      metadata: sentence.metadata,
    })),
  };
}

export function layoutFromStored({ sections, sentences }: StoredLayout, offsets: Offsets): Layout {
  const place = <Part extends { span: [number, number] }>({ span, ...rest }: Part) => {
    return { ...offsets.fromFile({ start: span[0], end: span[1] }), ...rest };
  };
  return { sections: sections?.map(place) ?? [], sentences: sentences?.map(place) };
}

export function layoutForSidecar(layout: Layout, text: string): SidecarLayout | undefined {
  if (layout.sections.length === 0 && !layout.sentences) {
    return undefined;
  }
  const stored = layoutToStored(layout, new Offsets(text, 'portable'));
  return { textDigest: textDigest(text), ...stored };
}

/**
 * Returns undefined if the text has changed, unless the sections can be recovered from its lines.
 */
export function layoutFromSidecar(stored: SidecarLayout, text: string): Layout | undefined {
  const holds = stored.textDigest === textDigest(text);
  return holds
    ? layoutFromStored(stored, new Offsets(text, 'portable'))
    : layoutOfLines(stored, text);
}

/**
 * Recovers sections that were one line each, like a title and an abstract. At least one must have
 * its old length.
 */
function layoutOfLines(
  { sections = [], sentences }: SidecarLayout,
  text: string,
): Layout | undefined {
  const lines = Array.from(text.matchAll(/[^\r\n]+/g), ({ 0: line, index }) => {
    return { start: index, end: index + line.length, length: Array.from(line).length };
  });
  const wereLines = sections.every(
    ({ span }, at) => span[0] === (sections[at - 1]?.span[1] ?? -1) + 1,
  );
  const fits =
    lines.length === sections.length &&
    sections.some(({ span: [start, end] }, at) => end - start === lines[at].length);
  if (sentences || !wereLines || !fits) {
    return undefined;
  }
  return {
    sections: sections.map(({ span, ...rest }, at) => ({
      start: lines[at].start,
      end: lines[at].end,
      ...rest,
    })),
  };
}

function textDigest(text: string): string {
  return digestOf(withLineFeeds(text), 16);
}
