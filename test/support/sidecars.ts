import { Anchors } from '../../src/text/anchor';
import { emptySidecar, formatSidecar } from '../../src/formats/sidecar';

/**
 * A text and its sidecar, for `makeFolder`. Each decision has `words`, found at their first place,
 * or a list of them for a discontinuous mention, and the fields of a mention or an `id`.
 */
export function annotatedText(name, text, decisions) {
  const anchors = new Anchors(text);
  const records = decisions.map(({ words, id, ...fields }) => {
    const spans = [words].flat().map((part) => {
      return { start: text.indexOf(part), end: text.indexOf(part) + part.length };
    });
    const link = id && { kind: 'concepts', ids: [id] };
    const mention = { status: 'REVIEWED', link, meanings: [], ...fields };
    return { anchor: anchors.create(spans), mention };
  });
  return {
    [name]: text,
    [`${name}.referent.jsonl`]: formatSidecar({ ...emptySidecar(), records }),
  };
}
