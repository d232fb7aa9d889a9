import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { SetupError } from '../../common/errors.ts';
import { printable } from '../../common/printable.ts';
import { readEnvFile, VARIABLE_NAMES } from '../../runtime/config.ts';
import { launchdAgent, systemdUnit } from '../../runtime/service-files.ts';
import type { Handler } from '../run.ts';

/** Node and the HTTP client read these from the environment, and never from `.env`. */
const OF_THE_MACHINE = /^(PATH|XDG_CACHE_HOME|NODE_EXTRA_CA_CERTS|(HTTPS?|NO)_PROXY|(https?|no)_proxy)$/;
/** Any other setting may be a secret, so one that is added later stays out of the file until it is listed here. */
const NO_SECRET =
  /^(YOUTUBE_(DAILY_QUOTA|\w+_URL|GRPC_ADDRESS)|GOOGLE_\w+_URL|TUBEWELL_(HOME|TIME_ZONE|LOG_LEVEL|HTTP_TIMEOUT_SECONDS)|TEMPORAL_(ADDRESS|NAMESPACE|TLS|TLS_SERVER_NAME|\w+_PATH))$/;

const isSetting = (name: string) => VARIABLE_NAMES.includes(name) || name.startsWith('TEMPORAL_');
const mayBeShown = (name: string, value: string) =>
  (NO_SECRET.test(name) || OF_THE_MACHINE.test(name)) && !(/(_URL|_PROXY)$/i.test(name) && /[@?]/.test(value));

function stepsFor(manager: string, isSystemWide: boolean): string[] {
  if (manager === 'launchd')
    return [
      'Save it as ~/Library/LaunchAgents/tubewell.plist, and run:',
      '  launchctl bootstrap gui/$(id -u) ~/Library/LaunchAgents/tubewell.plist',
    ];
  if (isSystemWide)
    return ['Save it as /etc/systemd/system/tubewell.service, and run:', '  systemctl enable --now tubewell'];
  return [
    'Save it as ~/.config/systemd/user/tubewell.service, and run:',
    '  systemctl --user enable --now tubewell',
    '  loginctl enable-linger',
  ];
}

export const service: Handler<{ manager?: 'systemd' | 'launchd'; port?: number }> = async (scope, options) => {
  const { manager = process.platform === 'darwin' ? 'launchd' : 'systemd', port } = options;
  const inFile = await readEnvFile(() => {});
  // What `.env` holds is left to it, so that changing it there goes on working.
  const ofShell = Object.entries(process.env).flatMap(([name, value = '']) =>
    (isSetting(name) || OF_THE_MACHINE.test(name)) && value.trim() !== (inFile[name] ?? '').trim()
      ? [[name, value] as const]
      : [],
  );
  const isShown = ([name, value]: readonly [string, string]) => !value || mayBeShown(name, value);
  const leftOut = ofShell.filter((each) => !isShown(each)).map(([name]) => name);
  const variables = { ...Object.fromEntries(ofShell.filter(isShown)), TUBEWELL_HOME: scope.config.TUBEWELL_HOME };
  const folder = process.cwd();
  const command = [
    process.execPath,
    realpathSync(process.argv[1] ?? ''),
    'up',
    ...(port ? ['--port', String(port)] : []),
  ];
  const odd = [folder, ...command, ...Object.values(variables)].find((text) => printable(text) !== text);
  if (odd)
    throw new SetupError(`"${odd}" has a control character, which a service's file cannot hold. Rename or change it.`);

  const isSystemWide = process.getuid?.() === 0;
  const logFile = join(homedir(), 'Library', 'Logs', 'tubewell.log');
  const lines = { systemd: systemdUnit, launchd: launchdAgent }[manager]({
    command,
    folder,
    variables,
    logFile,
    isSystemWide,
  });
  const [secrets, proxies] = [leftOut.filter(isSetting), leftOut.filter((name) => !isSetting(name))];
  if (secrets.length > 0)
    scope.say(
      `The file holds no secret. Put ${secrets.join(', ')} in ${join(folder, '.env')}, or the service will lack what only this shell has.`,
    );
  if (proxies.length > 0)
    scope.say(`${proxies.join(', ')} may hold a password, and is left out. Add it to the file yourself.`);
  for (const line of stepsFor(manager, isSystemWide)) scope.say(line);
  return { value: { manager, text: `${lines.join('\n')}\n`, left_out: leftOut }, lines };
};
