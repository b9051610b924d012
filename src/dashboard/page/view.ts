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
  'Clusters',
  'Tree',
  'Disparities',
] as const;
export type Tab = (typeof TABS)[number];

/** What the user is looking at. It is kept while the tab is hidden and over a reload. */
export interface View {
  tab: Tab;
  system: number;
  filters: Filters;
  grouping?: Grouping;
  openGroups: string[];
  /** The chosen row of the errors. */
  place?: { key: string; row: number };
  /** In the Document view, with the id of the chosen case. */
  documentId?: string;
  marked?: string;
  /** In the Compare view. */
  baseline?: number | 'kept';
  changeKind: ChangeKind;
  /** What the Clusters, Tree and Disparities views save. */
  gathered: Partial<Record<Tab, unknown>>;
}

interface Saved {
  version: number;
  /** The files that this is a view of. */
  subject: string;
  view: View;
  scrolls: Record<string, number>;
}

/** Names the list of errors, which starts from its top when the place in it is given up. */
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

/** A drill-down of more cases than this is too slow to store at every key press. */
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
