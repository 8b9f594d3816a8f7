// What programs may rely on. After a deliberate addition, run this with --update; a line that goes is a break.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import manifest from '../package.json';
import { buildProgram } from '../packages/app/src/cli/main.ts';
import { root, tapwright } from './support.ts';

function libraryLines() {
  const entries = Object.entries(manifest.exports).filter(([, target]) => target.types);
  const program = ts.createProgram(
    entries.map(([, { types }]) => join(root, types)),
    { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const show = (type, flags = 0) =>
    checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation | flags).replace(/\$\d+/g, '');

  function describe(exported) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (!(symbol.flags & ts.SymbolFlags.Type)) return [`: ${show(checker.getTypeOfSymbol(symbol))}`];
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (symbol.flags & ts.SymbolFlags.TypeAlias) return [` = ${show(type, ts.TypeFormatFlags.InTypeAlias)}`];
    return [
      '',
      ...type
        .getProperties()
        .map(
          (field) =>
            `.${field.name}${field.flags & ts.SymbolFlags.Optional ? '?' : ''}: ${show(checker.getTypeOfSymbol(field))}`,
        ),
    ];
  }

  return entries.flatMap(([path, { types }]) => [
    `\n# tapwright${path.slice(1)}`,
    ...checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(root, types))))
      .flatMap((exported) => describe(exported).map((rest) => exported.name + rest))
      .sort(),
  ]);
}

function commandLines() {
  return buildProgram(() => undefined).commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags }) => `${command.name()} ${flags}`),
  ]);
}

test('the public API is as recorded', async () => {
  const { methods, solvers } = JSON.parse(tapwright(['list', '--json']).stdout);
  const names = [
    ...methods.flatMap(({ kind, name, options = {} }) =>
      ['', ...Object.keys(options)].map((option) => `${kind} ${name} ${option}`.trim()),
    ),
    ...solvers.map(({ name }) => `solver ${name}`),
  ];
  const lines = [
    '# Commands',
    ...commandLines().sort(),
    '\n# Methods, options and solvers',
    ...names.sort(),
    ...libraryLines(),
  ];
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('fixtures/api.txt');
});
