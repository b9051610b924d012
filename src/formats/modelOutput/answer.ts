import type { Checked } from '../../io/json';
import type { Mention } from '../../model/mention';
import { placePending } from './place';
import { AnswerReader } from './record';
import { withoutTokens } from './tokens';

/**
 * Turns a model's answer about `text` into mentions of that text. The answer is parsed JSON, or a
 * reply that contains JSON. `faults` names the items that could not be read. A mention whose words
 * the text lacks is returned too, and fails `isPlaced`.
 */
export function mentionsOfAnswer(
  answer: unknown,
  text: string,
): Checked<{ mentions: Mention[]; faults: string[] }> {
  const reader = new AnswerReader('system');
  const written = reader.read(answer);
  const { mentions: pending, faults, failure, text: counted } = withoutTokens(written, text);
  if (failure !== undefined) {
    return { fault: failure };
  }
  if (counted !== written.text && counted !== text) {
    return { fault: 'its tokens are not those of the text' };
  }
  const ignore = () => undefined;
  const listener = {
    side: 'system' as const,
    skip: (_: unknown, fault: string) => faults.push(fault),
    warn: ignore,
    warnOnce: ignore,
  };
  const { mentions } = placePending(
    { id: '', sections: [], mentions: [], pending },
    text,
    listener,
  );
  return { value: { mentions, faults } };
}
