import { SIDECAR_SUFFIX } from '../formats/sidecar';
import { canonicalId, prefixNote } from '../kb/idRules';
import { splitId } from '../kb/ids';
import { isDecided } from '../model/mention';
import { extent } from '../text/span';
import { compareText, counted } from '../text/strings';
import type { Pair } from './align';
import type { Annotation, PreparedSides, ScoringOptions } from './annotations';
import { classNamesOf, type Corpus, documentsOf, documentWithText, mentionsOf } from './corpus';
import type { Notice } from './report';
import { findOffsetSlip } from './shiftedOffsets';

/** The gold and one system, before and after the mentions that count were picked out. */
interface Comparison {
  gold: Corpus;
  system: Corpus;
  sides: PreparedSides;
  pairs: Pair[];
  options: ScoringOptions;
}

const COMPARISON_CHECKS: ((comparison: Comparison) => Notice | undefined)[] = [
  checkSharedDocuments,
  checkTexts,
  checkOffsets,
  checkShift,
  checkIds,
  notePrefixes,
  checkClasses,
];

export function comparisonNotices(comparison: Comparison): Notice[] {
  const { system, sides, options } = comparison;
  return [
    checkEmpty(system, sides.system.length, options),
    checkRepeats(system),
    ...COMPARISON_CHECKS.map((check) => check(comparison)),
  ].filter((notice) => notice !== undefined);
}

export function goldNotices(gold: Corpus, scored: number, options: ScoringOptions): Notice[] {
  return [
    checkEmpty(gold, scored, options),
    checkRepeats(gold),
    checkUnsure(gold),
    checkUndecided(gold),
  ].filter((notice) => notice !== undefined);
}

function warning(message: string, remedy?: Notice['remedy']): Notice {
  return { severity: 'warning', message, remedy };
}

function info(message: string): Notice {
  return { severity: 'info', message };
}

function examples(names: Iterable<string>, limit = 3): string {
  const sorted = [...new Set(names)].sort(compareText);
  return [...sorted.slice(0, limit), ...(sorted.length > limit ? ['…'] : [])].join(', ');
}

function checkEmpty(corpus: Corpus, scored: number, { className }: ScoringOptions) {
  if (scored > 0) {
    return undefined;
  }
  const which = className === undefined ? 'to score' : `of the class ${className}`;
  return warning(`${corpus.name} has no mentions ${which}, so every score against it is 0.`);
}

function checkRepeats({ name, documents }: Corpus) {
  const ids = [...documents].filter(([, copies]) => copies.length > 1).map(([id]) => id);
  if (ids.length === 0) {
    return undefined;
  }
  const repeated = `${counted(ids.length, 'document')} (${examples(ids)})`;
  return info(`${name} repeats ${repeated}. The copies are merged, and equal mentions count once.`);
}

function checkUnsure(gold: Corpus) {
  const count = mentionsOf(gold).filter(({ status }) => status === 'NOT_SURE').length;
  if (count === 0) {
    return undefined;
  }
  const spans = counted(count, 'span');
  return info(`${gold.name} marks ${spans} as not sure. Such spans are left out on both sides.`);
}

/** Only sidecars record who decided. Other formats give every mention a machine's status. */
function checkUndecided(gold: Corpus) {
  const count = documentsOf(gold)
    .filter(({ source }) => source?.annotationPath?.endsWith(SIDECAR_SUFFIX))
    .flatMap(({ mentions }) => mentions)
    .filter((mention) => !isDecided(mention)).length;
  if (count === 0) {
    return undefined;
  }
  const suggestions = counted(count, 'suggestion');
  return warning(`${gold.name} holds ${suggestions} that nobody has reviewed, scored as gold.`);
}

function checkSharedDocuments({ gold, system }: Comparison) {
  const goldIds = [...gold.documents.keys()];
  const systemIds = [...system.documents.keys()];
  const shared = goldIds.filter((id) => system.documents.has(id)).length;
  const goldOnly = goldIds.filter((id) => !system.documents.has(id));
  const systemOnly = systemIds.filter((id) => !gold.documents.has(id));
  if (!goldIds.length || !systemIds.length || (!goldOnly.length && !systemOnly.length)) {
    return undefined;
  }
  const onlyIn = (name: string, ids: string[], outcome: string) =>
    ids.length === 0
      ? ''
      : ` Only ${name} has ${counted(ids.length, 'document')} (${examples(ids)}),` +
        ` whose mentions count as ${outcome}.`;
  const message =
    `${system.name} shares ${counted(shared, 'document')} with the gold.` +
    onlyIn('the gold', goldOnly, 'missing') +
    onlyIn('the system', systemOnly, 'extra');
  const sharesFew = shared <= Math.max(goldIds.length, systemIds.length) / 2;
  return sharesFew ? warning(`${message} Do both sides name documents alike?`) : info(message);
}

function checkTexts({ gold, system }: Comparison) {
  const differing = [...gold.documents].flatMap(([id, goldCopies]) => {
    const copies = [...goldCopies, ...(system.documents.get(id) ?? [])];
    if (copies.every(({ text }) => text === copies[0].text)) {
      return [];
    }
    // Formats join a title to its abstract with a space or a line break, which moves no offset.
    const texts = copies.flatMap(({ text }) => text?.replace(/\s/g, ' ').trimEnd() ?? []);
    return documentWithText(system, id) && new Set(texts).size > 1 ? [id] : [];
  });
  if (differing.length === 0) {
    return undefined;
  }
  return warning(
    `The text of ${counted(differing.length, 'document')} (${examples(differing)}) differs ` +
      `between ${system.name} and the gold, so equal offsets may not mean the same words.`,
  );
}

function checkOffsets({ system, sides }: Comparison) {
  const outside = sides.gold
    .concat(sides.system)
    .filter(
      ({ document, mention }) => extent(mention.spans).end > (document.text?.length ?? Infinity),
    );
  if (outside.length === 0) {
    return undefined;
  }
  const ids = examples(outside.map(({ document }) => document.id));
  return warning(
    `${system.name} and the gold may count offsets in different texts: the text ends before ` +
      `${counted(outside.length, 'mention')} (in ${ids}).`,
  );
}

function checkShift({ system, sides, pairs }: Comparison) {
  const slip = findOffsetSlip(sides, pairs);
  return (
    slip &&
    warning(
      `The offsets of ${system.name} look shifted. It seems that ${slip.cause}: ` +
        `that explains ${Math.round(100 * slip.share)}% of the gold spans that it misses.`,
    )
  );
}

function checkIds({ system, sides, options }: Comparison) {
  const goldIds = idsOf(sides.gold);
  const systemIds = idsOf(sides.system);
  const unmatched = [...systemIds].filter((id) => !goldIds.has(id)).sort(compareText);

  const bare = (id: string) => canonicalId(id, { ...options, ignorePrefixes: true });
  const goldByBareId = new Map([...goldIds].sort(compareText).map((id) => [bare(id), id]));
  const alike = options.ignorePrefixes ? [] : unmatched.filter((id) => goldByBareId.has(bare(id)));
  if (alike.length > 0) {
    return warning(
      `${system.name} differs from the gold only by a prefix in ${counted(alike.length, 'id')}, ` +
        `such as ${alike[0]} and ${goldByBareId.get(bare(alike[0]))}. Such links count as wrong.`,
      { kind: 'ignorePrefixes' },
    );
  }
  const namespaceOf = (id: string) => splitId(id).namespace;
  const goldNamespaces = new Set([...goldIds].map(namespaceOf));
  const foreign = unmatched.filter((id) => !goldNamespaces.has(namespaceOf(id)));
  if (goldIds.size > 0 && systemIds.size > 0 && unmatched.length === systemIds.size) {
    return warning(
      `${system.name} (${examples(systemIds)}) and the gold (${examples(goldIds)}) have no id ` +
        'in common. Do they link to the same knowledge base?',
    );
  }
  if (goldIds.size > 0 && foreign.length > systemIds.size / 2) {
    return warning(
      `Most ids of ${system.name} (${examples(foreign)}) are in namespaces that the gold ` +
        `(${examples(goldIds)}) does not use. Does it link to another knowledge base?`,
    );
  }
  return undefined;
}

function notePrefixes({ system, sides }: Comparison) {
  const note = prefixNote(sides.rules);
  return note === undefined ? undefined : info(`${system.name} against the gold: ${note}`);
}

function idsOf(annotations: Annotation[]): Set<string> {
  const all = new Set<string>();
  annotations.forEach(({ ids }) => ids.forEach((id) => all.add(id)));
  return all;
}

function checkClasses({ gold, system, sides, options }: Comparison) {
  const systemClasses = classNamesOf(system);
  if (options.className !== undefined) {
    return systemClasses.length === 0 && sides.system.length > 0
      ? info(`${system.name} names no classes, so all of its mentions are scored.`)
      : undefined;
  }
  const goldClasses = classNamesOf(gold);
  const shared = goldClasses.filter((name) => systemClasses.includes(name));
  const absent = goldClasses.filter((name) => !systemClasses.includes(name));
  if (shared.length === 0 || absent.length === 0) {
    return undefined;
  }
  return warning(
    `The gold has classes that ${system.name} never outputs (${examples(absent)}). ` +
      'Their mentions count towards its recall.',
    { kind: 'className', classNames: shared },
  );
}
