import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { LIMITS } from '../../contract/card';
import { reasonFor } from '../network/reason-for';
import { Filter } from './filter';
import { Search } from './search';

@Component({
  selector: 'app-filter-bar',
  templateUrl: './filter-bar.html',
  styleUrl: './filter-bar.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FilterBar {
  protected readonly filter = inject(Filter);
  protected readonly search = inject(Search);
  protected readonly reasonFor = reasonFor;
  protected readonly maxQuery = LIMITS.query;
  protected readonly priorities = [
    { value: '', label: 'All' },
    { value: 'high', label: 'High' },
    { value: 'normal', label: 'Normal' },
    { value: 'low', label: 'Low' },
  ];
}
