import * as vscode from 'vscode';
import { linkedIds } from '../../model/mention';
import type { Change } from '../../project/annotationFile';
import { changedWords, type Doubt } from '../../project/doubts';
import type { Tracked } from '../../project/tracked';
import { quote, spansKey, type Span } from '../../text/span';
import { collapseSpace, shorten } from '../../text/strings';
import { inform } from '../messages';
import type { OpenText } from '../openText';
import type { Services } from '../services';
import { STATUS_NAMES } from '../statusNames';

const MAX_OCCURRENCES = 5;
const SHOWN_CONTEXT = 20;

/** One way to settle a doubt. */
export interface Repair {
  title: string;
  /** The obvious one, which Auto Fix takes. */
  isPreferred?: boolean;
  /** Where it puts the mention. */
  spans?: Span[];
  change(): Change;
}

function wordsOf({ mentions }: Doubt): string {
  return `“${shorten(mentions[0].record.anchor.text)}”`;
}

/** As in "Mercury (EX:0004) by Ada". */
function describeDecision({ project }: OpenText, { record: { mention } }: Tracked): string {
  const concepts = linkedIds(mention).map((id) => {
    const name = project.vocabulary?.knowledgeBase.find(id)?.name;
    return name ? `${name} (${id})` : id;
  });
  const unlinked = mention.link ? 'NIL' : STATUS_NAMES[mention.status].name;
  const decision = concepts.join(' + ') || unlinked;
  return mention.provenance?.author ? `${decision} by ${mention.provenance.author}` : decision;
}

export function describeDoubt(text: OpenText, doubt: Doubt): string {
  const decisions = doubt.mentions.map((tracked) => describeDecision(text, tracked)).join('; ');
  const words = wordsOf(doubt);
  return {
    lost: `${words} is no longer here. Its decision is kept: ${decisions}.`,
    moved: `The text around ${words} has changed. Check that its decision still fits: ${decisions}.`,
    conflict: `${words} has more than one decision: ${decisions}.`,
  }[doubt.kind];
}

/** The likeliest first. */
export function repairsFor(text: OpenText, doubt: Doubt): Repair[] {
  const { mentions } = doubt;
  if (doubt.kind === 'conflict') {
    return mentions.map((kept) => ({
      title: `Keep ${describeDecision(text, kept)}`,
      change: () => ({ removed: mentions.filter((other) => other !== kept), added: [] }),
    }));
  }
  const [tracked] = mentions;
  const attach = (title: string, spans: Span[], isPreferred = false): Repair => ({
    title,
    spans,
    isPreferred,
    change() {
      const { removed, added } = text.file.replacing({ ...tracked.record.mention, spans });
      return { removed: [...new Set([tracked, ...removed])], added };
    },
  });
  const quoted = (spans: Span[]) => `“${shorten(quote(text.file.currentText, spans))}”`;
  const changed = doubt.kind === 'lost' && changedWords(text.file, doubt);
  const selected = selectedSpans(text);
  const taken = new Set(text.file.mentions().map(({ spans }) => spansKey(spans)));
  const repairs = [
    tracked.spans && attach('Keep it here', tracked.spans, true),
    changed &&
      !taken.has(spansKey([changed])) &&
      attach(`Attach to ${quoted([changed])}`, [changed], true),
    selected.length > 0 && attach(`Attach to the selection, ${quoted(selected)}`, selected),
    ...text.file.anchors
      .candidates(tracked.record.anchor, doubt.span.start)
      .filter((spans) => !taken.has(spansKey(spans)))
      .slice(0, MAX_OCCURRENCES)
      .map((spans) => attach(`Attach to ${describePlace(text, spans)}`, spans)),
    {
      title: `Discard the decision on ${wordsOf(doubt)}`,
      change: () => ({ removed: [tracked], added: [] }),
    },
  ];
  return repairs.filter((repair) => typeof repair === 'object');
}

function describePlace({ document, file }: OpenText, [{ start, end }]: Span[]): string {
  const around = file.currentText.slice(Math.max(0, start - SHOWN_CONTEXT), end + SHOWN_CONTEXT);
  return `line ${document.positionAt(start).line + 1}: …${collapseSpace(around)}…`;
}

function selectedSpans({ document }: OpenText): Span[] {
  const editor = vscode.window.activeTextEditor;
  return (editor?.document === document ? editor.selections : [])
    .filter(({ isEmpty }) => !isEmpty)
    .map(({ start, end }) => ({ start: document.offsetAt(start), end: document.offsetAt(end) }))
    .sort((a, b) => a.start - b.start);
}

/** A repair that is on offer, for the text as it was in `version`. */
export class Offer {
  private readonly version: number;

  constructor(
    private readonly text: OpenText,
    private readonly doubt: Doubt,
    readonly repair: Repair,
  ) {
    this.version = text.document.version;
  }

  async take({ history }: Services): Promise<void> {
    const { file, document } = this.text;
    const stored = new Set(file.stored);
    if (document.version !== this.version || !this.doubt.mentions.every((one) => stored.has(one))) {
      inform('The text or its decisions have changed meanwhile, so nothing was repaired.');
      return;
    }
    const label = `repairing ${wordsOf(this.doubt)}`;
    await history.perform({ label, changes: [{ file, change: this.repair.change() }] });
  }
}
