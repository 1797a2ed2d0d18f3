// Lists the brake applications of a train's protection.
import type { Railway, Train } from 'safeside/line';

export interface Application {
  runM: number;
  speedMps: number;
  place: string;
  /** It began as the emergency brake, or became it. */
  isEmergency: boolean;
}

/** Gives a list that grows each time that a train's protection, of whatever system, brakes it on the move. */
export function applicationsOf(railway: Railway, train: Train): Application[] {
  const applications: Application[] = [];
  let isOn = false;
  railway.listeners.push({
    train: (one) => {
      if (one !== train || train.speedMps === 0) return;
      const { enforced, runM, speedMps } = train;
      if (enforced && !isOn) applications.push({ runM, speedMps, place: train.place, isEmergency: false });
      if (enforced === 'emergency') applications.at(-1)!.isEmergency = true;
      isOn = Boolean(enforced);
    },
  });
  return applications;
}
