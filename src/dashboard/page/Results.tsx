import { useCallback, useMemo, useState } from 'preact/hooks';
import { listCorrections } from '../correctionList';
import { caseTest, hasFault } from '../filters';
import type { Activity, Finished } from '../protocol';
import { formatCount } from '../wording';
import { BoardContext, boardOf, useBoard } from './board';
import { CompareView } from './CompareView';
import { CorrectionsView } from './CorrectionsView';
import { DocumentView } from './document/DocumentView';
import { ErrorsView } from './errors/ErrorsView';
import { FilterBar } from './FilterBar';
import { ClustersView, DisparitiesView, TreeView } from './analysis';
import { Header } from './Header';
import { HistoryView } from './history/HistoryView';
import { useMapped } from './hooks';
import { Overview } from './overview/Overview';
import { Page, Pending } from './parts';
import { StatusBar } from './StatusBar';
import { SuspectsView } from './SuspectsView';
import { TAB_PANEL_ID, TabList } from './TabList';
import { loadView, saveView, TABS, type AnalysisView, type Tab, type View } from './view';

interface Props {
  subject: string;
  finished: Finished;
  activity: Activity;
}

export function Results({ subject, finished, activity }: Props) {
  const [view, setView] = useState(() => loadView(subject));
  const change = (fields: Partial<View>) => setView(saveView(subject, fields));
  return (
    <BoardContext.Provider value={boardOf(finished, activity, view, change)}>
      <div class="shell">
        <Header />
        <Tabs />
        {view.tab !== 'History' && view.tab !== 'Corrections' && <FilterBar />}
        <div id={TAB_PANEL_ID} role="tabpanel" aria-label={view.tab}>
          <Content key={isAnalysis(view.tab) ? ANALYSIS : view.tab} tab={view.tab} />
        </div>
        <StatusBar />
      </div>
    </BoardContext.Provider>
  );
}

function Tabs() {
  const { view, change, cases, evaluation, history, isPartial, corrections = [] } = useBoard();
  const listed = useMemo(() => listCorrections(corrections).length, [corrections]);
  const faults = useMapped(cases, () => hasFault);
  const errors = useMemo(() => faults.reduce((count, one) => count + Number(one), 0), [faults]);
  const counts: Partial<Record<Tab, number>> = {
    Errors: isPartial ? undefined : errors,
    Corrections: listed,
    Suspects: evaluation.suspects?.length,
    History: history.runs.length || undefined,
  };
  const hasWarning = evaluation.notices.some(({ severity }) => severity === 'warning');
  const badgeOf = (tab: Tab) => {
    if (tab === 'Overview' && hasWarning) {
      return (
        <span class="badge warning" title="There are warnings about the scores">
          !
        </span>
      );
    }
    return counts[tab] !== undefined && <span class="badge">{formatCount(counts[tab])}</span>;
  };
  const hasCorrections = listed > 0 || view.tab === 'Corrections';
  const main = TABS.filter((tab) => !isAnalysis(tab) && (tab !== 'Corrections' || hasCorrections));
  return (
    <TabList
      class="views"
      tabs={[...main, ANALYSIS]}
      chosen={isAnalysis(view.tab) ? ANALYSIS : view.tab}
      choose={(tab) => change({ tab: tab === ANALYSIS ? (view.analysis ?? 'Clusters') : tab })}
      badgeOf={(tab) => tab !== ANALYSIS && badgeOf(tab)}
    />
  );
}

/** These views would mislead with only the first errors. */
const NEEDS_FULL_REPORT: Partial<Record<Tab, string>> = {
  Suspects: 'suspects',
  Document: 'documents',
  Compare: 'comparisons',
  History: 'history',
};

function Content({ tab }: { tab: Tab }) {
  const awaited = useBoard().isPartial && NEEDS_FULL_REPORT[tab];
  if (awaited) {
    return <Pending what={awaited} />;
  }
  switch (tab) {
    case 'Overview':
      return <Overview />;
    case 'Errors':
      return <ErrorsView />;
    case 'Suspects':
      return <SuspectsView />;
    case 'Document':
      return <DocumentView />;
    case 'Compare':
      return <CompareView />;
    case 'History':
      return <HistoryView />;
    case 'Corrections':
      return <CorrectionsView />;
    default:
      return <AnalysisTab tab={tab} />;
  }
}

const ANALYSIS_VIEWS = { Clusters: ClustersView, Tree: TreeView, Disparities: DisparitiesView };
const ANALYSIS_TABS = Object.keys(ANALYSIS_VIEWS) as AnalysisView[];
/** The one tab that leads to those three. */
const ANALYSIS = 'Analysis';

function isAnalysis(tab: Tab): tab is AnalysisView {
  return tab in ANALYSIS_VIEWS;
}

function AnalysisTab({ tab }: { tab: AnalysisView }) {
  const { system, cases, view, change, showCases, isPartial } = useBoard();
  const { className, documentId, search } = view.filters;
  // Ignore the outcome and cause filters: among errors alone, every error rate would be 100%.
  const test = useMemo(
    () => caseTest({ className, documentId, search }),
    [className, documentId, search],
  );
  const passes = useCallback((index: number) => test(cases[index]), [test, cases]);
  const Shown = ANALYSIS_VIEWS[tab];
  return (
    <div class="with-subtabs">
      <TabList
        class="views subtabs"
        label="Analyses"
        tabs={ANALYSIS_TABS}
        chosen={tab}
        choose={(chosen) => change({ tab: chosen, analysis: chosen })}
      />
      <Page key={tab} name={tab}>
        {isPartial ? (
          <Pending what="clusters" />
        ) : (
          <Shown
            system={system}
            passes={passes}
            showCases={showCases}
            saved={view.gathered[tab]}
            save={(state) => change({ gathered: { ...view.gathered, [tab]: state } })}
          />
        )}
      </Page>
    </div>
  );
}
