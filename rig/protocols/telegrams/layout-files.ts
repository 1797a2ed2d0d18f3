// Reads the layout files of a system.
import { YamlFile } from '../../core/files/yaml-file.js';
import { fileBeside } from '../../core/files/package-files.js';
import { compileLayout } from './layout.js';
import { telegramFile } from './schema.js';
import type { TelegramCodec } from './telegram.js';

export interface Layouts {
  layoutFile: (name: string) => string;
  /** Of a file's first telegram, unless one is named. The file is read when it is first needed. */
  codecOf: (name: string, telegram?: string) => TelegramCodec;
}

/** The files in the `layouts` folder beside a module, which is given by its `import.meta.url`. */
export function layoutsOf(moduleUrl: string): Layouts {
  const files = new Map<string, Map<string | undefined, TelegramCodec>>();
  const layoutFile = (name: string): string => fileBeside(moduleUrl, 'layouts', `${name}.yaml`);
  const read = (name: string): Map<string | undefined, TelegramCodec> => {
    const yaml = new YamlFile(layoutFile(name));
    const codecs = Object.entries(yaml.parse(telegramFile, yaml.data).telegrams).map(
      ([telegram, { fields, order }]) => [telegram, compileLayout(fields, order)] as const,
    );
    return new Map([[undefined, codecs[0]![1]], ...codecs]);
  };
  return {
    layoutFile,
    codecOf: (name, telegram) => (files.get(name) ?? files.set(name, read(name)).get(name)!).get(telegram)!,
  };
}
