// The console's hands in the process that keeps time. It passes on only the time and prompts: all else is in the
// journal.
import type { Answer, Operator } from '../../rig/core/scenario/manual-outputs.js';
import type { Run } from '../../runner/run.js';
import type { FromBench, Peer, ToBench } from './bench-messages.js';

const REPORT_MS = 100;

export class Attendant {
  private run: Run | undefined;
  private prompts = 0;
  private onAnswer: ((answer?: Answer) => void) | undefined;
  private isGone = false;
  /** A stop that came before the run had begun. */
  private stopping: string | undefined;

  constructor(private readonly server: Peer<FromBench, ToBench>) {
    server.listen(
      (message) => this.hear(message),
      () => {
        this.isGone = true;
        this.onAnswer?.();
      },
    );
  }

  /** `pace` is how many times as fast as real time a virtual run goes, where 0 is flat out. */
  attend(run: Run, folder: string, pace: number): void {
    this.run = run;
    run.flush();
    this.server.send({ type: 'begun', folder, pace: run.setPace(pace) ? pace : undefined });
    const timer = setInterval(
      () => this.server.offer({ type: 'time', timeMs: run.flush() }),
      REPORT_MS,
    ).unref();
    void run.ended.then(() => {
      clearInterval(timer);
      this.server.send({ type: 'ended' });
    });
    if (this.stopping !== undefined) this.stop(this.stopping);
  }

  stop(message: string): void {
    this.stopping = message;
    if (this.run && !this.run.isEnding) void this.run.end({ verdict: 'not-run', message });
  }

  /** A prompt goes to the page and to the terminal, if there is one, and the first answer counts. */
  operator(name: string, terminal: Operator | undefined): Operator {
    return {
      name,
      ask: (text, answer) => {
        let waiting = terminal ? 2 : 1;
        let withdrawOther = (): void => {};
        const withdraw = (): void => {
          this.onAnswer = undefined;
          this.server.send({ type: 'prompt', prompt: null });
          withdrawOther();
        };
        const answered = (given?: Answer): void => {
          if (!given && --waiting > 0) return;
          withdraw();
          answer(given);
        };
        this.onAnswer = answered;
        this.server.send({ type: 'prompt', prompt: { id: ++this.prompts, text } });
        if (terminal) withdrawOther = terminal.ask(text, answered);
        if (this.isGone) answered();
        return withdraw;
      },
    };
  }

  private hear(message: ToBench): void {
    if (message.type === 'stop') this.stop(message.message);
    if (message.type === 'pace' && this.run?.isEnding === false) this.run.setPace(message.pace);
    // An answer to an earlier prompt is none to this one.
    if (message.type === 'answer' && message.id === this.prompts)
      this.onAnswer?.({ isDone: message.isDone, at: new Date().toISOString() });
  }
}
