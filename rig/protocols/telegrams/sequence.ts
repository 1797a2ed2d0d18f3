/** A counter may jump this far, which is two lost frames. */
const SEQUENCE_WINDOW = 3;

/** A frame is in turn if it follows the last accepted one closely, or the last refused one directly. */
export function sequenceGuard(): (value: number, modulus: number, window?: number) => boolean {
  let accepted: number | undefined;
  let refused: number | undefined;
  return (value, modulus, window = SEQUENCE_WINDOW) => {
    const stepFrom = (other: number): number => (value - other + modulus) % modulus;
    const isNear = accepted === undefined || (stepFrom(accepted) >= 1 && stepFrom(accepted) <= window);
    const isInTurn = isNear || (refused !== undefined && stepFrom(refused) === 1);
    [accepted, refused] = isInTurn ? [value, undefined] : [accepted, value];
    return isInTurn;
  };
}
