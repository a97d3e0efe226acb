import { setupZoneTestEnv } from 'jest-preset-angular/setup-env/zone';
import './seed';

setupZoneTestEnv({ errorOnUnknownElements: true, errorOnUnknownProperties: true });
