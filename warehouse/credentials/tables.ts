export interface CredentialTables {
  'credentials.grants': {
    channel_id: string;
    sealed: string;
    scopes: string[];
    flow: 'code' | 'implicit';
    content_owner: string | null;
    granted_at: Date;
    expires_at: Date | null;
    dead_reason: string | null;
  };
  'credentials.environment_owners': { token_hash: string; channel_id: string };
  'credentials.analyst': { role_name: string; sealed_password: string };
}
