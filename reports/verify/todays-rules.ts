// Finds the scenarios of an earlier release's run that today's rules would judge otherwise.
import { RULES, type JournalEvent } from '../../rig/core/journal/journal.js';
import { findingOfScenario } from '../../rig/core/journal/attempt.js';
import { foldResults, type Results } from '../../rig/core/journal/results.js';
import { titleOf } from '../wording.js';
import { Judging } from './rejudge.js';

/** The journal as today's rig would have written it from the same samples. */
function* underTodaysRules(events: Iterable<JournalEvent>, { run }: Results): Generator<JournalEvent> {
  let judging = new Judging(RULES);
  let [steps, isOld]: [string[], boolean] = [[], false];
  for (const event of events) {
    if (event.type === 'scenario')
      [judging, steps] = [new Judging(RULES), run.scenarios[event.scenario]!.steps];
    if (isOld) judging.add(event);
    if (event.type === 'run' || event.type === 'part') {
      isOld = event.rules !== RULES;
      yield { ...event, rules: RULES };
    } else if (event.type === 'step' && isOld) {
      const opener = steps.slice(0, event.step + 1).findLast((text) => !/^(And|But) /.test(text));
      yield { ...event, isGiven: opener?.startsWith('Given ') || undefined };
    } else if (event.type === 'outcome' && isOld) {
      judging.noteBlindEnd(event.id);
      yield { ...event, outcome: judging.end(event.id)?.outcome ?? event.outcome };
    } else {
      yield event;
    }
  }
}

/** A sentence for each. Rules that act while a run is made, such as those for counters, cannot be applied afterwards. */
export function judgedOtherwiseToday(events: Iterable<JournalEvent>, recorded: Results): string[] {
  const today = foldResults(underTodaysRules(events, recorded));
  return recorded.scenarios.flatMap((scenario, index) => {
    const [then, now] = [findingOfScenario(scenario), findingOfScenario(today.scenarios[index]!)];
    // A scenario that stopped at a check did not go on to show what would have followed.
    const isCutShort = now.verdict === 'error' && then.verdict !== 'pass';
    const verdict = isCutShort ? 'no verdict' : now.verdict;
    return then.verdict === now.verdict
      ? []
      : `S${index + 1}, ${titleOf(scenario.plan)}, is recorded as ${then.verdict}, and today's rules give ${verdict}. ${now.message}`;
  });
}
