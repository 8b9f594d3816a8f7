// One at a time, so that each has the machine to itself.
await import('./methods.ts');
await import('./growth.ts');
await import('./runtime.ts');
await import('./sweep.ts');
await import('./studio.ts');

export {};
