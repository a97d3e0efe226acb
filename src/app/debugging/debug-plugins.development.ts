import { IocPlugin } from 'ngx-ioc-state';
import { devtools } from 'ngx-ioc-state/devtools';

export const debugPlugins: IocPlugin[] = [devtools({ name: 'Task board' })];
