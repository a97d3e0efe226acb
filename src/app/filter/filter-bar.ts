import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { LIMITS } from '../../contract/card';
import { Filter } from './filter';

@Component({
  selector: 'app-filter-bar',
  templateUrl: './filter-bar.html',
  styleUrl: './filter-bar.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FilterBar {
  protected readonly filter = inject(Filter);

  readonly isSearching = input.required<boolean>();

  protected readonly maxQuery = LIMITS.query;
  protected readonly priorities = [
    { value: '', label: 'All' },
    { value: 'high', label: 'High' },
    { value: 'normal', label: 'Normal' },
    { value: 'low', label: 'Low' },
  ];
}
