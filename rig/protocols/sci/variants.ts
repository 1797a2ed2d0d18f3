// The forms of SCI that differ from Baseline 4. The command line lists them without loading the codec.

export const VARIANTS = ['older', 'librasta', 'rasta-rs'] as const;
