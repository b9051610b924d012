import type { Step } from '../work';

export const map: Step = () => {};
