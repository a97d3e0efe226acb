import { IocPlugin } from 'ngx-ioc-state';

/** None in production. `angular.json` swaps in `debug-plugins.development.ts` for `ng serve`. */
export const debugPlugins: IocPlugin[] = [];
