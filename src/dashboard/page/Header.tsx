import type { Evaluation } from '../../evaluate/report';
import { counted } from '../../text/strings';
import type { DashboardOptions } from '../protocol';
import { send } from './host';

interface Props {
  evaluation: Evaluation;
  options: DashboardOptions;
}

export function Header({ evaluation: { gold, classNames, knowledgeBases }, options }: Props) {
  const rerun = (change: DashboardOptions) =>
    send({ type: 'rerun', options: { ...options, ...change } });
  return (
    <header>
      <div>
        <h1>{gold.name}</h1>
        <p class="muted">
          Gold: {counted(gold.mentions, 'mention')} in {counted(gold.documents, 'document')}
          {knowledgeBases.length > 0 && ` · ids compared through ${knowledgeBases.join(', ')}`}
        </p>
      </div>
      <div class="controls">
        {(classNames.length > 1 || options.className !== undefined) && (
          <select
            aria-label="Class to score"
            value={options.className ?? ''}
            onChange={(event) => rerun({ className: event.currentTarget.value || undefined })}
          >
            <option value="">All classes</option>
            {classNames.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        )}
        <label title="Take MESH:D1 and D1 for the same id">
          <input
            type="checkbox"
            checked={options.ignorePrefixes ?? false}
            onChange={(event) => rerun({ ignorePrefixes: event.currentTarget.checked })}
          />
          Ignore id prefixes
        </label>
        <button class="secondary" title="Read the same files again" onClick={() => rerun({})}>
          Run Again
        </button>
        <button onClick={() => send({ type: 'chooseFiles' })}>Evaluate…</button>
      </div>
    </header>
  );
}
