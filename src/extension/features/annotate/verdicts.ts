import * as v from 'valibot';
import { acceptingAll, restOfSentence, suggestedVerdict } from '../../../annotations/deciding';
import { verdictOf, type Verdict } from '../../../model/operations';
import { counted } from '../../../util/strings';
import { authorIn } from '../../state/author';
import { chooseMeaning } from './chooseMeaning';
import { actionOfKey, schemeOf } from './labelling';
import { verdictFor } from './choices';
import { goToOpen, moveOn } from './navigate';
import { decide, askAndTrack } from './decisions';
import {
  mentionInFocus,
  mentionWith,
  quotedWords,
  type CommandContext,
  type Target,
  type View,
} from './target';
import { showStatus } from './statusMessage';

const candidateSchema = v.object({ candidate: v.pipe(v.number(), v.integer(), v.minValue(1)) });

export function candidateIn(argument: unknown): number | undefined {
  return v.is(candidateSchema, argument) ? argument.candidate : undefined;
}

/**
 * Returns the verdict that accepts a choice, counted from 1. Without a number it accepts the
 * suggested link, or else the best candidate.
 */
export async function acceptance(
  { choices }: CommandContext,
  target: Target,
  candidate?: number,
): Promise<Verdict | undefined> {
  const { text, mention } = target;
  if (candidate !== undefined) {
    const choice = (await choices.of(target)).at(candidate - 1);
    return choice && verdictFor(choice);
  }
  // The user may not have seen the linker's guess for selected words, so it needs its number.
  if (!mentionWith(text, mention.spans) && !(await text.readMarked(mention.spans)).areKnown) {
    return undefined;
  }
  const suggested = suggestedVerdict(mention, schemeOf(target));
  const best = suggested ? undefined : (await choices.of(target)).at(0);
  return best?.basis === 'candidate' ? verdictFor(best) : suggested;
}

export async function accept(
  context: CommandContext,
  target: Target,
  argument: unknown,
): Promise<void> {
  const candidate = candidateIn(argument);
  const ofScheme = actionOfKey(schemeOf(target), String(candidate));
  if (ofScheme) {
    return ofScheme(context, target);
  }
  if (candidate === undefined && verdictOf(target.mention)) {
    // One key too many must not turn "rejected" or "not sure" into a link.
    await (context.mode.isOn ? goToOpen(context, target, 1) : chooseMeaning(context, target));
    return;
  }
  const answered = await askAndTrack(target, () => acceptance(context, target, candidate));
  if (answered?.answer) {
    await decide(context, answered, answered.answer);
  } else if (answered && candidate === undefined) {
    await chooseMeaning(context, answered);
  } else if (answered) {
    showStatus(`${quotedWords(answered)} has no candidate ${candidate}.`);
  }
}

/** Accepts the suggestions from the cursor to the end of its sentence, as one step. */
export async function acceptSentence(context: CommandContext, view: View): Promise<void> {
  const { file, project } = view.text;
  const author = await authorIn(project);
  const from = mentionInFocus(context.focus, view)?.spans ?? context.focus.spans(view.editor);
  const open = restOfSentence(file, from);
  const change = acceptingAll(file, open, author, schemeOf(view));
  const count = counted(change.added.length, 'suggestion');
  if (change.added.length === 0) {
    showStatus('The rest of this sentence has no suggestion to accept.');
    return;
  }
  await context.store.apply({ label: `accepting ${count}`, files: [change] });
  if (suggestedVerdict(open[0], schemeOf(view))) {
    await moveOn(context, { ...view, mention: open[0] });
  }
}
