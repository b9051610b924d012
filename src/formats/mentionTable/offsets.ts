// Checks of a table's offsets that take all its rows, beyond those made for each document.
import { runTogether } from '../../text/characters';
import type { Input } from '../../text/input';
import { codePointsIn, counted, shorten } from '../../text/strings';
import type { Counting, WrittenMention } from '../placing';
import { declaredReading, shifted } from '../readings';

const END_FAULTS = [
  { excess: -1, cause: 'one too low, as inclusive ends are' },
  { excess: 1, cause: 'one too high' },
];

/** Without a text, only the length of the quoted words can show how ends are counted. */
export function checkLengths(mentions: WrittenMention[], input: Input): void {
  const quoted = mentions.filter((mention) => mention.quoted !== undefined);
  const fault = END_FAULTS.find(({ excess }) => {
    return quoted.filter((mention) => excessOf(mention) === excess).length > quoted.length / 2;
  });
  if (fault) {
    const doubt = 'only a column with the full text could show whether the starts count from 1';
    const message = `the offsets have ends that are ${fault.cause}; they are corrected (${doubt})`;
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

interface Placed {
  text?: string;
  written: WrittenMention[];
}

/**
 * Without quotes, an end within a word may be meant. Other conventions for ends are tried only if
 * most of the table's mentions start or end within one.
 */
export function countingFor(documents: Placed[]): (text: string | undefined) => Counting {
  const cuts = documents.flatMap(({ text, written }) =>
    text === undefined ? [] : written.map((mention) => cutsWord(text, mention)),
  );
  const isShifted = cuts.filter(Boolean).length > cuts.length / 2;
  return (text = '') => ({
    unit: 'codePoints',
    moreReadings: () => (isShifted ? shifted(declaredReading(text, 'codePoints'), true) : []),
  });
}

function cutsWord(text: string, { spans: [{ start, end }], quoted }: WrittenMention): boolean {
  const isInWord = (at: number) =>
    at > 0 && at < text.length && runTogether(text[at - 1], text[at]);
  return quoted === undefined && (isInWord(start) || isInWord(end));
}
