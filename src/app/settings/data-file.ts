import { ChangeDetectionStrategy, Component, DOCUMENT, inject, signal } from '@angular/core';
import { IocStore } from 'ngx-ioc-state';
import { getSnapshot, restoreSnapshot } from 'ngx-ioc-state/persist';
import { Drafts } from '../editor/drafts';
import { explainImportError } from './explain-import-error';

/** Exports and imports everything that is persisted. */
@Component({
  selector: 'app-data-file',
  templateUrl: './data-file.html',
  styles: `
    .buttons {
      display: flex;
      flex-wrap: wrap;
      gap: 0.5rem;
    }

    .buttons,
    .notice {
      margin-top: 0.75rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class DataFile {
  private readonly store = inject(IocStore);
  private readonly document = inject(DOCUMENT);
  protected readonly drafts = inject(Drafts);
  protected readonly outcome = signal<{ file: string; problem?: string } | null>(null);

  protected async export(): Promise<void> {
    await this.drafts.saved.whenReady();
    const text = JSON.stringify(getSnapshot(this.store), null, 2);
    const link = this.document.createElement('a');
    link.href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
    link.download = 'task-board.json';
    link.click();
    URL.revokeObjectURL(link.href);
  }

  protected async import(picker: HTMLInputElement): Promise<void> {
    const file = picker.files?.[0];
    if (!file) return;
    // Or picking the same file again would not count as a change.
    picker.value = '';
    try {
      // Bytes rather than text, so that the library can tell the encoding.
      restoreSnapshot(this.store, await file.arrayBuffer());
      this.outcome.set({ file: file.name });
    } catch (error) {
      this.outcome.set({ file: file.name, problem: explainImportError(error) });
    }
  }
}
