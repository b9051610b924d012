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

/** Returns the verdict that accepts the suggested link, or else the best candidate. */
export async function acceptance(
  { choices }: CommandContext,
  target: Target,
): Promise<Verdict | undefined> {
  const { text, mention } = target;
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
  if (candidate !== undefined) {
    return acceptNumber(context, target, candidate);
  }
  if (verdictOf(target.mention)) {
    // One key too many must not turn "rejected" or "not sure" into a link.
    await (context.mode.isOn ? goToOpen(context, target, 1) : chooseMeaning(context, target));
    return;
  }
  const answered = await askAndTrack(target, () => acceptance(context, target));
  if (answered?.answer) {
    await decide(context, answered, answered.answer);
  } else if (answered) {
    await chooseMeaning(context, answered);
  }
}

async function acceptNumber(
  context: CommandContext,
  target: Target,
  number: number,
): Promise<void> {
  const { file } = target.text;
  const { version } = file;
  const answered = await askAndTrack(target, async () =>
    (await context.choices.of(target)).at(number - 1),
  );
  const offer = answered?.answer;
  if (!answered) {
    return;
  } else if (!offer) {
    showStatus(`${quotedWords(answered)} has no candidate ${number}.`);
  } else if (offer.spans && file.version !== version) {
    showStatus('The text was changed in the meantime, so nothing was stored.');
  } else {
    await decide(context, answered, verdictFor(offer), { spans: offer.spans });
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
