import * as v from 'valibot';
import * as vscode from 'vscode';
import { linkedIds, linkTo, type Mention } from '../model/mention';
import { quote, spansKey } from '../text/span';
import { shorten } from '../text/strings';
import { inertLabel, inform } from './messages';
import type { OpenText } from './openText';
import type { Services } from './services';
import { explainInactive } from './setUp';

/** How a hover names the mention that it is about. */
const placeSchema = v.object({
  uri: v.string(),
  spans: v.array(v.object({ start: v.number(), end: v.number() })),
});

interface Choice extends vscode.QuickPickItem {
  decision?: Pick<Mention, 'status' | 'link' | 'className'>;
}

export function registerChooseMeaning(services: Services): void {
  services.context.subscriptions.push(
    vscode.commands.registerCommand('referent.chooseMeaning', (place: unknown) =>
      chooseMeaning(services, v.is(placeSchema, place) ? place : undefined),
    ),
  );
}

async function chooseMeaning(services: Services, place?: v.InferOutput<typeof placeSchema>) {
  const editor = place
    ? vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === place.uri)
    : vscode.window.activeTextEditor;
  await Promise.all(services.projects.all.map(({ loaded }) => loaded));
  const text = editor && services.texts.of(editor.document);
  if (!editor || !text) {
    await explainInactive(services, editor?.document);
    return;
  }
  await text.settle();
  const mention = place
    ? text.mentions.find(({ spans }) => spansKey(spans) === spansKey(place.spans))
    : text.mentionsAt(editor.selection.active).at(0);
  if (mention) {
    await decideOn(mention, text, services);
  } else {
    inform('There is no term here. Put the cursor on an underlined one.');
  }
}

async function decideOn(mention: Mention, text: OpenText, services: Services): Promise<void> {
  const words = shorten(quote(text.file.currentText, mention.spans));
  // The text can change while the list is open, and the choice must land on these words or nowhere.
  const followed = text.file.track(mention);
  const choice = await vscode.window.showQuickPick(choicesFor(mention, text), {
    title: `Meaning of “${inertLabel(words)}”`,
    placeHolder: 'Choose a concept',
    matchOnDescription: true,
    matchOnDetail: true,
  });
  text.file.untrack(followed);
  if (!choice?.decision) {
    return;
  }
  if (!followed.spans) {
    inform(`“${words}” changed while you were choosing, so nothing was stored.`);
    return;
  }
  const { note, metadata } = mention;
  const decided = { ...choice.decision, spans: followed.spans, meanings: [], note, metadata };
  await services.texts.commit(text.file, text.file.replacing(decided));
}

function choicesFor(mention: Mention, { project, file }: OpenText): Choice[] {
  const { knowledgeBase, linker } = project.vocabulary ?? {};
  const [again] =
    linker?.suggest({ text: quote(file.currentText, mention.spans), sections: [] }) ?? [];
  const candidates = [...mention.meanings, ...(again?.meanings ?? [])].map(({ id }) => id);
  const linked = linkedIds(mention);
  const concepts = [...new Set([...linked, ...candidates])].map((id): Choice => {
    const concept = knowledgeBase?.find(id);
    const isChosen = mention.status === 'REVIEWED' && linked.includes(id);
    return {
      label: inertLabel(concept?.name || id),
      description:
        inertLabel([id, concept?.className].filter(Boolean).join(' · ')) +
        (isChosen ? ' $(check)' : ''),
      detail: concept?.definition && inertLabel(concept.definition),
      decision: {
        status: 'REVIEWED',
        link: linkTo(id),
        className: concept?.className ?? mention.className,
      },
    };
  });
  const { className } = mention;
  return [
    ...concepts,
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    {
      label: '$(circle-large) NIL',
      description: 'a mention, but not in the knowledge base',
      decision: { status: 'REVIEWED', link: { kind: 'nil' }, className },
    },
    { label: '$(question) Not sure', decision: { status: 'NOT_SURE', className } },
    { label: '$(circle-slash) Not a mention', decision: { status: 'REJECTED' } },
  ];
}
