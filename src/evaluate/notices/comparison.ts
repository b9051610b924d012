import { canonicalId, prefixNote } from '../../kb/idRules';
import { splitId } from '../../kb/ids';
import { extent } from '../../text/span';
import { compareText, counted } from '../../util/strings';
import { align, type Pair } from '../align';
import type { Annotation } from '../annotations';
import { prepareMentions, type PreparedMentions, type ScoringOptions } from '../prepare';
import { sharesClasses } from '../classes';
import { classNamesOf, type Corpus } from '../corpus';
import { hasDecisions } from '../judged';
import { hasOnlyClasses } from '../labels';
import type { TypeWeights } from '../measures/sets';
import type { Notice } from '../report';
import { findOffsetError } from '../shiftedOffsets';
import { documentsNamed, examples, info, sideNotices, warning } from './notice';

/** The gold and one system, both as read and as prepared for scoring. */
interface Comparison {
  gold: Corpus;
  system: Corpus;
  sides: PreparedMentions<ScoringOptions>;
  pairs: Pair[];
  typeWeights?: TypeWeights;
  /** Whether scores by class were requested. */
  hasBreakdown?: boolean;
}

const COMPARISON_CHECKS: ((comparison: Comparison) => Notice | undefined)[] = [
  checkRoles,
  checkSharedDocuments,
  checkOffsets,
  checkShift,
  checkIds,
  notePrefixes,
  noteClassSpellings,
  noteInferredClasses,
  noteInferredParts,
  checkAbsentClasses,
  checkTypeWeights,
  noteAbsentAttributes,
];

/** Returns the warnings and notes about comparing one system with the gold. */
export function comparisonNotices(comparison: Comparison): Notice[] {
  const { system, sides } = comparison;
  const { rules: options, trimmed } = sides;
  return [
    ...sideNotices({
      corpus: system,
      scored: sides.system.length > 0 ? sides.system : sides.misplaced,
      trimmed: trimmed.system,
      options,
      classesOnly: hasOnlyClasses(sides.gold),
    }),
    ...COMPARISON_CHECKS.map((check) => check(comparison)),
  ].filter((notice) => notice !== undefined);
}

/** Warns if the gold and the system look swapped, which would swap precision and recall. */
function checkRoles({ gold, system, sides }: Comparison) {
  const ask = (sign: string) => warning(`${sign}. Are they swapped? The gold comes first.`);
  if (hasDecisions(gold)) {
    return undefined;
  }
  if (hasVaryingScores(sides.gold) && sides.system.length > 0 && !hasVaryingScores(sides.system)) {
    return ask(`The gold's links have confidence scores, and those of ${system.name} do not`);
  }
  const isAllDecided = sides.system.every(({ mention }) => mention.status === 'REVIEWED');
  return isAllDecided && sides.system.length > 0
    ? ask(`A person has reviewed every mention of ${system.name}, and the gold records no review`)
    : undefined;
}

function hasVaryingScores(side: Annotation[]): boolean {
  const scoreOf = ({ mention }: Annotation) => mention.provenance?.confidence ?? 1;
  return side.some((annotation) => scoreOf(annotation) !== scoreOf(side[0]));
}

function checkSharedDocuments({ gold, system, sides: { unjudged } }: Comparison) {
  const omitted = new Set(unjudged.inGold);
  const goldIds = [...gold.documents.keys()].filter((id) => !omitted.has(id));
  const goldOnly = goldIds.filter((id) => !system.documents.has(id));
  const systemOnly = [...system.documents.keys()].filter((id) => !gold.documents.has(id));
  if (!goldIds.length || !system.documents.size || (!goldOnly.length && !systemOnly.length)) {
    return undefined;
  }
  const shared = goldIds.length - goldOnly.length;
  const isLeftOut = unjudged.inSystem.length > 0;
  const onlyIn = (name: string, ids: string[], consequence: string) =>
    ids.length === 0 ? '' : ` Only ${name} has ${documentsNamed(ids)}, ${consequence}.`;
  const message =
    `${system.name} shares ${counted(shared, 'document')} with the gold.` +
    onlyIn('the gold', goldOnly, 'whose mentions count as missing') +
    onlyIn(
      'the system',
      systemOnly,
      isLeftOut ? 'left out as unjudged' : 'whose mentions count as extra',
    );
  const lacksMany = goldOnly.length >= shared;
  if (lacksMany && systemOnly.length > 0) {
    return warning(`${message} Do both sides name documents alike?`);
  }
  if (!isLeftOut && systemOnly.length >= shared && systemOnly.length > 0) {
    return warning(`${message} Is the gold a sample?`, { kind: 'goldDocuments' });
  }
  return lacksMany ? warning(message) : info(message);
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

function checkShift({ gold, system, sides, pairs }: Comparison) {
  // Check the untrimmed spans, because trimming hides a shift where a space follows the mention.
  const written =
    sides.trimmed.system > 0 && prepareMentions(gold, system, { ...sides.rules, literal: true });
  const offsetError = written
    ? findOffsetError(written, align(written))
    : findOffsetError(sides, pairs);
  return (
    offsetError &&
    warning(
      `The offsets of ${system.name} look shifted. It seems that ${offsetError.cause}: ` +
        `that explains ${Math.round(100 * offsetError.share)}% of the gold spans that it misses.`,
    )
  );
}

function checkIds({ system, sides }: Comparison) {
  const { knowledgeBase, ignorePrefixes, exactIds } = sides.rules;
  const goldIds = idsOf(sides.gold);
  const systemIds = idsOf(sides.system);
  const unmatched = [...systemIds].filter((id) => !goldIds.has(id)).sort(compareText);

  const bare = (id: string) => canonicalId(id, { knowledgeBase, ignorePrefixes: true });
  const goldByBareId = new Map([...goldIds].sort(compareText).map((id) => [bare(id), id]));
  const alike =
    ignorePrefixes || exactIds ? [] : unmatched.filter((id) => goldByBareId.has(bare(id)));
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
  return note === undefined ? undefined : info(`${system.name}: ${note}`);
}

function idsOf(annotations: Annotation[]): Set<string> {
  const all = new Set<string>();
  annotations.forEach(({ ids }) => ids.forEach((id) => all.add(id)));
  return all;
}

function noteClassSpellings({ system, sides: { respellings } }: Comparison) {
  const pairs = Array.from(respellings, ([written, usual]) => `"${written}" is "${usual}"`);
  return pairs.length > 0
    ? info(`Spellings of one class count as one in scoring ${system.name}: ${examples(pairs)}.`)
    : undefined;
}

function noteInferredClasses({ gold, system, sides }: Comparison) {
  const { className, literal } = sides.rules;
  if (className === undefined || system.documents.size === 0) {
    return undefined;
  }
  const names = classNamesOf(system);
  const rule =
    'A mention is left out if the gold or the knowledge base gives its span or its concept ' +
    `another class than ${className}. The others are scored.`;
  if (names.length === 0) {
    return info(`${system.name} names no classes. ${rule}`);
  }
  if (!literal && !sharesClasses(gold, system)) {
    return warning(
      `None of the classes of ${system.name} (${examples(names)}) is the gold's. ${rule}`,
    );
  }
  return sides.system.some(({ mention }) => mention.className === undefined)
    ? info(`${system.name} names no class for some mentions. ${rule}`)
    : undefined;
}

function noteInferredParts({ system, sides, hasBreakdown }: Comparison) {
  const { infersClasses, rules } = sides;
  const message =
    `${system.name} names none of the gold's classes. In the scores by class, each of its mentions ` +
    'has the class that the gold or the knowledge base gives its span or its concept.';
  return hasBreakdown && infersClasses && rules.className === undefined && sides.system.length > 0
    ? { ...info(message), about: 'byType' as const }
    : undefined;
}

function checkAbsentClasses({ gold, system, sides }: Comparison) {
  if (sides.rules.className !== undefined) {
    return undefined;
  }
  const [inGold, inSystem] = [gold, system].map(
    (corpus) => new Set(classNamesOf(corpus).map((name) => sides.respellings.get(name) ?? name)),
  );
  const shared = [...inGold].filter((name) => inSystem.has(name));
  const absent = [...inGold].filter((name) => !inSystem.has(name));
  if (absent.length === 0 || inSystem.size === 0) {
    return undefined;
  }
  if (shared.length === 0) {
    return info(
      `${system.name} (${examples(inSystem)}) and the gold (${examples(inGold)}) have no class ` +
        'in common, which counts in the typed measures.',
    );
  }
  return warning(
    `The gold has classes that ${system.name} never outputs (${examples(absent)}). ` +
      'Their mentions count towards its recall.',
    { kind: 'className', classNames: shared },
  );
}

function noteAbsentAttributes({ system, sides }: Comparison) {
  const hasAttributes = ({ mention }: Annotation) => mention.attributes !== undefined;
  const message = `${system.name} gives no attributes. Each is scored as its default, or as missing.`;
  return sides.gold.some(hasAttributes) &&
    sides.system.length > 0 &&
    !sides.system.some(hasAttributes)
    ? info(message)
    : undefined;
}

function checkTypeWeights({ gold, system, typeWeights }: Comparison) {
  const [inGold, inSystem] = [gold, system].map((corpus) => new Set(classNamesOf(corpus)));
  if (!typeWeights || typeWeights.some((row) => inGold.has(row.gold) && inSystem.has(row.system))) {
    return undefined;
  }
  return warning(
    `No row of the type weights has a class of the gold (${examples(inGold)}) and then one of ` +
      `${system.name} (${examples(inSystem)}), so they change nothing.`,
  );
}
