// A document's sections and sentences, as our own files hold them.
import * as v from 'valibot';
import type { Document } from '../model/document';
import { digestOf } from '../text/digest';
import { verbatimObject } from '../text/json';
import { Offsets, withLineFeeds } from '../text/offsets';
import { spanToStored, storedSpan } from './storedMention';

const metadata = v.optional(verbatimObject);

export const storedLayoutEntries = {
  sections: v.optional(v.array(v.strictObject({ name: v.string(), span: storedSpan, metadata }))),
  sentences: v.optional(v.array(v.strictObject({ span: storedSpan, metadata }))),
};

type StoredLayout = v.InferOutput<v.StrictObjectSchema<typeof storedLayoutEntries, undefined>>;
type Layout = Pick<Document, 'sections' | 'sentences'>;

/** Unlike mentions they quote no words, so they hold only for the text with this digest. */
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

/** Nothing, if the text has changed since. */
export function layoutFromSidecar(stored: SidecarLayout, text: string): Layout | undefined {
  const holds = stored.textDigest === textDigest(text);
  return holds ? layoutFromStored(stored, new Offsets(text, 'portable')) : undefined;
}

function textDigest(text: string): string {
  return digestOf(withLineFeeds(text), 16);
}
