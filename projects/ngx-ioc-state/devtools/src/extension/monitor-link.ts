import { Injector, NgZone } from '@angular/core';
import { IocStateError, IocStore, ɵEngine } from 'ngx-ioc-state';
import { Entry, snapshotOf } from '../recording/entry';
import { Recording, RecordingListener } from '../recording/recording';
import { Encoder } from './encoder';
import { lift, unlift } from './lifted-state';
import { parseAction } from './parse-action';
import { Command, Connection, Message } from './protocol';
import { Redact, Redactor } from './redactor';

/** Keeps the extension's monitor and a recording in step, in both directions. */
export class MonitorLink implements RecordingListener {
  private readonly recording: Recording;
  private encoder: Encoder;
  private readonly zone: NgZone;
  private readonly engine: ɵEngine;
  private readonly store: IocStore;
  /** False once a message has failed, since the monitor's ids then lag behind the recording's. */
  private inStep = true;
  /** A fault that would repeat with every mutation is reported once. */
  private readonly reported = new Set<string>();

  constructor(
    injector: Injector,
    private readonly connection: Connection,
    maxAge: number,
    private readonly redact: Redact,
  ) {
    this.zone = injector.get(NgZone);
    this.engine = injector.get(ɵEngine);
    this.store = injector.get(IocStore);
    this.encoder = this.createEncoder();
    this.recording = new Recording(injector, maxAge, this);
    this.init();
    this.talk(() => connection.subscribe((message) => this.receive(message)));
  }

  close(): void {
    this.recording.stop();
    this.talk(() => this.connection.unsubscribe());
  }

  added(entry: Entry): void {
    if (!this.inStep) return this.sendHistory();
    this.talk(() => {
      const { action, state } = this.encoder.entry(entry);
      this.connection.send(action, state);
    });
  }

  branched(): void {
    this.sendHistory();
  }

  forgotten(): void {
    // A redactor remembers the secrets that it has seen.
    this.encoder = this.createEncoder();
    this.init();
  }

  private createEncoder(): Encoder {
    return new Encoder(
      new Redactor(this.redact, (error) => this.failOnce('redact a value', error)),
    );
  }

  private receive(message: Message): void {
    try {
      if (message.type === 'START') this.reintroduce();
      if (message.type === 'DISPATCH') this.obey(message.payload);
      if (message.type === 'ACTION') {
        const mutation = parseAction(message.payload);
        this.zone.run(() => this.store.dispatch(mutation));
      }
    } catch (error) {
      const task = message.type === 'DISPATCH' ? message.payload?.type : 'the typed action';
      this.fail(`carry out ${task}`, error);
      this.talk(() =>
        this.connection.error(`The app could not carry out ${task}. See its console.`),
      );
    }
  }

  private obey(command: Command): void {
    const { recording } = this;
    switch (command.type) {
      case 'RESET':
        return this.restart(snapshotOf());
      case 'COMMIT':
        return this.restart();
      case 'ROLLBACK':
        return this.restart(recording.entries[0].states);
      case 'JUMP_TO_STATE':
        return recording.jump(this.find((_, index) => index === command.index));
      case 'JUMP_TO_ACTION':
        return recording.jump(this.find(({ id }, index) => (index && id) === command.actionId));
      case 'TOGGLE_ACTION':
        recording.toggle(this.find(({ id }, index) => index > 0 && id === command.id));
        break;
      case 'SWEEP':
        recording.sweep();
        break;
      case 'IMPORT_STATE': {
        const { moments, index } = unlift(command.nextLiftedState, recording.live());
        recording.load(moments, index);
        break;
      }
      case 'PAUSE_RECORDING':
        recording.pause(command.status);
        if (command.status) return;
        break;
      default:
        return;
    }
    this.sendHistory();
  }

  private find(matches: (entry: Entry, index: number) => boolean): Entry {
    const entry = this.recording.entries.find(matches);
    if (entry) return entry;
    throw new RangeError('That entry is no longer in the history');
  }

  private restart(states?: Entry['states']): void {
    this.recording.restart(states);
    this.init();
  }

  /** A sleeping extension forgets the app, and takes no history until `init` has named it. */
  private reintroduce(): void {
    this.init();
    if (!this.recording.paused) this.sendHistory();
  }

  private init(): void {
    const { connection, encoder, recording } = this;
    this.talk(() => {
      const history = recording.paused ? lift(recording, encoder) : undefined;
      connection.init(encoder.states(recording.newest.states), history);
    });
  }

  private sendHistory(): void {
    // A paused connection drops every `send`.
    if (this.recording.paused) return this.init();
    this.inStep = true;
    this.talk(() => {
      const lifted = lift(this.recording, this.encoder);
      try {
        this.connection.send(null, lifted);
      } catch {
        // With a filter, the extension reads `null.type`. It takes '' for no action as well.
        this.connection.send('', lifted);
      }
    });
  }

  private talk(work: () => void): void {
    try {
      this.zone.runOutsideAngular(work);
    } catch (error) {
      this.inStep = false;
      this.failOnce('reach the extension', error);
    }
  }

  private failOnce(task: string, cause: unknown): void {
    if (this.reported.has(task)) return;
    this.reported.add(task);
    this.fail(task, cause);
  }

  private fail(task: string, cause: unknown): void {
    const { queue, report } = this.engine.committer;
    // In its turn, since an ErrorHandler may write state and a commit may be closing.
    queue.push(() =>
      report(new IocStateError('TOOL_FAILED', `devtools() could not ${task}`, { cause })),
    );
  }
}
