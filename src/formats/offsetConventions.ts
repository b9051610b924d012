// The conventions by which tools count offsets, which often differ from a format's specification.
import { shiftSpan } from '../text/edits';
import { Offsets } from '../text/offsets';
import { countLeading, type Span } from '../text/span';
import { counted } from '../util/strings';

export type Unit = 'codePoints' | 'utf16' | 'bytes';

/** One way to convert a file's offsets to spans of the text. */
export interface OffsetConvention {
  /** Completes the sentence "the offsets …" in a warning. */
  cause: string;
  /** `origin` is where the mention's sentence or passage starts in the text, if it has one. */
  toText(written: Span, origin: number | undefined): Span;
}

const UNIT_NAMES: Record<Unit, string> = {
  codePoints: 'code points',
  utf16: 'UTF-16 units',
  bytes: 'UTF-8 bytes',
};

/** Returns the convention that simply counts in `unit`. */
export function declaredConvention(text: string, unit: Unit): OffsetConvention {
  const cause = `count ${UNIT_NAMES[unit]}`;
  if (unit === 'codePoints') {
    const offsets = new Offsets(text, unit);
    return { cause, toText: (written) => offsets.fromFile(written) };
  }
  if (unit === 'utf16') {
    return { cause, toText: ({ start, end }) => ({ start, end }) };
  }
  return conventionByWidth(cause, text, (character) => Buffer.byteLength(character));
}

/** Builds a convention in which each code point counts as `widthOf` positions. */
export function conventionByWidth(
  cause: string,
  text: string,
  widthOf: (character: string, index: number) => number,
): OffsetConvention {
  const written = [0];
  const actual = [0];
  let index = 0;
  for (const character of text) {
    written.push(written[written.length - 1] + widthOf(character, index));
    index += character.length;
    actual.push(index);
  }
  const toText = (offset: number) => {
    const next = countLeading(written.length, (at) => written[at] < offset);
    return next < actual.length ? actual[next] : text.length + offset - written[next - 1];
  };
  return { cause, toText: ({ start, end }) => ({ start: toText(start), end: toText(end) }) };
}

/**
 * Lists conventions with other units, and with other line break widths if the text has line breaks.
 */
export function otherConventions(text: string, declared: Unit): OffsetConvention[] {
  const units = (['codePoints', 'utf16', 'bytes'] as const).filter((unit) => unit !== declared);
  const conventions = units.map((unit) => ({
    ...declaredConvention(text, unit),
    cause: `count ${UNIT_NAMES[unit]}, not ${UNIT_NAMES[declared]}`,
  }));
  for (const unit of new Set([declared, 'codePoints', 'utf16'] as const)) {
    const inUnit = unit === declared ? '' : ` and count ${UNIT_NAMES[unit]}`;
    conventions.push(...lineBreakConventions(text, unit, inUnit));
  }
  return conventions;
}

function lineBreakConventions(text: string, unit: Unit, inUnit: string): OffsetConvention[] {
  const widthOf = (character: string) =>
    unit === 'bytes' ? Buffer.byteLength(character) : unit === 'utf16' ? character.length : 1;
  const conventions: OffsetConvention[] = [];
  if (text.includes('\r\n')) {
    conventions.push(
      conventionByWidth(`count CRLF as one character${inUnit}`, text, (character, index) =>
        character === '\r' && text[index + 1] === '\n' ? 0 : widthOf(character),
      ),
    );
  }
  if (/(?<!\r)\n/.test(text)) {
    conventions.push(
      conventionByWidth(`count each line break as CRLF${inUnit}`, text, (character, index) =>
        character === '\n' && text[index - 1] !== '\r' ? 2 : widthOf(character),
      ),
    );
  }
  return conventions;
}

const SHIFTS = [
  { start: 0, end: 1, cause: 'have ends that are one too low, as inclusive ends are' },
  { start: 0, end: -1, cause: 'have ends that are one too high' },
  { start: -1, end: -1, cause: 'count from 1, or count a byte-order mark' },
  { start: -1, end: 0, cause: 'count from 1, with inclusive ends' },
];

/** Lists variants of a convention that count from 1 or have ends that are off by one. */
export function shifted(convention: OffsetConvention, isDeclared: boolean): OffsetConvention[] {
  return SHIFTS.map((shift) => ({
    cause: isDeclared ? shift.cause : `${convention.cause}, and ${shift.cause}`,
    toText: ({ start, end }, origin) =>
      convention.toText({ start: start + shift.start, end: end + shift.end }, origin),
  }));
}

/** Returns a variant of a convention with all offsets moved by a constant distance. */
export function movedBy(convention: OffsetConvention, distance: number): OffsetConvention {
  const far = `${counted(Math.abs(distance), 'character')} ${distance < 0 ? 'after' : 'before'}`;
  return {
    cause: `do not cover the quoted words, but all lie ${far} them`,
    toText: (written, origin) => shiftSpan(convention.toText(written, origin), distance),
  };
}

/** Returns the convention in which offsets restart in each sentence or passage. */
export function relativeConvention(
  text: string,
  unit: Unit,
  isDeclared: boolean,
): OffsetConvention {
  const inUnit = isDeclared ? '' : ` and count ${UNIT_NAMES[unit]}`;
  return {
    cause: `start again in each sentence or passage${inUnit}`,
    toText: (written, origin = 0) => {
      // One position is at most two UTF-16 units, so the span cannot reach beyond this slice.
      const stretch = text.slice(origin, origin + 2 * written.end);
      const { start, end } = declaredConvention(stretch, unit).toText(written, undefined);
      return { start: origin + start, end: origin + end };
    },
  };
}
