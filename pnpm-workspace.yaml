packages:
  - packages/*

# `pnpm start` and `pnpm test` set up a fresh clone by themselves.
verifyDepsBeforeRun: install

# esbuild's binary comes as an optional dependency, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild

# optimization-js declares its own build tools as dependencies, and never loads them.
overrides:
  optimization-js>browserify: '-'
  optimization-js>inchjs: '-'
  optimization-js>jsdoc: '-'
  optimization-js>semantic-release-cli: '-'
  optimization-js>travis: '-'
