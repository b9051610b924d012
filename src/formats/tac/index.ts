export { tac } from './queries';
export { tac15 } from './tac15';
