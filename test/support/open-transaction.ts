import { expect } from 'vitest';
import { connect } from '../../warehouse/database.ts';

/** A session that has run this in a transaction, and left it open. */
export async function openTransaction(world, statement) {
  const client = await connect(world.session.url, 'their tool');
  world.scope.defer(() => client.end());
  await client.query(`begin isolation level repeatable read; ${statement}`);
  return Object.assign(client, {
    named: expect.stringMatching(`session ${client.processID} \\(user \\w+, their tool, in a transaction since`),
  });
}
