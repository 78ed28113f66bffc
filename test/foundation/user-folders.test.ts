import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { ensureUserFolder, userFolder } from '../../src/foundation/user-folders.js';
import { scratchFolder } from './scratch-folder.js';

afterEach(() => vi.unstubAllEnvs());

test.each(['', 'relative'])('ignores the XDG path "%s"', (value) => {
  vi.stubEnv('XDG_CONFIG_HOME', value);
  expect(userFolder('settings')).toBe(join(homedir(), '.config/reticle'));
});

test('creates a private folder under the XDG path', () => {
  const base = scratchFolder();
  vi.stubEnv('XDG_STATE_HOME', base);
  expect(ensureUserFolder('state')).toBe(join(base, 'reticle'));
  expect(statSync(join(base, 'reticle')).mode & 0o777).toBe(0o700);
});
