// Runs once around a test run: every scratch folder lives in one that is removed at the end.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), 'pewter-test-'));
  process.env.PEWTER_TEST_SCRATCH = scratch;
  return () => rmSync(scratch, { recursive: true, force: true });
}
