import { useMemo } from 'preact/hooks';
import type { GoldSuspect } from '../../evaluate/causes/types';
import { counted } from '../../util/strings';
import { listedSuspects } from '../filters';
import { useBoard } from './board';
import { useFirst } from './hooks';
import { isOffline, once, send } from './host';
import { AnswerText, Concepts, ContextLine, Empty, Page, Side } from './parts';

/** Lists the suspected errors in the gold, each with its proposed correction. */
export function SuspectsView() {
  const { evaluation, view, cases } = useBoard();
  const { suspects = [] } = evaluation;
  const listed = useMemo(() => listedSuspects(suspects, view.filters), [suspects, view.filters]);
  const [shown, more] = useFirst(listed, 50);
  const conceptNames = useMemo(() => {
    const answers = cases.flatMap(({ gold, system }) => [gold, system]);
    return new Map(
      answers.flatMap((answer) => answer?.concepts ?? []).map(({ id, name }) => [id, name]),
    );
  }, [cases]);

  if (listed.length === 0) {
    return (
      <Empty title="No likely mistakes in the gold">
        {suspects.length > 0
          ? 'None passes these filters. Remove a filter above to see more.'
          : 'Evaluate with more systems or with a knowledge base for more evidence.'}
      </Empty>
    );
  }
  return (
    <Page name="Suspects">
      <h2>{counted(listed.length, 'likely mistake')} in the gold</h2>
      <p class="muted">
        The likeliest come first. These are guesses, so read each before you apply it.
      </p>
      <ul class="entries">
        {shown.map((index) => (
          <Suspect key={suspects[index].id} suspect={suspects[index]} conceptNames={conceptNames} />
        ))}
      </ul>
      {more}
    </Page>
  );
}

interface Props {
  suspect: GoldSuspect;
  conceptNames: Map<string, string | undefined>;
}

function Suspect({ suspect, conceptNames }: Props) {
  const { run, activity, change, cases } = useBoard();
  const { id, documentId, context, gold, evidence, spans } = suspect;
  const isApplied = activity.fixed?.includes(id) ?? false;
  const open = () => {
    if (!isOffline) {
      send({ type: 'openSuspect', run, suspect: id });
      return;
    }
    const marked = cases.find(
      (item) =>
        item.documentId === documentId &&
        [item.gold, item.system].some((side) => side?.spans[0].start === spans[0].start),
    );
    change({ tab: 'Document', documentId, marked: marked?.id });
  };
  return (
    <li>
      <div>
        <ContextLine context={context} />
        <Side name="Gold">
          <AnswerText answer={gold} />
        </Side>
        <Side name="Proposal">
          <Proposal suspect={suspect} conceptNames={conceptNames} />
        </Side>
        <Side name="Why">{evidence}</Side>
      </div>
      <div class="controls">
        <span class="muted">doc. {documentId}</span>
        <button class="secondary" onClick={open}>
          Open
        </button>
        {!isOffline && (
          <button
            class="secondary"
            disabled={isApplied}
            onClick={once(() => send({ type: 'fixSuspects', run, suspects: [id] }))}
          >
            {isApplied ? 'Applied' : 'Apply'}
          </button>
        )}
      </div>
    </li>
  );
}

function Proposal({ suspect: { correction, documentId }, conceptNames }: Props) {
  const text = useBoard().evaluation.texts?.[documentId];
  switch (correction.kind) {
    case 'relink':
    case 'add':
      return (
        <>
          {correction.kind === 'add' ? 'Add as ' : 'Link to '}
          <Concepts concepts={correction.ids.map((id) => ({ id, name: conceptNames.get(id) }))} />
          {correction.ids.length === 0 && 'NIL'}
        </>
      );
    case 'remove':
      return <>Remove the mention</>;
    case 'reclass':
      return <>Change the class to {correction.className}</>;
    case 'respan': {
      const parts = correction.spans.map(
        ({ start, end }) => text?.slice(start, end) ?? `${start}–${end}`,
      );
      return <>Mark “{parts.join(' … ')}” instead</>;
    }
  }
}
