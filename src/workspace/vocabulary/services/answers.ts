// The answers of the Reconciliation API 0.2. They come from anyone, so each text is cleaned and cut
// to a length, and an item that does not fit is left out.
import * as v from 'valibot';
import { addressFault } from '../../../io/http';
import { parseJsonLine } from '../../../io/json';
import { shorten } from '../../../util/strings';

const MAX_ID_LENGTH = 500;
const MAX_NAME_LENGTH = 300;
const MAX_DESCRIPTION_LENGTH = 1000;
const MAX_ITEMS = 500;

/** Control characters, and the marks that reverse the direction of the text after them. */
const INVISIBLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** A part that is missing or malformed is undefined. */
function ifValid<Schema extends v.GenericSchema>(schema: Schema) {
  return v.optional(v.fallback(v.optional(schema), undefined));
}

function validItems<Schema extends v.GenericSchema>(schema: Schema) {
  return v.pipe(
    v.array(v.unknown()),
    v.transform((items) =>
      items.slice(0, MAX_ITEMS).flatMap((item): v.InferOutput<Schema>[] => {
        const parsed = v.safeParse(schema, item);
        return parsed.success ? [parsed.output] : [];
      }),
    ),
  );
}

/** Services that front a table send numbers as they are. */
const textOrNumber = v.pipe(v.union([v.string(), v.number()]), v.transform(String));

function textUpTo(limit: number) {
  return v.pipe(
    textOrNumber,
    v.transform((text) => shorten(text.replace(INVISIBLE, ' '), limit)),
    v.nonEmpty(),
  );
}

const id = v.pipe(
  textOrNumber,
  v.trim(),
  v.nonEmpty(),
  v.maxLength(MAX_ID_LENGTH),
  v.check((text) => !/\p{C}/u.test(text)),
);
const name = textUpTo(MAX_NAME_LENGTH);
const description = textUpTo(MAX_DESCRIPTION_LENGTH);

/** A type or a property. */
const namedSchema = v.union([
  v.object({ id, name: ifValid(name) }),
  v.pipe(
    id,
    v.transform((bare) => ({ id: bare, name: undefined })),
  ),
]);

export const entitySchema = v.pipe(
  v.object({
    id,
    name,
    description: ifValid(description),
    type: ifValid(validItems(namedSchema)),
    notable: ifValid(validItems(namedSchema)),
  }),
  v.transform(({ type, notable, ...rest }) => ({ ...rest, types: type ?? notable ?? [] })),
);

export type Entity = v.InferOutput<typeof entitySchema>;

const endpoint = v.pipe(
  v.object({ service_url: v.optional(v.string(), ''), service_path: v.optional(v.string(), '') }),
  v.transform(({ service_url, service_path }) => service_url + service_path),
);

const template = v.pipe(v.string(), v.maxLength(MAX_ID_LENGTH));

export const manifestSchema = v.object({
  name: v.string(),
  versions: ifValid(validItems(textUpTo(10))),
  identifierSpace: ifValid(template),
  view: ifValid(v.object({ url: v.pipe(template, v.includes('{{id}}')) })),
  batchSize: ifValid(v.pipe(v.number(), v.integer(), v.minValue(1))),
  defaultTypes: ifValid(validItems(namedSchema)),
  suggest: ifValid(v.object({ entity: ifValid(endpoint) })),
  extend: ifValid(v.object({ propose_properties: ifValid(endpoint) })),
});

export type Manifest = v.InferOutput<typeof manifestSchema>;

/** The answer to a suggest query, or to one query of a batch. */
export const resultSchema = v.object({ result: validItems(entitySchema) });

export const proposalSchema = v.object({ properties: validItems(namedSchema) });

const valuesSchema = validItems(v.object({ str: textOrNumber }));

export const extensionSchema = v.object({
  rows: v.record(v.string(), ifValid(v.record(v.string(), ifValid(valuesSchema)))),
});

/** Throws an error with a message for the user. */
export function parseAnswer<Schema extends v.GenericSchema>(schema: Schema, body: string) {
  const parsed = parseJsonLine(schema, body);
  if (parsed.fault !== undefined) {
    const cause = /^\s*</.test(body) ? 'it is a web page' : shorten(parsed.fault, 100);
    throw new Error(`the answer does not follow the Reconciliation API: ${cause}`);
  }
  return parsed.value;
}

/** The page that shows an entity. */
export function pageOf({ view }: Manifest, entityId: string): string | undefined {
  // Where ids are addresses, the template is the bare id.
  const isBare = view?.url === '{{id}}';
  return webAddress(
    isBare ? entityId : view?.url.replaceAll('{{id}}', encodeURIComponent(entityId)),
  );
}

/** Many services give an identifier space that is no prefix of addresses. Their pages do as well. */
export function uriOf(manifest: Manifest, entityId: string): string | undefined {
  const space = manifest.identifierSpace ?? '';
  const inSpace = /[/#]$/.test(space) ? webAddress(space + encodeURI(entityId)) : undefined;
  return webAddress(entityId) ?? inSpace ?? pageOf(manifest, entityId);
}

function webAddress(address: string | undefined): string | undefined {
  return address === undefined || /\p{C}/u.test(address) || addressFault(address)
    ? undefined
    : address;
}
