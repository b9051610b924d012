// Measures the suggested causes and the gold suspects: npm run bench:causes -- DATA_FOLDER
import { compareWithPeople } from './causes/labelledErrors';
import { findPlanted } from './causes/plantedErrors';

async function main(data: string | undefined): Promise<void> {
  if (data === undefined) {
    console.error('Usage: npm run bench:causes -- DATA_FOLDER');
    process.exitCode = 2;
    return;
  }
  console.log("Suggested classes against the people's labels in nel-errors");
  console.table(await compareWithPeople(data));
  console.log('Planted errors among the top 50 suspects of the BC5CDR test gold, seeds 1 to 5');
  console.table(await findPlanted(data, [1, 2, 3, 4, 5]));
}

void main(process.argv[2]);
