import { inject, Injectable } from '@angular/core';
import { IMutation, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { Card, CardFields, Place } from '../../contract/card';
import { COLUMN_NAMES } from '../board/column-names';
import { Failure } from '../failures/failures';
import { Settings } from '../settings/settings';

const MAX_ENTRIES = 30;

export interface Entry {
  id: string;
  text: string;
  at: Date;
  failed: boolean;
}

/** A record of what happened on the board, which does not know that this exists. */
@Injectable({ providedIn: 'root' })
export class Activity extends IocService<{ entries: Entry[] }> {
  private readonly settings = inject(Settings);

  readonly entries$ = this.listen('entries');

  constructor() {
    super('activity', { entries: [] });
  }

  @OnMutation('board.added')
  private onAdded({ payload }: IMutation<Card>): void {
    this.credit(`added “${payload.title}”`);
  }

  @OnMutation('board.edited')
  private onEdited({ payload: [, fields] }: IMutation<[string, CardFields]>): void {
    this.credit(`edited “${fields.title}”`);
  }

  @OnMutation('board.moved')
  private onMoved({ payload: [card, { column }] }: IMutation<[Card, Place]>): void {
    const direction = column === card.column ? 'within' : 'to';
    this.credit(`moved “${card.title}” ${direction} ${COLUMN_NAMES[column]}`);
  }

  @OnMutation('board.removed')
  private onRemoved({ payload }: IMutation<Card>): void {
    this.credit(`deleted “${payload.title}”`);
  }

  @OnMutation('failures.report')
  private onFailure({ payload }: IMutation<Failure>): void {
    this.note(`${payload.text} The change was taken back.`, true);
  }

  private credit(deed: string): void {
    this.note(`${this.settings.author} ${deed}`, false);
  }

  /** The id and the time are made outside the mutation, which a rollback may run again. */
  private note(text: string, failed: boolean): void {
    this.record({ id: crypto.randomUUID(), at: new Date(), text, failed });
  }

  @Mutation() private record(entry: Entry): void {
    this.draft.entries.unshift(entry);
    this.draft.entries.splice(MAX_ENTRIES);
  }
}
