// The files that dbt needs in order to build on the warehouse. A string as JSON is also one in YAML.

import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Marks a profile as ours, and so as safe to write again. */
export const PROFILE_HEADER = '# Written by `tubewell dbt`. It holds a password, so keep it out of version control.';

export const packageFolder = () => join(dirname(createRequire(import.meta.url).resolve('#package')), 'dbt');

export function profileOf(url: string, schema: string): string {
  const address = new URL(url);
  const given = (name: string, inAddress = '') => address.searchParams.get(name) ?? decodeURIComponent(inAddress);
  const settings = {
    type: 'postgres',
    host: given('host', address.hostname.replace(/^\[|\]$/g, '')) || 'localhost',
    port: Number(given('port', address.port) || 5432),
    user: given('user', address.username),
    password: given('password', address.password) || "{{ env_var('DBT_ENV_SECRET_PASSWORD') }}",
    dbname: decodeURIComponent(address.pathname.slice(1)),
    schema,
    threads: 4,
    ...Object.fromEntries([...address.searchParams].filter(([name]) => /^ssl(mode|cert|key|rootcert)$/.test(name))),
  };
  const lines = Object.entries(settings).map(([name, value]) => `      ${name}: ${JSON.stringify(value)}`);
  return [PROFILE_HEADER, 'tubewell:', '  target: warehouse', '  outputs:', '    warehouse:', ...lines, ''].join('\n');
}

/** What a new project has beside its profile, by file name. */
export const starterFiles = (): Record<string, string> => ({
  'dbt_project.yml': 'name: analysis\nprofile: tubewell\n',
  'packages.yml': `packages:\n  - local: ${JSON.stringify(packageFolder())}\n`,
  '.gitignore': 'profiles.yml\n.user.yml\ndbt_packages/\nlogs/\ntarget/\n',
});
