/** Manual mode on the emulated bench, with its first steps done already. */
export interface Demonstration {
  title: string;
  devices: string[];
  pace: number;
  steps: string[];
}

export const DEMONSTRATIONS: Demonstration[] = [
  {
    title: 'The Yamanote loop under Digital ATC',
    devices: [],
    pace: 10,
    steps: [
      'Given the line "yamanote"',
      'Given 12 "commuter" trains stand evenly along the line',
      'Given Digital ATC supervises every train',
      'When all trains run on',
    ],
  },
  {
    title: 'A junction with a point machine on Modbus',
    devices: ['P1'],
    pace: 2,
    steps: [
      'Given the line "junction"',
      'Given "P1" works the points "W1"',
      'Given a "railcar" train "A" stands at "eastbound 250 m" facing up',
      'Given a "commuter" train "B" stands at "westbound 2700 m" facing down',
      'Given a "railcar" train "C" stands at "Harbour" facing down',
      'When the train "B" runs to "westbound.start"',
      'When the train "C" runs to "westbound.start"',
      'When the train "A" runs to "Harbour"',
    ],
  },
  {
    title: 'A single line with a level crossing on CAN',
    devices: ['X1'],
    pace: 5,
    steps: [
      'Given the line "single-line"',
      'Given "X1" works the crossing "Mill-Lane"',
      'Given a "railcar" train "A" stands at "Westby" facing up',
      'Given a "railcar" train "B" stands at "Easton" facing down',
      'When the train "A" runs to "Easton"',
      'When the train "B" runs to "Westby"',
    ],
  },
];
