import { stepGroup } from './vocabulary.js';

const { When } = stepGroup('Faults on a link');

When(
  'the link {string} is cut',
  "No frame passes either way. A device's name stands for its own link.",
  (rig, link: string) => rig.cut(link),
);

When('the link {string} is restored', 'Ends every fault on the link.', (rig, link: string) =>
  rig.restore(link),
);
