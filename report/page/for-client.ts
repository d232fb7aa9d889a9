// A client's file has a script of its own, so that not even the words of the operator's section are in it.

import { start } from './start.tsx';

start(() => null);
