// Finds the text of a feature that Gherkin would drop in silence, so that the scenario that runs is the one that was written.
import { dialects } from '@cucumber/gherkin';
import type { GherkinDocument, Location, Scenario } from '@cucumber/messages';
import { distance } from 'fastest-levenshtein';
import { unknown, type Problem } from '../rig/core/input-error.js';

/** A misspelt keyword is no longer than this, with the space or colon that may follow it. */
const LONGEST_KEYWORD = 12;

const sorted = (word: string): string => [...word].sort().join('');

/** One letter is wrong, missing or added, or the letters are out of order. */
function isNear(word: string, keyword: string): boolean {
  const [a, b] = [word.toLowerCase(), keyword.trim().toLowerCase()];
  return !['the', 'an', 'any'].includes(a) && (distance(a, b) <= 1 || sorted(a) === sorted(b));
}

/** The line without each beginning that could be meant as its keyword, whether or not a space follows that. */
function withoutKeyword(line: string): string[] {
  const keywordLength = Math.min(LONGEST_KEYWORD, /^\S*\s*(?:\S{1,4}\s)?/.exec(line)![0].length);
  return Array.from({ length: keywordLength + 1 }, (_, length) => line.slice(length).trim());
}

/** Gherkin takes any line that it does not know as a description, and an outline without rows as nothing at all. */
export function findLostText(
  { feature, uri: file }: GherkinDocument,
  isStep: (text: string) => boolean,
): Problem[] {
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
    fill: (line: string) => string = String,
  ): void => {
    for (const line of owner.description.split('\n').map((text) => text.trim())) {
      const [word = ''] = line.split(/[\s:]/);
      const isKeyword = stepWords.some((keyword) =>
        takesSteps ? line.toLowerCase().startsWith(keyword.toLowerCase()) : line.startsWith(keyword),
      );
      // A step names a signal in quotation marks. Prose that happens to begin with "When" rarely does.
      const isMisspelt = /["<\d]/.test(line) && stepWords.some((keyword) => isNear(word, keyword));
      if (
        (line !== '' && withoutKeyword(fill(line)).some(isStep)) ||
        ((isKeyword || isMisspelt) && takesSteps && !line.endsWith('.')) ||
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
    const { tableHeader, tableBody: [row] = [] } = scenario.examples[0] ?? {};
    const fill = (line: string): string =>
      (tableHeader?.cells ?? []).reduce(
        (text, { value }, at) => text.replaceAll(`<${value}>`, () => row?.cells[at]?.value ?? ''),
        line,
      );
    checkDescription(scenario, true, fill);
    for (const examples of scenario.examples) {
      checkDescription(examples, false, fill);
      const names = examples.tableHeader?.cells.map(({ value }) => value) ?? [];
      const twice = names.find((name, at) => name !== '' && names.indexOf(name) < at);
      if (twice !== undefined)
        report(
          examples.tableHeader!.location,
          `the column "${twice}" is here twice, and only the first would be used.`,
        );
      if (examples.tableBody.length === 0)
        report(examples.location, 'these examples have no rows, so they would test nothing.');
    }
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
