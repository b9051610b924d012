import { useCallback, useMemo, useState } from 'preact/hooks';
import { caseTest, hasFault } from '../filters';
import type { Activity, Finished } from '../protocol';
import { formatCount } from '../wording';
import { BoardContext, boardOf, useBoard } from './board';
import { CompareView } from './CompareView';
import { DocumentView } from './document/DocumentView';
import { ErrorsView } from './errors/ErrorsView';
import { FilterBar } from './FilterBar';
import { ClustersView, DisparitiesView, TreeView } from './analysis';
import { Header } from './Header';
import { HistoryView } from './history/HistoryView';
import { Overview } from './overview/Overview';
import { Page } from './parts';
import { StatusBar } from './StatusBar';
import { SuspectsView } from './SuspectsView';
import { TAB_PANEL_ID, TabList } from './TabList';
import { loadView, saveView, TABS, type Tab, type View } from './view';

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
        {view.tab !== 'History' && <FilterBar />}
        <div id={TAB_PANEL_ID} role="tabpanel" aria-label={view.tab}>
          <Content key={view.tab} tab={view.tab} />
        </div>
        <StatusBar />
      </div>
    </BoardContext.Provider>
  );
}

function Tabs() {
  const { view, change, cases, evaluation, history } = useBoard();
  const errors = useMemo(() => cases.filter(hasFault).length, [cases]);
  const counts: Partial<Record<Tab, number>> = {
    Errors: errors,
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
  return (
    <TabList
      class="views"
      tabs={TABS}
      chosen={view.tab}
      choose={(tab) => change({ tab })}
      badgeOf={badgeOf}
    />
  );
}

function Content({ tab }: { tab: Tab }) {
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
    default:
      return <AnalysisTab tab={tab} />;
  }
}

const ANALYSIS_VIEWS = { Clusters: ClustersView, Tree: TreeView, Disparities: DisparitiesView };

function AnalysisTab({ tab }: { tab: keyof typeof ANALYSIS_VIEWS }) {
  const { system, cases, view, change, showCases } = useBoard();
  const { className, documentId, search } = view.filters;
  // Ignore the outcome and cause filters: among errors alone, every error rate would be 100%.
  const test = useMemo(
    () => caseTest({ className, documentId, search }),
    [className, documentId, search],
  );
  const passes = useCallback((index: number) => test(cases[index]), [test, cases]);
  const Shown = ANALYSIS_VIEWS[tab];
  return (
    <Page name={tab}>
      <Shown
        system={system}
        passes={passes}
        showCases={showCases}
        saved={view.gathered[tab]}
        save={(state) => change({ gathered: { ...view.gathered, [tab]: state } })}
      />
    </Page>
  );
}
