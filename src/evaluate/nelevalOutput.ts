import type { Pair } from './align';
import type { Annotation } from './annotations';
import type { Breakdown } from './measures/breakdown';
import { COUNT_NAMES, RATIO_NAMES, type Score } from './measures/score';
import { OUTCOMES } from './outcomes';
import type { SystemReport } from './report';

// Prints scores and outcomes in neleval's formats, for scripts that parse its output.

interface TabOptions {
  /** The measures whose counts have decimals. */
  fractional: ReadonlySet<string>;
  /** Prints only the averages of a breakdown. */
  overall?: boolean;
}

/** Formats scores as `neleval evaluate` does. */
export function formatTab(
  { measures, byType, byDocument }: SystemReport,
  options: TabOptions,
): string {
  const plain = Object.entries(measures).map(([name, score]) =>
    rowOf(name, score, options.fractional.has(name)),
  );
  const grouped = [
    ...breakdownRows('type', byType, options),
    ...breakdownRows('docid', byDocument, options),
  ];
  const rows = (byType || byDocument ? grouped : plain).sort((a, b) => (a.name < b.name ? -1 : 1));
  return [
    'ptp\tfp\trtp\tfn\tprecis\trecall\tfscore\tmeasure',
    ...rows.map(({ line }) => line),
    '',
  ].join('\n');
}

function breakdownRows(
  field: string,
  breakdown: Breakdown | undefined,
  { fractional, overall }: TabOptions,
) {
  const rowsOf = (value: string, scores: Record<string, Score> = {}, isMean = false) =>
    Object.entries(scores).map(([name, score]) =>
      rowOf(`${name};${field}=${value}`, score, isMean || fractional.has(name)),
    );
  const parts = overall ? [] : (breakdown?.parts.filter(({ inGold }) => inGold) ?? []);
  return [
    ...parts.flatMap(({ name, measures }) => rowsOf(asciiJson(name), measures)),
    ...rowsOf('<macro>', breakdown?.macro, true),
    ...rowsOf('<micro>', breakdown?.micro),
  ];
}

function rowOf(name: string, score: Score, isFractional: boolean) {
  const counts = COUNT_NAMES.map((column) =>
    isFractional ? threeDecimals(score[column]) : score[column],
  );
  const ratios = RATIO_NAMES.map((column) => threeDecimals(score[column]));
  return { name, line: [...counts, ...ratios, name].join('\t') };
}

/** Rounds half to even, as Python does. Only odd multiples of 1/16 are exact ties. */
export function threeDecimals(value: number): string {
  const isTie = (value * 16) % 2 === 1;
  return (isTie ? (2 * Math.round(value * 500)) / 1000 : value).toFixed(3);
}

function asciiJson(value: string | null): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Formats pairs as `neleval analyze` does: outcome, document, gold link and system link. */
export function analyzeLines(pairs: readonly Pair[]): string[] {
  const cell = (side: string, annotation: Annotation | undefined) => {
    if (!annotation) {
      return '';
    }
    const ids = annotation.ids.join('|');
    return ids === '' ? `${side}NIL` : `${side}"${ids}"`;
  };
  return pairs.map(({ outcome, subject, gold, system }) =>
    [outcome, subject.document.id, cell('g', gold), cell('s', system)]
      .map((text) => text.replace(/\s/g, ' '))
      .join('\t'),
  );
}

/** Counts those lines by outcome, most frequent first, as `neleval analyze -s` does. */
export function summarizeLines(lines: readonly string[]): string[] {
  return OUTCOMES.map((label) => ({
    label,
    count: lines.filter((line) => line.startsWith(`${label}\t`)).length,
  }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ label, count }) => `${count}\t${label}`);
}
