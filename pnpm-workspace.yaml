packages:
  - packages/*

# `pnpm start` and `pnpm test` set up a fresh clone by themselves.
verifyDepsBeforeRun: install

# esbuild's binary comes as an optional dependency, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild
