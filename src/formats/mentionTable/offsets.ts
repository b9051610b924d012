// Offset checks that use all rows of a table. placing.ts has the checks for a single document.
import { runTogether } from '../../text/characters';
import type { Input } from '../../io/input';
import { codePointsIn, counted, shorten } from '../../util/strings';
import type { Counting, WrittenMention } from '../placing';
import { declaredConvention, shifted } from '../offsetConventions';

const END_FAULTS = [
  { excess: -1, cause: 'one too low, as inclusive ends are' },
  { excess: 1, cause: 'one too high' },
];

/**
 * Corrects end offsets by the lengths of the quoted words, the only evidence if there is no text.
 */
export function checkLengths(mentions: WrittenMention[], input: Input): void {
  const quoted = mentions.filter((mention) => mention.quoted !== undefined);
  const fault = END_FAULTS.find(({ excess }) => {
    return quoted.filter((mention) => excessOf(mention) === excess).length > quoted.length / 2;
  });
  if (fault) {
    const caveat = 'only the text can show whether the starts count from 1';
    const message = `the offsets have ends that are ${fault.cause}; they are corrected (${caveat})`;
    input.warn(quoted[0].sourceLine, message);
    for (const { spans } of mentions) {
      spans[0].end -= fault.excess;
    }
  }
  for (const mention of quoted) {
    const [{ start, end }] = mention.spans;
    if (excessOf(mention) !== 0 && start < end) {
      input.warn(mention.sourceLine, misfitMessage(mention.quoted ?? '', end - start));
    }
  }
}

function excessOf({ spans: [{ start, end }], quoted = '' }: WrittenMention): number {
  return end - start - codePointsIn(quoted);
}

function misfitMessage(quoted: string, length: number): string {
  const covered = counted(length, 'character');
  const difference = `the offsets cover ${covered}, but "${shorten(quoted)}" has ${codePointsIn(quoted)}`;
  const unit = unitGiving(length, quoted);
  const cause = unit ? `; they seem to count ${unit}, which takes the full text to correct` : '';
  return `${difference}${cause}; the offsets are used`;
}

function unitGiving(length: number, quoted: string): string | undefined {
  if (length === quoted.length) {
    return 'UTF-16 units';
  }
  return length === Buffer.byteLength(quoted) ? 'UTF-8 bytes' : undefined;
}

/**
 * Counts the unquoted mentions that start or end inside a word. A few may be intended, so other
 * conventions for ends are tried only if most mentions do.
 */
export class WordCuts {
  private mentions = 0;
  private cuts = 0;

  add(text: string | undefined, written: readonly WrittenMention[]): void {
    if (text !== undefined) {
      this.mentions += written.length;
      this.cuts += written.filter((mention) => cutsWord(text, mention)).length;
    }
  }

  get areUsual(): boolean {
    return this.cuts > this.mentions / 2;
  }

  countingFor(text = ''): Counting {
    const extraConventions = () =>
      this.areUsual ? shifted(declaredConvention(text, 'codePoints'), true) : [];
    return { unit: 'codePoints', extraConventions };
  }
}

function cutsWord(text: string, { spans: [{ start, end }], quoted }: WrittenMention): boolean {
  const isInWord = (at: number) =>
    at > 0 && at < text.length && runTogether(text[at - 1], text[at]);
  return quoted === undefined && (isInWord(start) || isInWord(end));
}
