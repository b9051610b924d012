// Normalises differences that should not affect scores: white space at the ends of spans, spellings
// of classes, and ways of writing NIL.
import { parseLink } from '../formats/links';
import type { IdRules } from '../kb/idRules';
import type { Document } from '../model/document';
import type { Link, Mention } from '../model/mention';
import { trimmedSpansOf } from './trimSpans';

/** Normalises the documents of one corpus, and counts the mentions whose spans it trims. */
export class MentionNormalizer {
  trimmed = 0;

  constructor(
    private readonly classRespellings: ReadonlyMap<string, string>,
    private readonly rules: IdRules,
  ) {}

  /** Returns the same object if nothing changes. */
  normalize(document: Document): Document {
    const mentions = document.mentions.map((mention) =>
      this.normalizeMention(mention, document.text),
    );
    const isSame = mentions.every((mention, index) => mention === document.mentions[index]);
    return isSame ? document : { ...document, mentions };
  }

  private normalizeMention(mention: Mention, text: string | undefined): Mention {
    const spans = trimmedSpansOf(text, mention);
    const isTrimmed =
      spans !== mention.spans && spans.some((span, index) => span !== mention.spans[index]);
    const className = this.classRespellings.get(mention.className ?? '') ?? mention.className;
    const { link } = mention;
    const nil = link?.kind === 'concepts' && link.ids.length === 1 && this.asNil(link.ids[0]);
    this.trimmed += Number(isTrimmed);
    return isTrimmed || className !== mention.className || nil
      ? { ...mention, spans, className, link: nil || link }
      : mention;
  }

  /**
   * Recognises another format's NIL marker, such as -1 or --NME--, that the reader took for an id.
   */
  private asNil(id: string): Link | undefined {
    const link = this.rules.exactIds ? undefined : parseLink(id);
    return link?.kind === 'nil' && !this.rules.knowledgeBase?.find(id) ? link : undefined;
  }
}
