// Compiles into dist/, with the files that the code reads, the bundled command, the report's page and the workflow bundle.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
execFileSync(process.execPath, [join(typescript, 'bin', 'tsc')], { stdio: 'inherit' });

for (const folder of JSON.parse(readFileSync('tsconfig.json', 'utf8')).include) {
  const assets = readdirSync(folder, { recursive: true }).filter((file) => /\.(sql|proto)$/.test(file));
  for (const file of assets) cpSync(join(folder, file), join('dist', folder, file));
}

// Node spends half a second on finding hundreds of small modules, so the command is bundled, with the two libraries that
// have the most. It stays one folder deep, where the code's `../folder/file` paths still lead to its files.
const INLINED = ['kysely', 'zod'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// To import a CommonJS package, Node first scans it and all that it passes on for names. `require` spares that.
// It also gives the copy of luxon that cron-parser loads, and not a second one.
const REQUIRED = /^(@temporalio\/.+|commander|cron-parser|dotenv|luxon|pg|proper-lockfile|undici)$/;
const requireLargePackages = {
  name: 'require-large-packages',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: REQUIRED }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'required' } : { path, external: true },
    );
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require('${path}');`,
    }));
  },
};
await build({
  entryPoints: { tubewell: 'dist/cli/main.js' },
  outdir: 'dist/bin',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  // A third of the bundle would be the libraries' comments. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 120,
  external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
  plugins: [requireLargePackages],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});
for (const name of INLINED) cpSync(`node_modules/${name}/LICENSE`, `dist/bin/LICENSE.${name}`);
chmodSync('dist/bin/tubewell.js', 0o755);

// The report carries its script and its style inside it, with the licences of the libraries in them.
const IN_REPORT = ['echarts', 'zrender', 'preact', 'fflate'];
const notices = IN_REPORT.map((name) => {
  const { version, license } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
  const files = readdirSync(`node_modules/${name}`).filter((file) => /^(LICENSE|NOTICE)$/.test(file));
  return [
    `${name} ${version}, ${license}`,
    ...files.map((file) => readFileSync(`node_modules/${name}/${file}`, 'utf8')),
  ];
});
await build({
  entryPoints: [
    { in: 'report/page/for-operator.ts', out: 'report-page' },
    { in: 'report/page/for-client.ts', out: 'client-report-page' },
    { in: 'report/page/style/index.css', out: 'report-page' },
  ],
  outdir: 'dist',
  bundle: true,
  minify: true,
  target: 'es2023',
  legalComments: 'none',
  // A browser turns every line end into \n before it checks a script's hash.
  footer: { js: `/*\n${notices.flat().join('\n\n').replaceAll('\r', '').replaceAll('*/', '* /')}\n*/` },
});

// Temporal cannot bundle from inside node_modules, and bundling at each start would take seconds.
const { code } = await bundleWorkflowCode({
  workflowsPath: resolve('dist/workflows/index.js'),
  // Otherwise each workflow that starts would evaluate the SDK's modules again.
  preloadModules: ['@temporalio/workflow'],
  logger: new DefaultLogger('ERROR'),
});
// The worker needs a source map, and would parse the SDK's megabyte of one at each start. The code is not minified.
const emptyMap = Buffer.from(
  JSON.stringify({ version: 3, file: 'workflow-bundle.js', sources: [], names: [], mappings: '' }),
).toString('base64');
writeFileSync('dist/workflow-bundle.js', code.replace(/(?<=sourceMappingURL=data:[^,]*,)\S+\s*$/, emptyMap));
