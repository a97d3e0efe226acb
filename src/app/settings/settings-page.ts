import { TitleCasePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { DataFile } from './data-file';
import { DENSITIES, MAX_NAME, Settings, THEMES } from './settings';

@Component({
  selector: 'app-settings-page',
  imports: [DataFile, TitleCasePipe],
  templateUrl: './settings-page.html',
  styles: `
    :host,
    section {
      display: grid;
      gap: 1rem;
    }

    :host {
      max-width: 36rem;
      margin-inline: auto;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SettingsPage {
  protected readonly settings = inject(Settings);
  protected readonly themes = THEMES;
  protected readonly densities = DENSITIES;
  protected readonly maxName = MAX_NAME;
}
