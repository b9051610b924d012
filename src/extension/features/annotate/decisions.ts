import type { Override } from '../../../kb/curation/curation';
import { linkedIds, type Mention } from '../../../model/mention';
import { withVerdict, type Verdict } from '../../../model/operations';
import { changeFor, recordsOf } from '../../../annotations/deciding';
import { shiftSpan } from '../../../text/edits';
import type { Span } from '../../../text/span';
import { authorIn } from '../../state/author';
import type { Project } from '../../state/project';
import { inform } from '../../ui/messages';
import { moveOn } from './navigate';
import { quotedWords, type CommandContext, type Subject, type Target } from './target';
import { curating, together } from '../../state/curating';
import type { Choosable } from '../../ui/serviceSearch';
import { isInMarkup } from '../../../model/xmlMentions';

/** What a decision adds to the vocabulary. */
export interface Additions {
  overrides?: Override[];
  /** Those that come from a service are saved. */
  concepts?: Choosable[];
}

export function effectOf(project: Project, { overrides = [], concepts = [] }: Additions) {
  const curated = overrides.length > 0 ? curating(project, overrides) : undefined;
  return together(project.services.saving(concepts), curated);
}

/** Stores a verdict and any additions or new spans with it. In annotation mode, moves to the next term. */
export async function decide(
  context: CommandContext,
  target: Target,
  verdict: Verdict,
  { spans, ...additions }: Additions & { spans?: Span[] } = {},
): Promise<void> {
  const { file, project } = target.text;
  const label = `the decision on ${quotedWords(target)}`;
  const answered = await askAndTrack(target, () => authorIn(project));
  if (answered) {
    const final = keepingChosenClass(verdict, target);
    const shift = answered.mention.spans[0].start - target.mention.spans[0].start;
    const moved = spans?.map((span) => shiftSpan(span, shift));
    const change = changeFor(file, answered.mention, final, answered.answer, moved);
    const effect = effectOf(project, additions);
    await context.store.apply({ label, files: [change], effect });
    await moveOn(context, {
      ...answered,
      mention: { ...answered.mention, spans: moved ?? answered.mention.spans },
    });
  }
}

/** A new link brings its concept's class, unless the user has chosen one of the scheme's. */
export function keepingChosenClass(verdict: Verdict, { text, mention }: Subject): Verdict {
  const { config, vocabulary } = text.project;
  const { className, provenance, meanings } = mention;
  const isDeclared = config?.scheme?.classes.some(({ name }) => name === className);
  if (
    !isDeclared ||
    config?.scheme?.classesOnly ||
    verdict.status !== 'REVIEWED' ||
    !verdict.link
  ) {
    return verdict;
  }
  const ids = [...linkedIds(mention), ...meanings.map(({ id }) => id)];
  const isOfConcept = ids.some((id) => vocabulary?.knowledgeBase.find(id)?.className === className);
  return provenance?.author === undefined || isOfConcept ? verdict : { ...verdict, className };
}

/**
 * Stores a mention with a new note, class, attribute or span. It keeps its status, but gets an author, so that
 * suggestions no longer replace it.
 */
export async function amend(
  context: CommandContext,
  target: Target,
  label: string,
  fields: Partial<Mention>,
): Promise<void> {
  const { file, project } = target.text;
  const removed = recordsOf(file, target.mention);
  const amended = { ...target.mention, ...fields };
  const answered = await askAndTrack({ ...target, mention: amended }, () => authorIn(project));
  if (answered) {
    const provenance = { ...amended.provenance, author: answered.answer };
    const added: Mention[] = [{ ...answered.mention, provenance }];
    // The text's own element would stay a mention beside the resized one.
    if (fields.spans && isInMarkup(file.currentText, target.mention)) {
      added.push(withVerdict(target.mention, { status: 'REJECTED' }, answered.answer));
    }
    const change = { file, removed, added: added.map((mention) => file.track(mention)) };
    await context.store.apply({ label, files: [change] });
  }
}

/**
 * Waits for an answer, and returns it with the target's current spans. Returns undefined if the
 * words have changed or their text was closed meanwhile.
 */
export async function askAndTrack<Answer>(
  target: Target,
  ask: () => PromiseLike<Answer>,
): Promise<(Target & { answer: Answer }) | undefined> {
  const { file } = target.text;
  const words = quotedWords(target);
  const tracked = file.track(target.mention);
  try {
    const answer = await ask();
    if (tracked.spans && !target.text.document.isClosed) {
      return { ...target, mention: { ...target.mention, spans: tracked.spans }, answer };
    }
    if (answer !== undefined) {
      inform(`${words} was changed or closed in the meantime, so nothing was stored.`);
    }
    return undefined;
  } finally {
    file.untrack(tracked);
  }
}
