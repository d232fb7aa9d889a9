import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { codeOf, SetupError } from '../../common/errors.ts';
import { PROFILE_HEADER, packageFolder, profileOf, starterFiles } from '../../export/dbt-project.ts';
import { openSession } from '../../runtime/session.ts';
import { forOtherTools } from '../../warehouse/address.ts';
import { checkSchema, dbtAccess, dbtGrants } from '../../warehouse/credentials/dbt.ts';
import { asUser } from '../../warehouse/credentials/logins.ts';
import { leftToAnother, sayWhenItAnswers, sealedUnderOtherKey } from '../access.ts';
import { OWNER_ONLY, replaceFile } from '../output-file.ts';
import type { Handler } from '../run.ts';

async function checkFolder(folder: string, profile: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw new SetupError(`Cannot make the folder ${folder} (${codeOf(error)}). Name a folder that you may write to.`);
  });
  const earlier = await readFile(profile, 'utf8').catch(() => PROFILE_HEADER);
  if (!earlier.startsWith(PROFILE_HEADER))
    throw new SetupError(
      `${profile} is your own, and was left as it is. Name another folder, and copy the profile from there.`,
    );
}

/** Returns whether the folder had no project before. One that it has is left as it is. */
async function writeProject(folder: string, profile: string, text: string): Promise<boolean> {
  await replaceFile(profile, (draft) => writeFile(draft, text), OWNER_ONLY);
  if (existsSync(join(folder, 'dbt_project.yml'))) return false;
  for (const [name, content] of Object.entries(starterFiles()))
    if (!existsSync(join(folder, name))) await writeFile(join(folder, name), content);
  return true;
}

export const dbt: Handler<{ folder: string; schema: string; rotate?: boolean }> = async (scope, options) => {
  const { schema, rotate } = options;
  const folder = resolve(options.folder);
  const profile = join(folder, 'profiles.yml');
  checkSchema(schema);
  await checkFolder(folder, profile);
  const session = await openSession(scope);
  const access = await dbtAccess(session, session.vault, schema, rotate);
  if ('obstacle' in access && access.obstacle === 'otherKey') throw sealedUnderOtherKey();
  const url = forOtherTools('url' in access ? access.url : asUser(session.url, 'dbt'));
  const isNew = await writeProject(folder, profile, profileOf(url, schema));
  if ('obstacle' in access)
    return leftToAnother(
      scope,
      `${profile} is written for a login role named dbt. Create that in your provider's console, put its password in DBT_ENV_SECRET_PASSWORD, and run this as the user in DATABASE_URL:`,
      dbtGrants('dbt', schema),
    );
  sayWhenItAnswers(scope);
  return {
    value: { folder, profile, schema, package: packageFolder() },
    lines: [
      `Wrote ${profile}. Its role reads the warehouse, and writes only in the schema ${schema}.`,
      ...(isNew
        ? []
        : [
            `The project there needs "profile: tubewell", and "- local: ${packageFolder()}" in its packages.yml.`,
            'profiles.yml holds a password, so keep it out of version control. dbt reads it in place of ~/.dbt/profiles.yml.',
          ]),
      'Run `dbt deps` and then `dbt build` in that folder.',
    ],
  };
};
