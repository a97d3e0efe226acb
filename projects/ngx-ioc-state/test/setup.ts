import { setupZonelessTestEnv } from 'jest-preset-angular/setup-env/zoneless';
import './seed';

if (typeof document !== 'undefined') {
  setupZonelessTestEnv({ errorOnUnknownElements: true, errorOnUnknownProperties: true });
}
