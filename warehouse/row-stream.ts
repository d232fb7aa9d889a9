import pg from 'pg';
import { SetupError } from '../common/errors.ts';

const BATCH_BYTES = 4 * 2 ** 20;
/** The driver holds a row whole, and formatting it makes several copies. */
const ROW_LIMIT_MB = 32;
const TOO_LARGE = `A row is larger than the limit of ${ROW_LIMIT_MB} MB. Shorten its long columns with left(), or aggregate less.`;

export interface Column {
  name: string;
  typeId: number;
  /** What the type was declared with, such as a numeric's precision and scale, or -1. */
  modifier: number;
}

/** Values are as Postgres prints them, so none is rounded. */
export interface RowBatch {
  columns: Column[];
  rows: (string | null)[][];
}

const columnsOf = (result: { fields: pg.FieldDef[] } | undefined): Column[] =>
  (result?.fields ?? []).map(({ name, dataTypeID: typeId, dataTypeModifier: modifier }) => ({
    name,
    typeId,
    modifier,
  }));

/**
 * Runs a statement, and gives its rows in batches of a few megabytes, of which there is at least one. Nothing tells their
 * size beforehand, so the socket is paused while a batch is in use.
 */
export async function* rowBatches(
  client: pg.Client,
  text: string,
  values: readonly unknown[] = [],
): AsyncGenerator<RowBatch> {
  const socket = client.connection.stream;
  const batch: RowBatch = { columns: [], rows: [] };
  const state: { isOver?: boolean; error?: unknown; wake?: () => void } = {};
  let [batchBytes, rowBytes] = [0, 0];

  const finish = (error?: unknown) => {
    Object.assign(state, { isOver: true, error: state.error ?? error });
    state.wake?.();
  };
  const count = ({ length }: Buffer) => {
    batchBytes += length;
    rowBytes += length;
    if (rowBytes > ROW_LIMIT_MB * 2 ** 20) {
      finish(new SetupError(TOO_LARGE));
      socket.destroy();
    } else if (batchBytes > BATCH_BYTES && batch.rows.length > 0) {
      socket.pause();
      state.wake?.();
    }
  };
  // Naming a statement makes pg use the extended protocol, which takes only one.
  const config = {
    name: 'rows',
    text,
    values: [...values],
    rowMode: 'array',
    types: { getTypeParser: () => (value: string) => value },
  };
  const query = new pg.Query<RowBatch['rows'][number]>(config);
  query.on('row', (row, result) => {
    if (batch.columns.length === 0) batch.columns = columnsOf(result);
    batch.rows.push(row);
    rowBytes = 0;
  });
  query.on('error', finish).on('end', (result) => {
    batch.columns = columnsOf(result);
    finish();
  });

  socket.on('data', count);
  try {
    client.query(query);
    for (let isLast = false; !isLast; ) {
      if (!state.isOver) await new Promise<void>((wake) => Object.assign(state, { wake }));
      if (state.error) throw state.error;
      isLast = state.isOver === true;
      yield { columns: batch.columns, rows: batch.rows.splice(0) };
      batchBytes = 0;
      socket.resume();
    }
  } finally {
    socket.off('data', count).resume();
  }
}
