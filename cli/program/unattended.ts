import { Argument, type Command } from 'commander';
import { ALERT_FORMATS, PROBLEM_KINDS } from '../../common/problems.ts';
import { byLabel, commandsOf, oneOf, port, REGISTERED, withoutAddresses } from './declare.ts';

const WHICH_ADDRESS = 'its number in `alerts list`';

function declareAlerts(program: Command): void {
  const group = program
    .command('alerts')
    .description('post to a webhook when a problem opens, and when it is resolved');
  group.configureOutput({ outputError: (text, write) => write(withoutAddresses(text)) });
  const alerts = commandsOf(group, () => import('../commands/alerts.ts'));
  const format = oneOf(
    '--format <format>',
    "by default, what the address's host implies, or else json",
    ...ALERT_FORMATS,
  );
  alerts('list', 'list the addresses, without their secret part', { isDefault: true });
  alerts('add', 'send alerts to an address')
    .argument('<url>', "the webhook's address, or - to read it from stdin")
    .addOption(format.conflicts('heartbeat'))
    .option('--heartbeat', 'send no alerts, but call the address after each healthy round');
  alerts('test', 'send a test message').argument('[id]', `${WHICH_ADDRESS}; all if none is named`);
  alerts('remove', 'stop sending to an address').argument('[id]', `${WHICH_ADDRESS}; not needed if there is one`);
}

export function declareUnattended(program: Command): void {
  declareAlerts(program);
  const dismiss = commandsOf(program, () => import('../commands/dismiss.ts'));
  dismiss('dismiss', 'accept what has been lost or refused so far, so that it is no longer a problem')
    .argument('[channels...]', REGISTERED)
    .addOption(byLabel())
    .addOption(oneOf('--kind <kind>', 'only problems of this kind', ...PROBLEM_KINDS).conflicts('undo'))
    .option('--undo', 'count what was dismissed as a problem again');
  const service = commandsOf(program, () => import('../commands/service.ts'));
  service('service', 'print a systemd unit or a launchd agent that keeps `up` running')
    .addArgument(
      new Argument('[manager]', 'launchd on macOS, and systemd elsewhere, by default').choices(['systemd', 'launchd']),
    )
    .option('--port <port>', 'for /healthz and /metrics', port);
}
