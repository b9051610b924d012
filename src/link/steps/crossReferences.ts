import type { Step } from '../work';

export const addCrossReferences: Step = () => {};
