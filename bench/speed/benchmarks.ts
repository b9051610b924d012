import type { Benchmark } from './row';

/** Each is loaded on use, as the editor's brings a browser along. */
export const BENCHMARKS: Record<string, () => Promise<{ benchmark: Benchmark }>> = {
  matching: () => import('./matching'),
  annotate: () => import('./annotate'),
  hpo: () => import('./hpo'),
  'knowledge-base': () => import('./knowledgeBase'),
  largest: () => import('./largest'),
  measures: () => import('./measures'),
  dashboard: () => import('./dashboard'),
  editor: () => import('./editor'),
};
