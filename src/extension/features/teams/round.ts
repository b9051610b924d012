import * as vscode from 'vscode';
import type { Question } from '../../../agreement/adjudication';
import { KIND_NAMES, wordsAt } from '../../../agreement/report';
import type { Concept } from '../../../kb/concept';
import { linkTo, type Mention } from '../../../model/mention';
import type { OpenDisagreement } from '../../../workspace/tasks/adjudication';
import { GoldText } from '../../../workspace/tasks/adjudicationText';
import { LineIndex } from '../../../text/offsets';
import { plainWords } from '../../../text/runningText';
import { type Span, spansKey } from '../../../text/span';
import { authorIn } from '../../state/author';
import { pickConcept } from '../../ui/conceptPicker';
import { inform } from '../../ui/messages';
import { toRange } from '../../ui/ranges';
import type { Services } from '../../state/services';
import { KeyPick } from '../../ui/keyPick';
import { amendAnswer } from './amendAnswer';
import { type Choice, contextOf, placeRows, questionRows } from './questionRows';
import type { Team } from './team';

/** Shows each disagreement in the gold's text and stores its answer, until the user stops. */
export async function askAboutEach(services: Services, team: Team, open: OpenDisagreement[]) {
  if (open.length === 0) {
    return;
  }
  // The list of answers covers the top of the window, so the texts go below it.
  await vscode.commands.executeCommand('workbench.action.newGroupBelow');
  const round = new Round(services, team, open);
  try {
    await round.run();
  } finally {
    round.dispose();
    await closeGroupOf(open);
  }
}

/** Closes the extra editor group, unless the user has opened or edited something else in it. */
async function closeGroupOf(open: OpenDisagreement[]): Promise<void> {
  const uris = new Set(open.map(({ path }) => vscode.Uri.file(path).toString()));
  const isOurs = ({ input, isDirty }: vscode.Tab) =>
    !isDirty && input instanceof vscode.TabInputText && uris.has(input.uri.toString());
  const { tabGroups } = vscode.window;
  if (tabGroups.activeTabGroup.tabs.every(isOurs)) {
    await tabGroups.close(tabGroups.activeTabGroup);
  }
}

class Round implements vscode.Disposable {
  private pick = new KeyPick<Choice>();
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    outline: '2px solid',
    outlineColor: new vscode.ThemeColor('focusBorder'),
  });
  /** The disagreements answered in this round. Only these may be answered again. */
  private readonly answered = new Set<OpenDisagreement>();

  constructor(
    private readonly services: Services,
    private readonly team: Team,
    private readonly open: OpenDisagreement[],
  ) {}

  async run(): Promise<void> {
    let index = 0;
    while (index < this.open.length) {
      const item = this.open[index];
      await this.reveal(item);
      const choice = await this.ask(item, index);
      if (!choice) {
        return;
      }
      if (choice.kind === 'move') {
        index = Math.max(0, index + choice.by);
        continue;
      }
      const searched = choice.kind === 'search' ? await this.search(item, choice) : undefined;
      const mentions = choice.kind === 'answer' ? choice.mentions : searched;
      if (mentions) {
        await this.store(item, mentions);
        index++;
      }
    }
  }

  dispose(): void {
    this.pick.dispose();
    this.highlight.dispose();
  }

  private async goldOf({ path, merged }: OpenDisagreement): Promise<GoldText> {
    return new GoldText(await this.services.texts.fileAt(path), merged);
  }

  private async reveal(item: OpenDisagreement): Promise<void> {
    const options = { preview: true, preserveFocus: true };
    const editor = await vscode.window.showTextDocument(vscode.Uri.file(item.path), options);
    const gold = await this.goldOf(item);
    const lines = new LineIndex(gold.file.currentText);
    const ranges = gold
      .locate(item.disagreement.places.flat())
      .map(({ start, end }) =>
        toRange({ start: lines.positionAt(start), end: lines.positionAt(end) }),
      );
    for (const visible of vscode.window.visibleTextEditors) {
      visible.setDecorations(this.highlight, visible === editor ? ranges : []);
    }
    editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenter);
  }

  private async ask(item: OpenDisagreement, index: number): Promise<Choice | undefined> {
    const status = [
      `${index + 1} of ${this.open.length}`,
      KIND_NAMES[item.disagreement.kind],
      this.answered.has(item) ? 'Answered; a new answer replaces it' : 'Press a key; Escape stops',
    ];
    const lookup = this.team.project?.vocabulary?.knowledgeBase;
    const scheme = this.team.project?.config?.scheme;
    const rows = questionRows(item, lookup, scheme);
    const choice = await this.pick.ask(contextOf(item), status.join(' · '), rows);
    if (choice?.kind === 'amend' && scheme) {
      return amendAnswer({ pick: this.pick, item, scheme, lookup });
    }
    return choice?.kind === 'search' && !choice.spans
      ? this.pick.ask(contextOf(item), 'Which words get the concept?', placeRows(item))
      : choice;
  }

  private async search(item: OpenDisagreement, { spans }: { spans?: Span[] }) {
    const vocabulary = this.team.project?.vocabulary;
    if (!vocabulary || !spans) {
      inform('There is no knowledge base to search. Name one in referent.json.');
      return undefined;
    }
    // The search replaces the list, which must not count as the user closing it.
    const replaced = this.pick;
    this.pick = new KeyPick();
    const services = this.team.project?.services;
    const row = await pickConcept(vocabulary, {
      services,
      title: `Meaning of ${wordsAt(item.merged.text, spans)}`,
      value: plainWords(item.merged.text, spans),
      extraRows: [{ label: 'NIL', description: 'a mention, but not in the knowledge base' }],
    }).finally(() => replaced.dispose());
    await (row && 'concept' in row && services?.saving([row])?.apply());
    return row && [mentionOf('concept' in row ? row.concept : undefined, spans, item.disagreement)];
  }

  private async store(item: OpenDisagreement, mentions: Mention[]): Promise<void> {
    const { store, projects } = this.services;
    const { path, merged, disagreement } = item;
    const project = projects.at(path) ?? projects.all.at(0);
    const author = project && (await authorIn(project));
    const gold = await this.goldOf(item);
    const words = wordsAt(merged.text, disagreement.places[0]);
    if (!gold.isOpen(disagreement) && !this.answered.has(item)) {
      inform(`${words} has been settled in the meantime, and that decision stays.`);
      return;
    }
    const files = [gold.answering(disagreement, mentions, author)];
    await store.apply({ label: `adjudicating ${words}`, files });
    this.answered.add(item);
  }
}

/** Builds a mention linked to the concept, or NIL. Attributes and a missing class are the majority's. */
function mentionOf(concept: Concept | undefined, spans: Span[], { opinions }: Question): Mention {
  const marked = opinions
    .flatMap(({ mentions }) => mentions)
    .find((mention) => spansKey(mention.spans) === spansKey(spans));
  return {
    spans,
    status: 'REVIEWED',
    link: concept ? linkTo(concept.id) : { kind: 'nil' },
    className: concept?.className ?? marked?.className,
    attributes: marked?.attributes,
    meanings: [],
    metadata: marked?.metadata,
  };
}
