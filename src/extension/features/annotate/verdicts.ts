import * as v from 'valibot';
import { linkTo } from '../../../model/mention';
import { verdictOf, type Verdict } from '../../../model/operations';
import { chooseMeaning } from './chooseMeaning';
import { actionOfKey, schemeOf } from './labelling';
import { goToOpen } from './navigate';
import { decide, askAndTrack } from './decisions';
import { candidatesOf, mentionWith, quotedWords, type CommandContext, type Target } from './target';
import { showStatus } from './statusMessage';

const candidateSchema = v.object({ candidate: v.pipe(v.number(), v.integer(), v.minValue(1)) });

export function candidateIn(argument: unknown): number | undefined {
  return v.is(candidateSchema, argument) ? argument.candidate : undefined;
}

/**
 * Returns the verdict that accepts a candidate, counted from 1. Without a number it accepts the
 * suggested link, or else the best candidate.
 */
export async function acceptance(target: Target, candidate?: number): Promise<Verdict | undefined> {
  const { link, className } = target.mention;
  const { text, mention } = target;
  // The user has not seen the linker's guess for selected words, so it is not accepted.
  if (!mentionWith(text, mention.spans) && !(await text.readMarked(mention.spans)).areKnown) {
    return undefined;
  }
  if (!link && candidate === undefined && schemeOf(target)?.classesOnly) {
    return className === undefined ? undefined : { status: 'REVIEWED', className };
  }
  const candidates = await candidatesOf(target);
  // A resized suggestion may have a link and no candidates.
  if (link && (candidate === undefined || (candidate === 1 && candidates.length === 0))) {
    return { status: 'REVIEWED', link, className };
  }
  const meaning = candidates.at((candidate ?? 1) - 1);
  return meaning && { status: 'REVIEWED', link: linkTo(meaning.id), className: meaning.className };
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
  const answered = await askAndTrack(target, () => acceptance(target, candidate));
  if (answered?.answer) {
    await decide(context, answered, answered.answer);
  } else if (answered && candidate === undefined) {
    await chooseMeaning(context, answered);
  } else if (answered) {
    showStatus(`${quotedWords(answered)} has no candidate ${candidate}.`);
  }
}
