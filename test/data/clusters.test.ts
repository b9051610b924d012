import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { itMatchesErEvaluation } from '../unit/evaluate/clustersOracle';

const oracles = path.join(process.env.REFERENT_DATA, '../oracles/er-evaluation');

(existsSync(oracles) ? describe : describe.skip)('clusters against ER-Evaluation', () => {
  for (const name of existsSync(oracles) ? readdirSync(oracles) : []) {
    itMatchesErEvaluation(path.join(oracles, name));
  }
});
