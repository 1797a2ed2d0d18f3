// Adds the commands of the systems to the command line.
import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { loadExtensions } from '../hardware-profiles/profile.js';
import { loadAllSystems, loadSystemsWith } from '../rig/core/shipped-systems.js';
import { defaultProfile } from '../runner/selection.js';
import { systems, type Command as SystemCommand } from '../runner/systems.js';
import { repeated, wholeNumber } from './option-types.js';

function add(program: Command, definition: SystemCommand): void {
  const { name, description, isDefault, options = [], run } = definition;
  const words = name.split(' ');
  const above = words.length > 1 ? program.commands.find((one) => one.name() === words[0])! : program;
  const command = above.command(words.at(-1)!, { isDefault }).description(description);
  for (const [argument, about] of definition.arguments ?? []) command.argument(argument, about);
  for (const { flags, description, type, usual, isRequired = false } of options) {
    const option = new Option(flags, description).default(usual).makeOptionMandatory(isRequired);
    if (type === 'list') option.argParser(repeated);
    if (type === 'whole number') option.argParser(wholeNumber);
    command.addOption(option);
  }
  if (run) command.action(async (...given) => void (process.exitCode = await run(...(given as never[]))));
}

/** Loads the system whose command this is, or else all, for the help or to say what was meant. */
export async function addSystemCommands(program: Command, wanted: string | undefined): Promise<void> {
  const defined = (): SystemCommand[] => systems.all().flatMap(({ commands = [] }) => commands);
  await loadSystemsWith('command', [wanted]);
  if (defined().length === 0) {
    // A broken profile must not stand in the way of the help.
    if (existsSync(defaultProfile()))
      await loadExtensions(defaultProfile()).catch((error: Error) => console.error(error.message));
    await loadAllSystems();
  }
  for (const command of defined()) add(program, command);
}
