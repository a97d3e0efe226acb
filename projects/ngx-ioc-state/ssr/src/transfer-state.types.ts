import { expectTypeOf } from 'expect-type';
import { IocPlugin } from 'ngx-ioc-state';
import { transferState } from 'ngx-ioc-state/ssr';

expectTypeOf(transferState(['cart', 'user'] as const)).toEqualTypeOf<IocPlugin>();
// @ts-expect-error -- states are never carried without being named
transferState();
