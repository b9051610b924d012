import { stillOpen, withOwnPlace, type Place } from '../../../annotations/likeMentions';
import { identicalMentions } from '../../../link/identicalMentions';
import { markupOfFile } from '../../../model/document';
import { verdictOf } from '../../../model/operations';
import { decidePlaces, withPlaceList } from './decidePlaces';
import { askAndTrack } from './decisions';
import { moveOn } from './navigate';
import { findOpenWords, placesOf } from './otherTexts';
import { showStatus } from './statusMessage';
import { quotedWords, wordsOfTarget, type CommandContext, type Target } from './target';
import { acceptance } from './verdicts';

/** Applies the target's decision, or else its suggestion, to the open mentions with the same words. */
export async function applyToIdentical(
  context: CommandContext,
  asked: Target,
  reach: 'file' | 'workspace',
): Promise<void> {
  const target = await askAndTrack(
    asked,
    async () => verdictOf(asked.mention) ?? acceptance(context, asked),
  );
  if (!target) {
    return;
  }
  const { answer: verdict, mention } = target;
  const { file, project } = target.text;
  // Only suggestions can be rejected. A link also applies to occurrences that the linker missed.
  const like = { words: wordsOfTarget(target), unmarked: verdict?.status !== 'REJECTED' };
  const found = await (reach === 'file' ? inFile : inProject)(target, like, context);
  const typical = { file, mention };
  const places = withOwnPlace(found.places, typical);
  if (places.length === 0) {
    showStatus(`There are no other open mentions of ${quotedWords(target)} in this ${reach}.`);
    return;
  }
  const { total } = found;
  const question = { project, words: like.words, places, ticked: places, total, verdict, typical };
  const outcome = await withPlaceList(context, () => decidePlaces(context, question));
  if (typeof outcome === 'object') {
    await moveOn(context, target);
    showStatus(outcome.summary);
  }
}

interface Like {
  words: string;
  unmarked: boolean;
}

interface Found {
  places: Place[];
  total?: number;
}

function inFile({ text: { file, project } }: Target, like: Like): Found {
  const document = { text: file.currentText, sections: [], markup: markupOfFile(file.textPath) };
  const found = identicalMentions(like.words, document, file.shown, like);
  return { places: stillOpen(file, like.words, found, project.matching) };
}

async function inProject({ text }: Target, like: Like, context: CommandContext): Promise<Found> {
  const word = (await findOpenWords(context, text.project, { like })).at(0);
  const { places = [], total } = word ? await placesOf(context, text.project, word) : {};
  const isHere = ({ file }: Place) => Number(file === text.file);
  return { places: places.toSorted((a, b) => isHere(b) - isHere(a)), total };
}
