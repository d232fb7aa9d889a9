import type { MaybeText, MaybeTime, OfChannel, Text } from '../columns.ts';

export interface CredentialTables {
  'credentials.grants': OfChannel<'sealed'> &
    MaybeText<'content_owner' | 'dead_reason'> &
    MaybeTime<'expires_at'> & { scopes: string[]; flow: 'code' | 'implicit'; granted_at: Date };
  'credentials.environment_owners': OfChannel<'token_hash'> &
    MaybeTime<'noted_at' | 'expires_at'> &
    Record<'is_in_use' | 'is_dismissed', boolean | null>;
  'credentials.content_owners': Text<'content_owner' | 'sealed'> &
    MaybeTime<'expires_at'> & { scopes: string[]; granted_at: Date };
  'credentials.invitations': Text<'state_hash' | 'invitee'> &
    MaybeText<'channel_id' | 'sealed'> &
    MaybeTime<'claimed_at'> & { created_at: Date; expires_at: Date; outcome: 'accepted' | 'refused' | null };
  'credentials.webhook_addresses': { webhook_id: number; sealed: string };
  'credentials.analyst': Text<'role_name' | 'sealed_password'>;
}
