// Runs the grammars through the editor's own tokenizer.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { createOnigScanner, createOnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, Registry } from 'vscode-textmate';

const FOLDER = path.join(__dirname, '../../../syntaxes');
export const MARKDOWN = 'text.html.markdown';

const grammars = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.tmLanguage.json'))
  .map((name) => JSON.parse(readFileSync(path.join(FOLDER, name), 'utf8')));

/** A host for the injection, with nothing but fences of other languages. */
const markdown = {
  scopeName: MARKDOWN,
  patterns: [{ name: 'markup.fenced_code.block.markdown', begin: '^(`{3,})', end: '^\\1$' }],
};

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm'))).then(
    () => ({ createOnigScanner, createOnigString }),
  ),
  loadGrammar: async (scope) => [...grammars, markdown].find((each) => each.scopeName === scope),
  getInjections: (scope) => (scope === MARKDOWN ? ['markdown.referent.codeblock'] : []),
});

/** A short name for each standard scope that themes colour. */
const COLOURS = Object.entries({
  'entity.name.tag': 'tag',
  'entity.name.type': 'type',
  'entity.name.function': 'function',
  'support.function': 'function',
  'entity.other.attribute-name': 'attribute',
  'variable.other.constant': 'id',
  'variable.parameter': 'role',
  'constant.numeric': 'number',
  'constant.language': 'constant',
  'constant.character.escape': 'escape',
  'keyword.operator': 'operator',
  keyword: 'keyword',
  storage: 'storage',
  string: 'string',
  comment: 'comment',
  'markup.heading': 'heading',
  'invalid.illegal': 'invalid',
});

function colourOf(scopes) {
  const colours = scopes.map((scope) => COLOURS.find(([start]) => scope.startsWith(`${start}.`)));
  return colours.findLast(Boolean)?.[1];
}

/** The text with each coloured stretch written as ‹colour words›. */
export async function coloured(scope, text) {
  const grammar = await registry.loadGrammar(scope);
  let state = INITIAL;
  const lines = text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const stretches = [];
    for (const { startIndex, endIndex, scopes } of tokens) {
      const [colour, words] = [colourOf(scopes), line.slice(startIndex, endIndex)];
      if (stretches.length > 0 && stretches.at(-1).colour === colour) {
        stretches.at(-1).words += words;
      } else {
        stretches.push({ colour, words });
      }
    }
    return stretches.map(({ colour, words }) => (colour ? `‹${colour} ${words}›` : words)).join('');
  });
  return lines.join('\n');
}
