packages:
  - packages/*

# `pnpm start` and `pnpm test` set up a fresh clone by themselves.
verifyDepsBeforeRun: install

# Their binaries come as optional dependencies, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract

# optimization-js declares its own build tools as dependencies, and never loads them.
overrides:
  optimization-js>browserify: '-'
  optimization-js>inchjs: '-'
  optimization-js>jsdoc: '-'
  optimization-js>semantic-release-cli: '-'
  optimization-js>travis: '-'
