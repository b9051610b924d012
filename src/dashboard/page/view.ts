import type { ChangeKind } from '../changes';
import type { Filters } from '../filters';
import type { Grouping } from '../groups';
import { restore, store } from './host';

export const TABS = [
  'Overview',
  'Errors',
  'Suspects',
  'Document',
  'Compare',
  'History',
  'Corrections',
  'Clusters',
  'Tree',
  'Disparities',
] as const;
export type Tab = (typeof TABS)[number];

export type AnalysisView = 'Clusters' | 'Tree' | 'Disparities';

/** The index of a system in this evaluation, or the `runKey` of a kept run. */
export type RunKey = number | string;

/** The UI state. It is saved, so it survives hiding the tab and reloading the window. */
export interface View {
  tab: Tab;
  /** Where the Analysis tab was left. */
  analysis?: AnalysisView;
  system: number;
  filters: Filters;
  /** Whether the Overview's further breakdowns are unfolded. */
  showsBreakdowns?: boolean;
  grouping?: Grouping;
  openGroups: string[];
  /** The selected row of the error list. */
  place?: { key: string; row: number };
  /** The document shown in the Document view. `marked` is the id of the selected case. */
  documentId?: string;
  marked?: string;
  /** The keys of the Compare view's runs. By default the chosen system and its latest kept run. */
  compared?: RunKey;
  baseline?: RunKey;
  /** The title of the figure that the History view draws. */
  charted?: string;
  changeKind: ChangeKind;
  changeScope?: 'links' | 'others';
  /** The saved settings of the Clusters, Tree and Disparities views. */
  gathered: Partial<Record<Tab, unknown>>;
}

interface Saved {
  version: number;
  /** Identifies the evaluated files. The saved state is discarded when they change. */
  subject: string;
  view: View;
  scrolls: Record<string, number>;
}

/** The error list's element id and scroll key. Its scroll is reset when `place` is cleared. */
export const ERROR_LIST = 'errors';

const VERSION = 2;

const FIRST_VIEW: View = {
  tab: 'Overview',
  system: 0,
  filters: {},
  openGroups: [],
  changeKind: 'broken',
  gathered: {},
};

/**
 * With a drill-down of more cases than this, saving is too slow for every key, so it is debounced.
 */
const QUICKLY_STORED = 2000;
const STORE_DELAY_MS = 300;

let saved = restore() as Saved | undefined;
let timer: number | undefined;

export function loadView(subject: string): View {
  if (saved?.version !== VERSION || saved.subject !== subject) {
    saved = { version: VERSION, subject, view: FIRST_VIEW, scrolls: {} };
  }
  return saved.view;
}

export function saveView(subject: string, change: Partial<View>): View {
  const view = { ...loadView(subject), ...change };
  save({ view });
  if ('place' in change && change.place === undefined) {
    saveScroll(ERROR_LIST, 0);
  }
  return view;
}

export function savedScroll(name: string): number {
  return saved?.scrolls[name] ?? 0;
}

export function saveScroll(name: string, top: number): void {
  save({ scrolls: { ...saved?.scrolls, [name]: top } });
}

function save(change: Partial<Saved>): void {
  saved &&= { ...saved, ...change };
  window.clearTimeout(timer);
  if ((saved?.view.filters.drill?.ids.length ?? 0) > QUICKLY_STORED) {
    timer = window.setTimeout(() => store(saved), STORE_DELAY_MS);
  } else {
    store(saved);
  }
}
