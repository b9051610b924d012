/** Longer arrays are serialised in batches of this many items. */
const BATCH = 200;

/**
 * Yields the result of `JSON.stringify` in pieces. A large report as one string would be copied
 * several times while it is written, and could exceed V8's maximum string length.
 */
export function* jsonParts(value: unknown): Generator<string> {
  if (Array.isArray(value)) {
    yield '[';
    yield* value.length > BATCH ? batchesOf(value) : itemsOf(value);
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    yield '{';
    yield* entriesOf(value);
    yield '}';
  } else {
    yield JSON.stringify(value ?? null);
  }
}

function* batchesOf(items: unknown[]): Generator<string> {
  for (let from = 0; from < items.length; from += BATCH) {
    const list = JSON.stringify(items.slice(from, from + BATCH));
    yield from > 0 ? ',' : '';
    yield list.slice(1, -1);
  }
}

function* itemsOf(items: unknown[]): Generator<string> {
  for (const [index, item] of items.entries()) {
    yield index > 0 ? ',' : '';
    yield* jsonParts(item);
  }
}

function* entriesOf(object: object): Generator<string> {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  for (const [index, [key, value]] of entries.entries()) {
    yield `${index > 0 ? ',' : ''}${JSON.stringify(key)}:`;
    yield* jsonParts(value);
  }
}
