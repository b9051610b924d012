import type { Detail } from '../evaluate/evaluate';
import { HEADLINE_MEASURES } from './protocol';

const details: Detail[] = [
  'byType',
  'byDocument',
  'intervals',
  'significance',
  'curve',
  'causes',
  'clusters',
  'texts',
];

/** The details and measures that the dashboard needs from an evaluation. */
export const DASHBOARD_REPORT_REQUEST = { details, detailedMeasures: HEADLINE_MEASURES };
