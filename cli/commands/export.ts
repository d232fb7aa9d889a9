import { stat } from 'node:fs/promises';
import { SetupError } from '../../common/errors.ts';
import { counted } from '../../common/words.ts';
import { type FormatOptions, formatOf } from '../../export/index.ts';
import { openToRead } from '../../runtime/session.ts';
import { readOnlyQuery, statementFor } from '../../warehouse/read-only-query.ts';
import { replaceFile } from '../output-file.ts';
import { createProgress } from '../progress.ts';
import type { Handler } from '../run.ts';
import { givenStatement } from './query.ts';

const exportRows: Handler<FormatOptions & { source: string; out: string }> = async (
  scope,
  { source, out, ...options },
) => {
  const format = formatOf(out, options);
  const statement = statementFor(await givenStatement(source));
  const progress = createProgress();
  let rows = 0;

  async function* batches() {
    const session = await openToRead(scope);
    for await (const batch of readOnlyQuery(session, session.vault, statement, format.limit)) {
      scope.signal.throwIfAborted();
      if (batch.columns.length === 0)
        throw new SetupError('The statement gives no columns. Name some after SELECT, or *.');
      if (rows > 0) progress.show([`${counted(rows, 'row')} written`]);
      rows += batch.rows.length;
      yield batch;
    }
  }

  const path = await replaceFile(out, (draft) => format.write(batches(), draft)).finally(progress.clear);
  const { size: bytes } = await stat(path);
  return { value: { path, format: format.name, rows, bytes }, lines: [`Wrote ${counted(rows, 'row')} to ${path}`] };
};

export { exportRows as export };
