import type { Rig } from '../../core/machine/rig';
import type { Speed } from '../../core/launch/options';

/** After a longer hold-up, such as a laptop's sleep, the run goes on from where it is and does not race to catch up. */
const MAX_LAG_SECONDS = 1;
/** A port runs the machine ahead to get answers. Waiting for real time to catch up with more than this would delay its client. */
const MAX_LEAD_SECONDS = 0.1;

/** Says how far emulated time should have come. It measures from one origin, so that errors do not add up. */
export class Pacer {
  private originMoment = 0;
  private originTime = 0;
  private headStart = 0;

  constructor(
    private readonly rig: Rig,
    public speed: Speed,
    private readonly now = (): number => performance.now() / 1000,
  ) {}

  /** The first `headStart` emulated seconds are due at once. */
  restart(headStart = 0): void {
    this.headStart = headStart * this.rig.momentsPerSecond;
    this.originMoment = this.rig.moment + this.headStart;
    this.originTime = this.now();
  }

  get isInHeadStart(): boolean {
    return this.headStart > 0 && this.rig.moment < this.originMoment;
  }

  get due(): number {
    const { rig, speed } = this;
    if (speed === 'max') return Infinity;
    const rate = speed * rig.momentsPerSecond;
    const due = this.originMoment + Math.floor((this.now() - this.originTime) * rate);
    const isInStep =
      due - rig.moment <= MAX_LAG_SECONDS * rate && rig.moment - due <= MAX_LEAD_SECONDS * rig.momentsPerSecond;
    if (this.isInHeadStart || isInStep) return due;
    this.restart();
    return rig.moment + 1;
  }
}
