// Tells the speaker of each edge on P17, whether timer 1 made it or the program. It has no state of its own.
import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import type { Port1 } from './port1';
import type { Timer1 } from './timer1';

export class Buzzer {
  constructor(
    private readonly timer1: Timer1,
    private readonly port1: Port1,
    private readonly clock: Clock,
    private readonly probe: Probe,
  ) {}

  /** Runs timer 1: edge by edge while someone can hear it, and otherwise in one jump. */
  play(fromCycle: number, cycles: number): void {
    const { timer1 } = this;
    const { stepsPerCycle } = timer1;
    const steps = cycles * stepsPerCycle;
    if (this.probe.speaker === undefined) return timer1.advance(steps);
    this.sound(fromCycle);
    if (!timer1.isPulsing || !this.port1.carriesPulses) return timer1.advance(steps);
    for (let done = 0; done < steps;) {
      const run = Math.min(steps - done, timer1.stepsUntilEdge());
      timer1.advance(run);
      done += run;
      this.sound(fromCycle + done / stepsPerCycle);
    }
  }

  /** Passes on the pin's present level. */
  sound(cycle: number): void {
    this.probe.speaker?.setLevel(this.clock.timeAt(cycle), this.port1.buzzer ? 1 : 0);
  }
}
