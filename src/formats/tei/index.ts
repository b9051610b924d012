import type { Input } from '../../io/input';
import type { Document } from '../../model/document';
import { mentionsInMarkup } from '../../model/xmlMentions';
import { withLineFeeds } from '../../text/offsets';
import { isXmlText } from '../../text/xml/prolog';
import { InputError } from '../../util/problems';
import type { WritableFormat } from '../format';
import { writeTei } from './write';

/**
 * TEI, and JATS alike. Such a file is a text to annotate, with or without a sidecar, so it is never
 * detected as a corpus file.
 */
export const tei: WritableFormat = {
  name: 'tei',
  title: 'TEI or JATS',
  extension: '.xml',
  needsText: true,
  copiesText: true,
  detect: () => false,
  read,
  write: writeTei,
};

async function* read(input: Input): AsyncGenerator<Document> {
  const text = withLineFeeds(await input.text());
  if (!isXmlText(text)) {
    throw new InputError(input.name, 1, 'the root element is neither <TEI> nor a JATS <article>');
  }
  yield { id: input.nameInCorpus, text, sections: [], mentions: mentionsInMarkup(text) };
}
