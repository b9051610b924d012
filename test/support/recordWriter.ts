// Usage: recordWriter.ts FILE NAME. Adds 100 records to a file, one at a time, as a window does.
import { editRecords } from '../../src/io/lineFile';

const [file, name] = process.argv.slice(2);

process.once('message', async () => {
  for (let count = 0; count < 100; count++) {
    await editRecords(
      file,
      { format: 'referent-reviews', version: 1 },
      { added: [{ name, count }] },
    );
  }
  process.disconnect();
});
process.send('ready');
