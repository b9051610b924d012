// A second process that decides words of a text, one save for each.
// Usage: sidecarWriter TEXT_FILE FIRST_WORD STEP
import { readFileSync } from 'node:fs';
import { AnnotatedFile } from '../../src/annotations/annotatedFile';
import { SidecarSync } from '../../src/annotations/sidecarSync';

async function main() {
  const [path, first, step] = process.argv.slice(2);
  const file = new AnnotatedFile(path, readFileSync(path, 'utf8'));
  const words = [...file.currentText.matchAll(/\w+/g)];
  const sidecar = new SidecarSync(file);
  await sidecar.reload();
  process.send('ready');
  await new Promise((resolve) => process.once('message', resolve));
  for (let index = Number(first); index < words.length; index += Number(step)) {
    const { 0: word, index: start } = words[index];
    const spans = [{ start, end: start + word.length }];
    const link = { kind: 'concepts', ids: [`${process.pid}:${performance.now()}`] };
    file.apply(file.replacing({ spans, status: 'REVIEWED', link, meanings: [] }));
    await sidecar.save({ textIsSaved: true });
    process.send('saved');
  }
}

main()
  .catch((error) => process.send(error.message))
  .finally(() => process.disconnect());
