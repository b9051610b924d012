import type { Step } from '../work';

export const disambiguate: Step = () => {};
