import { EXIT, type Command } from './command';

export const agreementCommand: Command = {
  name: 'agreement',
  summary: '',
  usage: '',
  help: [],
  run: () => Promise.resolve(EXIT.badInput),
};
