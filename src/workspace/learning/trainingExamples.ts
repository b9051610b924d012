// Which stored mentions the linker learns from.
import { isDecided, type MentionData } from '../../model/mention';

/** Whether a person has accepted or rejected the mention. "Not sure" is neither. */
export function isTrainingDecision({ status }: MentionData): boolean {
  return status === 'REVIEWED' || status === 'REJECTED';
}

/** Most formats have no statuses, so every mention is gold unless it is "not sure" or a linker made it. */
export function isGoldMention(mention: MentionData): boolean {
  // Where the spans were given, the linker has left a reason but no matcher.
  const { matcher, reason } = mention.provenance ?? {};
  return isDecided(mention)
    ? isTrainingDecision(mention)
    : matcher === undefined && reason === undefined;
}

/** Whether a stored mention is learnt from, in gold or in a text of the project. */
export function isLearntFrom(mention: MentionData, isGold: boolean): boolean {
  return isGold ? isGoldMention(mention) : isTrainingDecision(mention);
}
