import { defineConfig } from '@playwright/test';
import { findProgram } from './e2e/support/find-program';

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  forbidOnly: !!process.env['CI'],
  reporter: 'list',
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: {
    browserName: 'chromium',
    launchOptions: {
      // With none found, Playwright falls back on the browser that it installs itself.
      executablePath:
        process.env['CHROMIUM_BIN'] || findProgram('chromium', 'chromium-browser', 'google-chrome'),
    },
  },
});
