import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import base, { compileWith } from '../../vitest.config.js';

export default defineConfig({
  root: join(import.meta.dirname, '..', '..'),
  resolve: base.resolve,
  plugins: [compileWith({ experimentalDecorators: true, useDefineForClassFields: true })],
  test: {
    include: ['test/servers/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
