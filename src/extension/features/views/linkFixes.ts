import * as vscode from 'vscode';
import { isDecided, linkedIds, linkTo, type Mention } from '../../../model/mention';
import { mentionsInMarkup } from '../../../model/xmlMentions';
import { extent, spansKey } from '../../../text/span';
import { groupBy } from '../../../util/collections';
import { nameWithId, replacementsOf, type Finding } from '../../../workspace/tasks/linkChecks';
import { authorIn } from '../../state/author';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import type { MentionPlace } from '../../ui/place';

const FIXABLE: unknown[] = ['obsolete-id', 'unknown-id'] satisfies Finding['kind'][];

interface Replacement extends MentionPlace {
  oldId: string;
  newId: string;
}

/** Offers quick fixes for obsolete and unknown ids. */
export function registerLinkFixes(services: Services): void {
  const { commands, extensionContext, texts } = services;
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, _range, { diagnostics }) {
      const text = texts.of(document);
      const ours = diagnostics.filter(({ code }) => FIXABLE.includes(code));
      // A composite link can have several problems, whose fixes are listed once.
      const byRange = groupBy(ours, ({ range }) => JSON.stringify(range));
      return text && [...byRange.values()].flatMap((group) => fixesFor(text, group));
    },
  };
  extensionContext.subscriptions.push(
    vscode.languages.registerCodeActionsProvider({ scheme: 'file' }, provider, {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
  );
  commands.register('_referent.replaceId', (replacement: Replacement) =>
    replaceId(services, replacement),
  );
}

/** The diagnostics must all have the same range. */
function fixesFor(text: OpenText, diagnostics: vscode.Diagnostic[]): vscode.CodeAction[] {
  const [{ range }] = diagnostics;
  const knowledgeBase = text.project.vocabulary?.knowledgeBase;
  const isMeant = (mention: Mention) =>
    isDecided(mention) && text.rangeOf(extent(mention.spans)).isEqual(range);
  const mention = text.mentionsAt(range.start).find(isMeant);
  if (!mention || !knowledgeBase) {
    return [];
  }
  const place = { uri: text.document.uri.toString(), spans: mention.spans };
  const fix = (title: string, command: string, argument: MentionPlace | Replacement) => {
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    action.command = { title, command, arguments: [argument] };
    action.diagnostics = diagnostics;
    return action;
  };
  const replacements = linkedIds(mention).flatMap((oldId) =>
    replacementsOf(oldId, knowledgeBase).map((newId) => {
      const title = `Replace ${oldId} with ${nameWithId(newId, knowledgeBase)}`;
      return fix(title, '_referent.replaceId', { ...place, oldId, newId });
    }),
  );
  const mayFetch =
    text.project.services.sources.length > 0 &&
    diagnostics.some(({ code }) => code === 'unknown-id');
  const fetching = mayFetch ? [fix('Fetch the missing names', 'referent.fetchNames', place)] : [];
  return [
    ...replacements,
    ...fetching,
    fix('Choose another meaning', 'referent.chooseMeaning', place),
  ];
}

async function replaceId({ store, texts }: Services, replacement: Replacement): Promise<void> {
  const { uri, spans, oldId, newId } = replacement;
  const text = texts.at(vscode.Uri.parse(uri).fsPath);
  if (!text) {
    return;
  }
  const author = await authorIn(text.project);
  const { file } = text;
  const removed = file.storedAt(spans).filter(({ data }) => linkedIds(data).includes(oldId));
  const stored = removed.map(({ data }) => data);
  // A link in the text's own markup has no record.
  const marked = mentionsInMarkup(file.currentText).filter(
    (one) => spansKey(one.spans) === spansKey(spans),
  );
  const added = (stored.length > 0 ? stored : marked).map((mention) => {
    const ids = new Set(linkedIds(mention).map((id) => (id === oldId ? newId : id)));
    const provenance = { ...mention.provenance, author };
    return file.track({ ...mention, spans, link: linkTo(...ids), provenance });
  });
  if (added.length > 0) {
    const label = `replacing ${oldId} with ${newId}`;
    await store.apply({ label, files: [{ file, removed, added }] });
  }
}
