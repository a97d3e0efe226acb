import { Names } from './names';
import { lines, Variant } from './variant';

/** The classes that these two files need besides. */
export const QUERY_CLASSES = ['HttpClient', 'HttpTestingController'];

/** A service for a server's rows: a collection, a query and an optimistic save. */
export function queryServiceSource(
  { type, file, state }: Names,
  { plain, scoped }: Variant,
): string {
  const options = scoped ? ', { scoped: true }' : '';
  const plainStart = `export class ${type} {
  private readonly http = inject(HttpClient);
  items: ${type}Item[] = [];

  // The data fields above this call are the state. Features go below it.
  protected readonly tracked = stateful(this, '${state}'${options});`;
  const serviceStart = `export class ${type} extends IocService<${type}State> {
  private readonly http = inject(HttpClient);

  constructor() {
    super('${state}', { items: [] }${options});
  }`;

  return lines(
    "import { HttpClient } from '@angular/common/http';",
    "import { inject, Injectable } from '@angular/core';",
    `import { ${plain ? 'action' : 'action, IocService'} } from 'ngx-ioc-state';`,
    "import { collection } from 'ngx-ioc-state/collection';",
    plain && "import { stateful } from 'ngx-ioc-state/plain';",
    "import { query } from 'ngx-ioc-state/query';",
    '',
    `const API = '/api/${file}';\n`,
    `export interface ${type}Item {\n  id: string;\n  title: string;\n}\n`,
    !plain && `export interface ${type}State {\n  items: ${type}Item[];\n}\n`,
    scoped && "/** List it in a component's `providers`: each component gets its own state. */",
    scoped ? '@Injectable()' : "@Injectable({ providedIn: 'root' })",
    plain ? plainStart : serviceStart,
    `
  readonly rows = collection(this, 'items');

  /** In a component: \`readonly list = inject(${type}).list.resource();\` */
  readonly list = query(this, '${state}.list', () => this.http.get<${type}Item[]>(API), {
    into: this.rows,
  });

  /** The change shows at once, and is taken back if the server refuses it. */
  readonly save = action(
    this,
    '${state}.save',
    async (run, id: string, changes: Partial<${type}Item>) => {
      const url = \`\${API}/\${encodeURIComponent(id)}\`;
      const saved = await run.call(this.http.patch<${type}Item>(url, changes));
      run.receive(() => this.rows.update(id, saved));
    },
    {
      optimistic: (id, changes) => this.rows.update(id, changes),
      concurrency: 'queue',
      key: (id) => id,
    },
  );
}`,
  );
}

/** Its spec, in the words that Jasmine, Jest and Vitest share. */
export function querySpecSource({ type, file }: Names, { scoped }: Variant): string {
  return `import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { ${type} } from './${file}';

describe('${type}', () => {
  let service: ${type};
  let server: HttpTestingController;

  beforeEach(async () => {
    TestBed.configureTestingModule({
      providers: [${scoped ? `${type}, ` : ''}provideHttpClient(), provideHttpClientTesting()],
    });
    service = TestBed.inject(${type});
    server = TestBed.inject(HttpTestingController);

    const loading = service.list();
    server.expectOne('/api/${file}').flush([{ id: '1', title: 'Old' }]);
    await loading;
  });

  afterEach(() => server.verify());

  it('answers from its cache while the list is fresh', async () => {
    expect(await service.list()).toEqual({ status: 'success', value: [{ id: '1', title: 'Old' }] });
  });

  it('shows a change at once, and then what the server saved', async () => {
    const saving = service.save('1', { title: 'new' });
    expect(service.list.get()).toEqual([{ id: '1', title: 'new' }]);

    server.expectOne({ method: 'PATCH', url: '/api/${file}/1' }).flush({ id: '1', title: 'New' });
    await saving;

    expect(service.list.get()).toEqual([{ id: '1', title: 'New' }]);
  });

  it('takes back a change that the server refuses', async () => {
    const saving = service.save('1', { title: 'new' });

    server.expectOne('/api/${file}/1').flush(null, { status: 409, statusText: 'Conflict' });

    expect((await saving).status).toBe('error');
    expect(service.list.get()).toEqual([{ id: '1', title: 'Old' }]);
  });
});
`;
}
