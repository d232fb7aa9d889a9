import { Operations } from './sections/operations.tsx';
import { start } from './start.tsx';

start(Operations);
