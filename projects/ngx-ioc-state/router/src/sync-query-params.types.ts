// Type tests: `npm run typecheck` compiles this file, and nothing runs it.
import { IocService } from 'ngx-ioc-state';
import { stateful } from 'ngx-ioc-state/plain';
import { syncQueryParams } from 'ngx-ioc-state/router';

declare const service: IocService<{ sort: 'asc' | 'desc'; range: [number, number] }>;

syncQueryParams(service, {
  params: {
    sort: { parse: ([text]) => (text === 'desc' ? text : undefined) },
    range: { parse: ([from, to]) => [+from, +to], serialize: (range) => range.map(String) },
  },
});
// @ts-expect-error no such key
syncQueryParams(service, { params: { order: {} } });
// @ts-expect-error not every text is an order
syncQueryParams(service, { params: { sort: { parse: ([text]) => text } } });
// @ts-expect-error a parameter's values are texts
syncQueryParams(service, { params: { range: { serialize: (range) => range } } });

export class Plain {
  page = 1;
  readonly self = stateful(this, 'plain');
  readonly stop = syncQueryParams(this, {
    params: { page: { parse: ([text]) => +text, serialize: (n) => [n.toFixed()] } },
  });
  readonly simple = syncQueryParams(this, { keys: ['page'] });
}
