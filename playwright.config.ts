import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/find-program.mjs';

const PORT = '4300';
/** Set this to test a demo that is already running, such as `npm start`; nothing is built then. */
const runningUrl = process.env['DEMO_URL'];

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  forbidOnly: !!process.env['CI'],
  reporter: 'list',
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: {
    baseURL: runningUrl || `http://localhost:${PORT}`,
    browserName: 'chromium',
    launchOptions: { executablePath: findChromium() },
  },
  webServer: runningUrl
    ? undefined
    : {
        command: 'npm run build:demo && node dist/demo/server/server.mjs',
        url: `http://localhost:${PORT}/api/cards`,
        env: { PORT },
        timeout: 300_000,
      },
});
