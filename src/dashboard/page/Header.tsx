import { useRef } from 'preact/hooks';
import { counted } from '../../text/strings';
import type { DashboardOptions } from '../protocol';
import { useBoard } from './board';
import { isOffline, send } from './host';

export function Header() {
  const { evaluation, options } = useBoard();
  const { gold, knowledgeBases, corrected } = evaluation;
  const facts = [
    `${counted(gold.mentions, 'mention')} in ${counted(gold.documents, 'document')}`,
    evaluation.systems.length === 1 && `system ${evaluation.systems[0].name}`,
    isOffline && options.className !== undefined && `class ${options.className} only`,
    isOffline && options.ignorePrefixes && 'id prefixes ignored',
    knowledgeBases.length > 0 && `ids compared through ${knowledgeBases.join(', ')}`,
  ];
  return (
    <header class="heading">
      <div>
        <h1>{gold.name}</h1>
        <p class="muted">
          {corrected ? 'Corrected gold' : 'Gold'}: {facts.filter(Boolean).join(' · ')}
        </p>
      </div>
      {!isOffline && <Controls />}
    </header>
  );
}

function Controls() {
  const {
    evaluation: { classNames },
    options,
  } = useBoard();
  const rerun = (change: DashboardOptions) =>
    send({ type: 'rerun', options: { ...options, ...change } });
  return (
    <div class="controls">
      {(classNames.length > 1 || options.className !== undefined) && (
        <select
          aria-label="Class to score"
          value={options.className ?? ''}
          onChange={(event) => rerun({ className: event.currentTarget.value || undefined })}
        >
          <option value="">Score all classes</option>
          {classNames.map((name) => (
            <option key={name} value={name}>
              Score {name}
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
      <ExportMenu />
      <button onClick={() => send({ type: 'chooseFiles' })}>Evaluate…</button>
    </div>
  );
}

const EXPORTS = [
  ['html', 'Dashboard as HTML…'],
  ['errors', 'Error Report…'],
  ['correctedGold', 'Corrected Gold…'],
] as const;

function ExportMenu() {
  const { run, view } = useBoard();
  const menu = useRef<HTMLDivElement>(null);
  return (
    <>
      <button
        class="secondary"
        popovertarget="exports"
        onClick={(event) => {
          const { bottom, left } = event.currentTarget.getBoundingClientRect();
          menu.current?.style.setProperty('--top', `${bottom + 2}px`);
          menu.current?.style.setProperty('--left', `${left}px`);
        }}
      >
        Export
      </button>
      <div id="exports" class="menu" popover="auto" ref={menu}>
        {EXPORTS.map(([what, title]) => (
          <button
            key={what}
            onClick={() => {
              menu.current?.hidePopover();
              send({ type: 'export', run, system: view.system, what });
            }}
          >
            {title}
          </button>
        ))}
      </div>
    </>
  );
}
