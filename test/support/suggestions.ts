import { vocabularyOf, vocabularyOfLabels } from './core';

/** Each suggestion as "words=ids", or "words=?" where it is left open. "…" marks a gap. */
export function suggested(linker, text, options?) {
  return linker.suggest({ text, sections: [] }, options).map(({ spans, link }) => {
    const words = spans.map(({ start, end }) => text.slice(start, end)).join('…');
    return `${words}=${link?.ids.join('+') ?? '?'}`;
  });
}

/** The suggestions with a knowledge base of these labels, whose ids are C1, C2 and so on. */
export async function linked(labels, text, settings?) {
  return suggested((await vocabularyOfLabels(labels, settings)).linker, text);
}

/** The suggestions with a knowledge base that has this content. */
export async function linkedWith(content, text, settings?) {
  return suggested((await vocabularyOf(content, settings)).linker, text);
}

/** An OBO file. Each term is its id, its name and any further lines. */
export function obo(terms) {
  const stanzas = terms.map(([id, name, ...lines]) =>
    ['[Term]', `id: ${id}`, `name: ${name}`, ...lines].join('\n'),
  );
  return `format-version: 1.2\n\n${stanzas.join('\n\n')}\n`;
}
