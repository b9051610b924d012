import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { isError, OUTCOMES } from '../../evaluate/report';
import { counted } from '../../text/strings';
import { filterCases } from '../filters';
import type { Finished } from '../protocol';
import { CaseList } from './CaseList';
import { Header } from './Header';
import { loadView, saveView, send, type View } from './host';
import { Notices, Problems } from './Notices';
import { Outcomes } from './Outcomes';
import { Scores } from './Scores';

const ERRORS = OUTCOMES.filter(isError);

export function Results({ subject, finished }: { subject: string; finished: Finished }) {
  const { evaluation, options, run } = finished;
  const [view, setView] = useState(() => loadView(subject));
  const change = (fields: Partial<View>) => setView(saveView(subject, fields));
  const filter = (fields: Partial<View>) => change({ ...fields, activeRow: 0 });
  useSavedScroll(subject);

  const system = evaluation.systems[view.system];
  const outcomes = view.outcomes.length > 0 ? view.outcomes : ERRORS;
  const rows = useMemo(
    () => filterCases(system.cases ?? [], outcomes, view.search),
    [system, outcomes, view.search],
  );
  const isFiltered = view.outcomes.length > 0 || view.search !== '';

  return (
    <>
      <Header evaluation={evaluation} options={options} />
      <Notices notices={evaluation.notices} options={options} />
      <Problems evaluation={evaluation} run={run} />
      <Scores
        systems={evaluation.systems}
        selected={view.system}
        onSelect={(index) => filter({ system: index })}
      />
      <Outcomes
        system={system}
        chosen={view.outcomes}
        onChange={(chosen) => filter({ outcomes: chosen })}
      />
      <section class="cases">
        <div class="cases-bar">
          <h2 aria-live="polite">
            {counted(rows.length, outcomes.every(isError) ? 'error' : 'mention')}
          </h2>
          {isFiltered && (
            <button class="link" onClick={() => filter({ outcomes: [], search: '' })}>
              Show all errors
            </button>
          )}
          <input
            type="search"
            aria-label="Filter by mention, concept or document"
            placeholder="Filter by mention, concept or document"
            value={view.search}
            onInput={(event) => filter({ search: event.currentTarget.value })}
          />
        </div>
        {rows.length === 0 ? (
          <p class="muted">
            {isFiltered ? 'Nothing passes these filters.' : `No errors in ${system.name}.`}
          </p>
        ) : (
          <CaseList
            cases={system.cases ?? []}
            rows={rows}
            activeRow={Math.min(view.activeRow, rows.length - 1)}
            onActivate={(activeRow) => change({ activeRow })}
            onOpen={(row) => send({ type: 'openCase', run, system: view.system, case: rows[row] })}
          />
        )}
      </section>
    </>
  );
}

function useSavedScroll(subject: string): void {
  useLayoutEffect(() => {
    window.scrollTo(0, loadView(subject).scrollTop);
    const save = () => saveView(subject, { scrollTop: window.scrollY });
    window.addEventListener('scroll', save);
    return () => window.removeEventListener('scroll', save);
  }, [subject]);
}
