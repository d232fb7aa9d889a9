// `npm start` runs the demo, and `npm start -- <command>` any other command.
import './ready.mjs';

if (process.argv.length === 2) process.argv.push('demo');
await import('../dist/bin/tubewell.js');
