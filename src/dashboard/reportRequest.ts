import type { Detail } from '../evaluate/evaluate';
import { HEADLINE_MEASURES } from './protocol';

const details: Detail[] = [
  'byType',
  'byDocument',
  'intervals',
  'significance',
  'curve',
  'causes',
  'findings',
  'clusters',
  'texts',
];

/** The details and measures that the dashboard needs from an evaluation. */
export const DASHBOARD_REPORT_REQUEST = { details, detailedMeasures: HEADLINE_MEASURES };

/** What a kept run needs. */
export const HISTORY_REPORT_REQUEST = { ...DASHBOARD_REPORT_REQUEST, details: ['causes' as const] };
