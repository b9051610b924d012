// The agreement behind a merged gold. It is stored beside the gold's folder, for a release's manifest.
import * as v from 'valibot';
import type { Agreement } from '../../agreement/agreement';
import { verbatimObject } from '../../io/json';
import { readRecords } from '../../io/lineFile';
import { writeAtomically } from '../../io/writer';
import type { ReportProblem } from '../../util/problems';
import { besideGold } from './goldFiles';

const FORMAT = { format: 'referent-agreement', version: 1 };

export const AGREEMENT_SUFFIX = '.agreement.jsonl';

/** The scores are shaped as in `referent agreement --json`. */
const agreementSchema = v.object({
  annotators: v.array(v.string()),
  /** How many texts were merged, and how many of those had one annotator. */
  texts: v.number(),
  singleTexts: v.number(),
  overall: verbatimObject,
  pairs: v.array(verbatimObject),
});

export type GoldAgreement = v.InferOutput<typeof agreementSchema>;

function agreementFileOf(gold: string): string {
  return besideGold(gold, AGREEMENT_SUFFIX.slice(1));
}

/** The agreement at the last merge. Undefined for a corpus that was not merged from annotators. */
export async function readGoldAgreement(
  gold: string,
  report: ReportProblem,
): Promise<GoldAgreement | undefined> {
  const entries =
    gold === '-' ? [] : await readRecords(agreementFileOf(gold), FORMAT, agreementSchema, report);
  return entries.at(-1)?.record;
}

/** Throws at a file of a newer version, which is left as it is. */
export async function writeGoldAgreement(
  gold: string,
  agreement: Omit<GoldAgreement, 'overall' | 'pairs'> & { overall: Agreement; pairs: Agreement[] },
): Promise<void> {
  await readGoldAgreement(gold, () => undefined);
  const lines = [FORMAT, agreement].map((record) => `${JSON.stringify(record)}\n`);
  await writeAtomically(agreementFileOf(gold), lines.join(''));
}
