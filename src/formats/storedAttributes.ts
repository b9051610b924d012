// Files from before mentions had attributes hold them in the metadata of the format that they were
// imported from. Reading moves them out, so that no stale copy can outlive an edit.
import type { MentionData, Metadata } from '../model/mention';
import { splitColumns, splitFeatures, type SplitFields } from './attributeFields';
import { takeAttributes } from './bioc/attributes';
import { extrasOf as biocExtrasOf } from './bioc/records';
import { applyAttributes } from './brat/attributes';
import { formatEntry, parseStatements } from './brat/entries';
import { extrasOf as bratExtrasOf } from './brat/extras';
import { orderOf } from './brat/order';
import { isEmpty, isObject, withoutEmpty, type Fields } from './common/fields';

const SPLITS = new Map([
  ['bioc', splitBioc],
  ['webanno', splitWebAnno],
  ['table', splitColumns],
]);

function splitBioc(bioc: Fields): SplitFields {
  const { attributes, extras } = takeAttributes(bioc.infons ? biocExtrasOf({ bioc }) : {});
  return { attributes, others: extras };
}

function splitWebAnno(extras: Fields): SplitFields {
  const { attributes, others } = splitFeatures(isObject(extras.features) ? extras.features : {});
  return { attributes, others: withoutEmpty({ ...extras, features: others }) };
}

/** Moves a mention's attributes out of its metadata. Those that it already has are kept. */
export function liftAttributes(mention: MentionData): void {
  for (const [namespace, extras] of Object.entries(mention.metadata ?? {})) {
    const split = isObject(extras) ? SPLITS.get(namespace)?.(extras) : undefined;
    if (split?.attributes) {
      mention.attributes = { ...split.attributes, ...mention.attributes };
      mention.metadata = { ...mention.metadata, [namespace]: split.others };
      if (isEmpty(split.others)) {
        delete mention.metadata[namespace];
      }
      if (isEmpty(mention.metadata)) {
        delete mention.metadata;
      }
    }
  }
}

/** Moves brat's attribute lines to the mentions. Returns the document's metadata without them. */
export function liftBratAttributes(
  mentions: MentionData[],
  metadata: Metadata | undefined,
): Metadata | undefined {
  const extras = bratExtrasOf(metadata);
  const applied = applyAttributes(mentions, parseStatements(extras.lines), extras.linkPlace);
  if (applied.length === 0) {
    return metadata;
  }
  const moved = new Set(applied.map((each) => formatEntry(each).slice(0, -1)));
  // The order of the lines holds their ids too.
  const keys = orderOf(applied, new Set(applied));
  const keyById = new Map(applied.map(({ id }, index) => [id, keys[index]]));
  const brat = withoutEmpty({
    ...extras,
    lines: extras.lines?.filter((line) => !moved.has(line)),
    order: extras.order?.map((id) => keyById.get(id) ?? id) ?? keys,
  });
  return { ...metadata, brat };
}
