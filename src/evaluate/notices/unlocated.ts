import { counted, shorten } from '../../util/strings';
import { isDocumentLevel } from '../documentLevel';
import type { PreparedMentions } from '../prepare';
import type { Notice } from '../report';
import { examples, info, warning } from './notice';

/** Says how a model's mentions without a place in the text were scored. */
export function unlocatedNotices(name: string, sides: PreparedMentions): Notice[] {
  const [absent, idsAlone] = (['notInText', 'idOnly'] as const).map((kind) =>
    sides.misplaced.filter(({ mention }) => mention.unlocated === kind),
  );
  const notices: Notice[] = [];
  if (absent.length > 0) {
    const words = examples(absent.map(({ mention }) => `"${shorten(mention.quoted ?? '', 30)}"`));
    notices.push(
      info(
        `${name} has ${counted(absent.length, 'mention')} whose words are not in the text (${words}). Each counts as extra.`,
      ),
    );
  }
  if (isDocumentLevel(sides)) {
    notices.push(
      info(
        `${name} gives ids without mentions, so it is scored by document, with entity_match. Its outcomes count each concept once in a document.`,
      ),
    );
  } else if (idsAlone.length > 0) {
    notices.push(
      warning(
        `${name} gives ${counted(idsAlone.length, 'id')} without words or offsets. Each counts in entity_match, and as extra in the other measures.`,
      ),
    );
  }
  return notices;
}
