import { isPlatformServer } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, Injectable } from '@angular/core';
import { PLATFORM_ID, Resource } from '@angular/core';
import { action, IocService, Mutation, onMutation } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { query } from 'ngx-ioc-state/query';
import { map, timer } from 'rxjs';

export interface Product {
  id: string;
  liked: boolean;
  /** Which side asked for it. */
  source: string;
}

@Injectable({ providedIn: 'root' })
export class Catalogue extends IocService<{ rows: Product[]; likes: number }> {
  private readonly source = isPlatformServer(inject(PLATFORM_ID)) ? 'server' : 'browser';

  readonly rows = collection(this, 'rows');
  readonly list = query(
    this,
    'catalogue.list',
    () => timer(20).pipe(map((): Product[] => [{ id: 'fig', liked: false, source: this.source }])),
    // The page is rendered at build time, well before it is opened.
    { into: this.rows, staleMs: 3_600_000 },
  );
  readonly like = action(
    this,
    'catalogue.like',
    (_run, id: string) => timer(20).pipe(map(() => id)),
    {
      optimistic: (id) => this.rows.update(id, { liked: true }),
    },
  );

  constructor() {
    super('catalogue', { rows: [], likes: 0 });
    onMutation(this, 'like', () => this.mutate({ likes: this.state().likes + 1 }));
  }

  @Mutation()
  leave(): void {
    this.draft.likes = 0;
  }
}

@Component({
  selector: 'app-catalogue-view',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @for (product of list.value(); track product.id) {
      {{ product.id }} {{ product.liked }} {{ product.source }}
    }
    {{ list.status() }} {{ catalogue.state().likes }}
  `,
})
export class CatalogueView {
  protected readonly catalogue = inject(Catalogue);
  /** The annotation is the check: Angular's type differs between versions. */
  protected readonly list: Resource<Product[] | undefined> = this.catalogue.list.resource();
}
