import { dialects } from '@cucumber/gherkin';
import type { GherkinDocument, Location, Scenario } from '@cucumber/messages';
import { unknown, type Problem } from '../rig/core/input-error.js';

/**
 * Gherkin takes any line that it does not know as a description, and an outline without rows as
 * nothing at all. Either would drop a test in silence, so both are errors here.
 */
export function findLostText({ feature, uri: file }: GherkinDocument): Problem[] {
  if (!feature) return [];
  const dialect = dialects[feature.language]!;
  const stepWords = [dialect.given, dialect.when, dialect.then, dialect.and, dialect.but]
    .flat()
    .filter((word) => word !== '* ');
  const headings = [dialect.scenario, dialect.scenarioOutline, dialect.background, dialect.examples].flat();
  const problems: Problem[] = [];
  const report = ({ line }: Location, message: string): number => problems.push({ file, line, message });

  const checkDescription = (
    owner: { description: string; location: Location },
    takesSteps: boolean,
  ): void => {
    for (const line of owner.description.split('\n').map((text) => text.trim())) {
      const [word = ''] = line.split(/[\s:]/);
      const isKeyword = stepWords.some((keyword) =>
        takesSteps ? line.toLowerCase().startsWith(keyword.toLowerCase()) : line.startsWith(keyword),
      );
      // A step names a signal in quotation marks. Prose that happens to begin with "When" rarely does.
      if (
        (isKeyword && takesSteps && !line.endsWith('.')) ||
        ((isKeyword || takesSteps) && /^\S+ (?:\S+ \S+ )?"[^".]+\.[^".]+" .*[^.]$/.test(line))
      ) {
        const hint = takesSteps
          ? unknown(
              'keyword',
              word,
              stepWords.map((keyword) => keyword.trim()),
            )
          : `Is "${dialect.scenario.at(-1)}:" missing or misspelt above it?`;
        report(
          owner.location,
          `the line "${line}" below looks like a step, but is read as description and would not run. ${hint.replace(/^u/, 'U')}`,
        );
        return;
      }
      if (headings.some((heading) => line.toLowerCase().startsWith(`${heading.toLowerCase()}:`))) {
        report(
          owner.location,
          `the line "${line}" below is read as description and would not run. Keywords are case-sensitive.`,
        );
        return;
      }
    }
  };
  const checkScenario = (scenario: Scenario): void => {
    checkDescription(scenario, true);
    for (const { tableBody, location } of scenario.examples)
      if (tableBody.length === 0)
        report(location, 'these examples have no rows, so they would test nothing.');
  };

  checkDescription(feature, false);
  for (const { rule } of feature.children) if (rule) checkDescription(rule, false);
  for (const { scenario, background } of feature.children.flatMap(
    (child) => child.rule?.children ?? [child],
  )) {
    if (scenario) checkScenario(scenario);
    if (background) checkDescription(background, true);
  }
  return problems;
}
