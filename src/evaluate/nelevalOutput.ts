import type { Pair } from './align';
import type { Annotation } from './annotations';
import type { Breakdown } from './measures/breakdown';
import { COUNT_NAMES, RATIO_NAMES, type Score } from './measures/score';
import { OUTCOMES, type SystemReport } from './report';

// Scores and outcomes as neleval prints them, for the scripts that read its output.

export interface TabOptions {
  /** The measures whose counts have decimals. */
  fractional: ReadonlySet<string>;
  /** Of a breakdown, only the averages. */
  overall?: boolean;
}

/** What `neleval evaluate` prints. */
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

/** As Python rounds: an exact tie, which only odd sixteenths are, goes to the even digit. */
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

/** The lines of `neleval analyze`: label, document, gold and system. */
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

/** What `neleval analyze -s` prints for those lines: the largest count first. */
export function summarizeLines(lines: readonly string[]): string[] {
  return OUTCOMES.map((label) => ({
    label,
    count: lines.filter((line) => line.startsWith(`${label}\t`)).length,
  }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ label, count }) => `${count}\t${label}`);
}
