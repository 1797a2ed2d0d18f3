// What an MPU and a TPU are made of, after the paper's tables 1 and 2.

/** Every task's period. */
export const TASK_MS = 100;
export const INPUTS_PER_BOARD = 48;
export const RECORD_BYTES = 100;
export const RECORDS_PER_BACKUP = 20;
export const BACKUPS_KEPT = 16;
export const BACKUP_BYTES = RECORDS_PER_BACKUP * RECORD_BYTES;
export const CARD_BYTES = 32_016;
/** A cut of this length resets the unit. */
export const POWER_CUT_MS = 200;

export interface Outline {
  isEnd: boolean;
  /** In the order of the status. */
  subsystems: readonly string[];
  /** The digital inputs in order, with the room that each group has in the input image. */
  groups: readonly [name: string, inputs: number, bytes: number][];
  /** How much goes to the memory card in each period. */
  cardBytes: number;
}

export const PANEL = 'panel';

export const MPU: Outline = {
  isEnd: true,
  subsystems: ['pa', 'pis', PANEL, 'ato', 'atc', 'twc', 'siv'],
  groups: [
    ['brake', 30, 30],
    ['cab', 34, 34],
    ['doors', 9, 10],
    ['PIS', 1, 2],
    ['PA', 3, 4],
    ['SIV', 4, 4],
    ['spare', 15, 6],
  ],
  cardBytes: 100,
};

export const TPU: Outline = {
  isEnd: false,
  subsystems: ['brake', 'propulsion'],
  groups: [
    ['brake', 15, 10],
    ['propulsion', 17, 10],
    ['doors', 4, 2],
    ['PIS', 1, 2],
    ['PA', 2, 2],
    ['SIV', 2, 2],
    ['spare', 7, 2],
  ],
  cardBytes: 1000,
};

export const inputsOf = ({ groups }: Outline): number => groups.reduce((sum, [, inputs]) => sum + inputs, 0);

export const imageBytesOf = ({ groups }: Outline): number =>
  groups.reduce((sum, [, , bytes]) => sum + bytes, 0);

export const inputBoardsOf = (outline: Outline): string[] =>
  Array.from({ length: inputsOf(outline) / INPUTS_PER_BOARD }, (_, index) => `input-board-${index + 1}`);

export const boardsOf = (outline: Outline): string[] => [
  'processor-board',
  'communication-board',
  'serial-board',
  ...inputBoardsOf(outline),
];

/** Where each board's part of the global memory begins. It starts with the board's heartbeat. */
export const BASES: Readonly<Record<string, number>> = {
  'processor-board': 0x100000,
  'communication-board': 0x200000,
  'serial-board': 0x300000,
  'input-board-1': 0x400000,
  'input-board-2': 0x410000,
};

export const BOARD_BYTES = 0x1000;

/** The rest of the address map. An entry of a table has 100 bytes. */
export const MAP = {
  status: BASES['processor-board']! + 0x10,
  driversOrder: BASES['processor-board']! + 0x70,
  image: BASES['processor-board']! + 0x100,
  panel: BASES['processor-board']! + 0x200,
  role: BASES['communication-board']! + 0x10,
  order: BASES['communication-board']! + 0x12,
  car: (number: number): number => BASES['communication-board']! + 0x100 + 100 * (number - 1),
  subsystem: (index: number): number => BASES['serial-board']! + 0x100 + 100 * index,
  inputs: (board: string): number => BASES[board]! + 0x10,
};

/** Where a backup lies on the card. The first is number 0, and the card begins with how many there have been. */
export const backupAt = (number: number): number => 16 + (number % BACKUPS_KEPT) * BACKUP_BYTES;
