// The files that have systemd or launchd keep a command running.

export interface Service {
  command: string[];
  /** The folder whose `.env` it reads. */
  folder: string;
  variables: Record<string, string>;
  /** launchd keeps no log of its own. */
  logFile: string;
  /** Run by the system's manager, and not by a user's. */
  isSystemWide: boolean;
}

/** Time for activities to commit, and for the embedded servers to stop. */
const STOP_WITHIN_SECONDS = 150;
const RESTART_AFTER_SECONDS = 15;

const withoutSpecifiers = (text: string) => text.replaceAll('%', '%%');
const quoted = (text: string) => `"${withoutSpecifiers(text).replace(/["\\]/g, '\\$&')}"`;

export function systemdUnit({
  command: [program = '', ...options],
  folder,
  variables,
  isSystemWide,
}: Service): string[] {
  // systemd reads $ as a variable in a command's arguments, but not in its program.
  const command = [program, ...options.map((option) => option.replaceAll('$', () => '$$'))];
  return [
    '[Unit]',
    'Description=Tubewell',
    ...(isSystemWide ? ['Wants=network-online.target', 'After=network-online.target'] : []),
    'StartLimitIntervalSec=0',
    '',
    '[Service]',
    `WorkingDirectory=${withoutSpecifiers(folder)}${/[\s\\]$/.test(folder) ? '/' : ''}`,
    ...Object.entries(variables).map(([name, value]) => `Environment=${quoted(`${name}=${value}`)}`),
    `ExecStart=${command.map(quoted).join(' ')}`,
    'Restart=always',
    `RestartSec=${RESTART_AFTER_SECONDS}`,
    '# Only Tubewell is told to stop. It then stops its servers in order.',
    'KillMode=mixed',
    `TimeoutStopSec=${STOP_WITHIN_SECONDS}`,
    '',
    '[Install]',
    `WantedBy=${isSystemWide ? 'multi-user' : 'default'}.target`,
  ];
}

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const string = (text: string) => `<string>${escaped(text)}</string>`;
const entry = (key: string, value: string) => `<key>${escaped(key)}</key>${value}`;
const indented = (lines: string[]) => lines.map((line) => `  ${line}`);

export const launchdAgent = ({ command, folder, variables, logFile }: Service): string[] => [
  '<?xml version="1.0" encoding="UTF-8"?>',
  '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">',
  '<plist version="1.0">',
  '<dict>',
  ...indented([
    entry('Label', string('tubewell')),
    entry('ProgramArguments', '<array>'),
    ...indented(command.map(string)),
    '</array>',
    entry('WorkingDirectory', string(folder)),
    entry('EnvironmentVariables', '<dict>'),
    ...indented(Object.entries(variables).map(([name, value]) => entry(name, string(value)))),
    '</dict>',
    entry('RunAtLoad', '<true/>'),
    entry('KeepAlive', '<true/>'),
    entry('ThrottleInterval', `<integer>${RESTART_AFTER_SECONDS}</integer>`),
    entry('ExitTimeOut', `<integer>${STOP_WITHIN_SECONDS}</integer>`),
    entry('StandardOutPath', string(logFile)),
    entry('StandardErrorPath', string(logFile)),
  ]),
  '</dict>',
  '</plist>',
];
