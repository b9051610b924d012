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

/** What the dashboard needs an evaluation to work out. */
export const DASHBOARD_REPORT_REQUEST = { details, detailedMeasures: HEADLINE_MEASURES };
