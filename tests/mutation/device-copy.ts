// Loads a private copy of a system's reference devices. The rig keeps the built modules, so a mutant
// in a file that both use reaches the device alone.
import { compileFunction } from 'node:vm';
import type { Code } from './mutants.js';
import { importBuilt, importsOf, resolveImport, type System } from './systems.js';

/** This folder is a package of its own, so it cannot import Safeside by its name. */
const ENTRY_POINTS = {
  safeside: 'index.ts',
  'safeside/line': 'line.ts',
  'safeside/protocols': 'protocols.ts',
};

export class DeviceCopy {
  private readonly outside = new Map<string, unknown>();

  private constructor(
    private readonly system: System,
    private readonly code: Code,
  ) {}

  static async of(system: System, code: Code): Promise<DeviceCopy> {
    const copy = new DeviceCopy(system, code);
    for (const file of system.files) {
      for (const specifier of importsOf(file)) {
        const name = nameOf(file, specifier);
        const built = name === specifier ? ENTRY_POINTS[name] : name;
        copy.outside.set(name, await (built ? importBuilt(built) : import(name)));
      }
    }
    return copy;
  }

  /** Gives the class of each kind. The modules run anew, so a mutant in a constant takes effect too. */
  load(switchedFiles: readonly string[]): Map<string, unknown> {
    const modules = new Map<string, object>();
    const load = (name: string): unknown => {
      if (!(name in this.code)) return this.outside.get(name);
      if (!modules.has(name)) {
        modules.set(name, {});
        const text = this.code[name][switchedFiles.includes(name) ? 'switched' : 'plain'];
        const run = compileFunction(text, ['exports', 'require'], { filename: name });
        run(modules.get(name), (specifier: string) => load(nameOf(name, specifier)));
      }
      return modules.get(name);
    };
    return new Map(
      this.system.references.map(({ kind, file, exported, table }) => {
        const made = load(file)[exported];
        return [
          kind,
          table ? made(load(table.file)[table.exported].find(({ name }) => name === kind)) : made,
        ];
      }),
    );
  }
}

function nameOf(importer: string, specifier: string): string {
  return specifier.startsWith('.') ? resolveImport(importer, specifier) : specifier;
}
