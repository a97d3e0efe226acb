import fc from 'fast-check';
import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless';

if (typeof document !== 'undefined') {
  setupZonelessTestEnv({ errorOnUnknownElements: true, errorOnUnknownProperties: true });
}
fc.configureGlobal({ seed: Number(process.env['FC_SEED'] ?? 20261221) });
