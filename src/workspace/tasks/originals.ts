// What a team's originals have that the annotators' copies lack.
import { relative } from 'node:path';
import { documentList } from '../../agreement/texts';
import { withForwardSlashes } from '../../io/files';
import { documentKey, type Document } from '../../model/document';
import { checksumOfText } from '../../model/done';
import { isDecided, type Mention } from '../../model/mention';
import { isFromMarkup } from '../../model/xmlMentions';
import { spansKey } from '../../text/span';
import { groupBy } from '../../util/collections';
import { QUIET } from '../../util/jobContext';
import { ignoreInputError } from '../../util/problems';
import type { Team } from '../config/team';
import { readOriginals, type TeamText } from '../corpus/teamTexts';

export function checksumOf({ document }: Pick<TeamText, 'document'>): string {
  return checksumOfText(document.text ?? '');
}

/** The checksum that an original's file had when it was last copied. */
export function checksumWhenCopied({ root, copied }: Team, { path }: TeamText) {
  return path === undefined ? undefined : copied.get(withForwardSlashes(relative(root, path)));
}

/** Returns the team with these originals noted as copied. */
export function withCopied(team: Team, originals: TeamText[]): Team {
  const copied = new Map(team.copied);
  for (const original of originals) {
    if (original.path !== undefined) {
      copied.set(withForwardSlashes(relative(team.root, original.path)), checksumOf(original));
    }
  }
  return { ...team, copied };
}

/**
 * Returns the ids of the originals that no annotator has, and a warning for each way in which the
 * originals are ahead of the copies. An original that is gone is not missed.
 */
export async function compareOriginals(team: Team, copies: Document[]) {
  const byId = groupBy(copies, ({ id }) => documentKey(id));
  const byText = groupBy(copies, (document) => checksumOf({ document }));
  const found = {
    unassigned: new Set<string>(),
    edited: new Set<string>(),
    decided: new Set<string>(),
  };
  for (const source of team.texts) {
    const originals = await readOriginals(source, team, QUIET).catch(ignoreInputError);
    for (const original of originals ?? []) {
      const { id } = original.document;
      const same = byText.get(checksumOf(original));
      const own = same ?? byId.get(documentKey(id));
      if (!own) {
        found.unassigned.add(id);
        continue;
      }
      const earlier = checksumWhenCopied(team, original);
      if (!same && earlier !== undefined && earlier !== checksumOf(original)) {
        found.edited.add(id);
      }
      if (hasOwnDecisions(original, own)) {
        found.decided.add(id);
      }
    }
  }
  const warning = (ids: Set<string>, describe: (list: string) => string) =>
    ids.size > 0 ? [describe(documentList([...ids].map((id) => ({ id }))))] : [];
  const warnings = [
    ...warning(found.unassigned, (list) => `Nobody has been assigned ${list}.`),
    ...warning(
      found.edited,
      (list) =>
        `The originals of ${list} have changed, and the annotators have the earlier text. Assign again to renew the unstarted copies.`,
    ),
    ...warning(
      found.decided,
      (list) =>
        `Decisions on the originals of ${list} are not merged. Only those in the annotators' folders are.`,
    ),
  ];
  return { unassigned: [...found.unassigned], warnings };
}

/** A corpus file's mentions are not work on the project. */
function hasOwnDecisions({ path, document }: TeamText, copies: Document[]): boolean {
  const keyOf = ({ spans, provenance }: Mention) =>
    `${spansKey(spans)} ${provenance?.author ?? ''}`;
  const copied = new Set(copies.flatMap(({ mentions }) => mentions.map(keyOf)));
  const isLeft = (one: Mention) => isDecided(one) && !isFromMarkup(one) && !copied.has(keyOf(one));
  return path !== undefined && document.mentions.some(isLeft);
}
