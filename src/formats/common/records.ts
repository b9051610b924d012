// Helpers shared by the KAZU and SemText readers.
import type { JSONPath } from 'jsonc-parser';
import * as v from 'valibot';
import type { Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import { checkShape } from '../../io/json';
import { spansKey, type Span } from '../../text/span';
import type { JsonRecord } from '../jsonRecords';
import {
  declaredConvention,
  otherConventions,
  type OffsetConvention,
  type Unit,
} from '../offsetConventions';
import { SplitMetadata } from './additions';

/** A position within a JSON record, with methods that report problems there. */
export class Place {
  constructor(
    readonly input: Input,
    private readonly record: JsonRecord,
    private readonly path: JSONPath = [],
  ) {}

  get line(): number {
    return this.record.lineAt(...this.path);
  }

  at(key: string, index: number): Place {
    return new Place(this.input, this.record, [...this.path, key, index]);
  }

  skip(cause: string): void {
    this.input.skip(this.line, this.path.length > 0 ? `${this.path.join('.')}: ${cause}` : cause);
  }

  warn(message: string): void {
    this.input.warnOnce(this.line, message);
  }

  /** Validates a value. If it is invalid, reports it as skipped and returns undefined. */
  check<Schema extends v.GenericSchema>(
    schema: Schema,
    value: unknown,
  ): v.InferOutput<Schema> | undefined {
    const result = v.safeParse(schema, value);
    if (result.success) {
      for (const key of droppedKeys(value, result.output)) {
        this.warn(`the key "${key}" is left out, as the format does not write it`);
      }
      return result.output;
    }
    const [issue] = result.issues;
    const isOurMessage = issue.kind === 'transformation';
    this.skip(
      isOurMessage
        ? `"${v.getDotPath(issue)}" ${issue.message}`
        : (checkShape(schema, value).fault ?? issue.message),
    );
    return undefined;
  }
}

function droppedKeys(given: unknown, taken: unknown): string[] {
  if (given === taken || taken instanceof SplitMetadata || !isNested(given) || !isNested(taken)) {
    return [];
  }
  return Object.keys(given).flatMap((key) =>
    Object.hasOwn(taken, key) ? droppedKeys(given[key], taken[key]) : [key],
  );
}

function isNested(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Returns the offset convention that placed these mentions, so that sentences can use it too. */
export function conventionOf(text: string, unit: Unit, written: Mention[], placed: Mention[]) {
  const explains = (convention: OffsetConvention) => {
    const found = new Set(
      written.map(({ spans }) => spansKey(spans.map((span) => convention.toText(span, undefined)))),
    );
    return placed.every(({ spans }) => spans.length > 1 || found.has(spansKey(spans)));
  };
  const declared = declaredConvention(text, unit);
  return explains(declared) ? declared : (otherConventions(text, unit).find(explains) ?? declared);
}

/**
 * Places a sentence, clipped to the text. Neither tool checks that sentences end within the text.
 */
export function placeSentence(
  text: string,
  written: Span,
  convention: OffsetConvention,
  place: Place,
): Span {
  const { start, end } = convention.toText(written, undefined);
  if (end > text.length) {
    place.warn('a sentence ends after the text; it is cut short');
  }
  return { start: Math.min(start, text.length), end: Math.min(end, text.length) };
}
